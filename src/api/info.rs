use std::ops::RangeInclusive;

use glam::{DMat4, DVec2, DVec3};
use rayon::prelude::*;

use crate::base::{Bounds, Rect};
use crate::geometry::camera::Projector;
use crate::geometry::curve::Curve;
use crate::scene::{BoundsAccuracy, Object, Shape};

/// What there is to say about an object, in world coordinates. Each part is there where it applies.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ObjectInfo {
    /// Its `id`.
    pub id: Option<String>,
    /// Its `type`.
    pub kind: &'static str,
    /// The least and greatest corners of the box round it, without the width of its lines.
    pub bounds: Option<[DVec3; 2]>,
    /// How many triangles it has. A curved surface gets more than this as a view needs them.
    pub triangles: Option<usize>,
    /// The parameters over which a curve runs.
    pub domain: Option<RangeInclusive<f64>>,
    /// The control points of a Bezier curve or B-spline, or of a Hermite curve's Bezier pieces.
    pub control_points: Option<Vec<DVec3>>,
    /// A B-spline's knot vector, or the parameters at which another curve's pieces or data are.
    pub knots: Option<Vec<f64>>,
}

pub fn describe(objects: &[&Object]) -> Vec<ObjectInfo> {
    let extents: Vec<_> = objects.par_iter().map(|object| bounds(object)).collect();
    let describe = |(index, &object): (usize, &&Object)| {
        let members =
            index..=index + if let Shape::Group(count) = object.shape { count } else { 0 };
        let bounds = extents[members.clone()].iter().copied().fold(Bounds::EMPTY, Bounds::union);
        let triangles = objects[members].iter().filter_map(|member| match &member.shape {
            Shape::Solid(solid) => Some(solid.surface.triangle_count()),
            _ => None,
        });
        let outline =
            if let Shape::Outlined(flat) = &object.shape { Some(&flat.outline) } else { None };
        let placed = |points: Vec<DVec3>| {
            points.into_iter().map(|it| object.transform().transform_point3(it)).collect()
        };
        Some(ObjectInfo {
            kind: object.kind?,
            id: object.id.as_deref().map(str::to_owned),
            bounds: (!bounds.is_empty()).then_some([bounds.min, bounds.max]),
            triangles: triangles.reduce(|a, b| a + b),
            domain: object.curve().map(|curve| curve.domain()),
            control_points: outline.and_then(|outline| outline.control_points()).map(placed),
            knots: outline.and_then(|outline| outline.knots()),
        })
    };
    objects.iter().enumerate().filter_map(describe).collect()
}

fn bounds(object: &Object) -> Bounds {
    let Shape::Solid(solid) = &object.shape else { return object.bounds(BoundsAccuracy::Fine) };
    let hull_bounds = object.bounds(BoundsAccuracy::Hull);
    if object.is_axis_aligned() {
        return hull_bounds;
    }
    // A turned solid is measured by its triangles, as if it were ten thousand pixels across.
    let (transform, scale) =
        (object.transform(), 1e4 / hull_bounds.size().max_element().max(1e-100));
    let matrix = DMat4::from_scale(DVec3::splat(scale))
        * DMat4::from_translation(-hull_bounds.center())
        * DMat4::from(transform);
    let region = Rect::new(DVec2::splat(-1e4), DVec2::splat(1e4));
    let tessellation = solid.surface.tessellate(&Projector {
        matrix,
        region,
        tolerance: 0.5,
        measures_depth: true,
    });
    tessellation.positions.iter().map(|&point| transform.transform_point3(point)).collect()
}

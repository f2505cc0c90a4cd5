//! Descriptions and measurements of a scene's objects and cameras.

use std::ops::RangeInclusive;

use glam::DVec3;
use rayon::prelude::*;

use crate::base::{Bounds, Rect};
use crate::geometry::camera::{Aspect, Camera, Lens, Projection, Viewpoint};
use crate::geometry::curve::Curve;
use crate::geometry::mesh::Measures;
use crate::language::schema::document;
use crate::language::schema::keywords::public as keyword;
use crate::scene::{BoundsAccuracy, Object, Panel, Shape, WorldSolid};

/// A description of an object, in world coordinates. A field is `None` where it does not apply.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ObjectInfo {
    /// Its `id`.
    pub id: Option<String>,
    /// Its `type`.
    pub kind: &'static str,
    /// The minimum and maximum corners of its bounding box, ignoring the width of lines.
    pub bounds: Option<[DVec3; 2]>,
    /// The number of triangles. A curved surface is refined beyond this for each view.
    pub triangles: Option<usize>,
    /// The parameter range of a curve.
    pub domain: Option<RangeInclusive<f64>>,
    /// The control points of a Bezier curve or B-spline, or of a Hermite curve's Bezier pieces.
    pub control_points: Option<Vec<DVec3>>,
    /// A B-spline's knot vector, or the parameters of another curve's breakpoints or data points.
    pub knots: Option<Vec<f64>>,
}

/// Describes each listed object.
pub fn describe(objects: &[&Object]) -> Vec<ObjectInfo> {
    let extents: Vec<_> = objects.par_iter().map(|object| bounds(object)).collect();
    let describe = |(kind, members): (&'static str, RangeInclusive<usize>)| {
        let object = objects[*members.start()];
        let bounds = extents[members.clone()].iter().copied().fold(Bounds::EMPTY, Bounds::union);
        let triangles = objects[members].iter().filter_map(|member| match &member.shape {
            Shape::Solid(solid) => Some(solid.surface.triangle_count()),
            _ => None,
        });
        let outline =
            if let Shape::Outlined(it) = &object.shape { Some(&it.outline) } else { None };
        let to_world = |points: Vec<DVec3>| {
            points.into_iter().map(|it| object.transform().transform_point3(it)).collect()
        };
        ObjectInfo {
            kind,
            id: object.id.as_deref().map(str::to_owned),
            bounds: (!bounds.is_empty()).then_some([bounds.min, bounds.max]),
            triangles: triangles.reduce(|a, b| a + b),
            domain: object.curve().map(|curve| curve.domain()),
            control_points: outline.and_then(|outline| outline.control_points()).map(to_world),
            knots: outline.and_then(|outline| outline.knots()),
        }
    };
    listed(objects).map(describe).collect()
}

/// Measures each listed object.
pub fn measure(objects: &[&Object]) -> Vec<Measures> {
    let all: Vec<_> = objects.par_iter().map(|it| Some(WorldSolid::new(it)?.measures())).collect();
    let total = |(_, members): (_, RangeInclusive<usize>)| {
        let sum = all[members].iter().flatten().copied().reduce(Measures::plus).unwrap_or_default();
        let finite = |measure: Option<f64>| measure.filter(|it| it.is_finite());
        Measures { area: finite(sum.area), volume: finite(sum.volume) }
    };
    listed(objects).map(total).collect()
}

/// Returns the `type` of each object that has one, and the indices of that object and its members.
fn listed(objects: &[&Object]) -> impl Iterator<Item = (&'static str, RangeInclusive<usize>)> {
    objects.iter().enumerate().filter_map(|(index, object)| {
        let members = if let Shape::Group(count) = object.shape { count } else { 0 };
        Some((object.kind?, index..=index + members))
    })
}

fn bounds(object: &Object) -> Bounds {
    let rotated = if object.is_axis_aligned() { None } else { WorldSolid::new(object) };
    rotated.map_or_else(|| object.bounds(BoundsAccuracy::Fine), |solid| solid.tight_bounds())
}

/// Returns the keys that give `camera`, which has an eye. They include those that are at their
/// defaults, so that as a panel's camera they override all that matter of the top-level one.
pub fn camera_keys(camera: &Camera, panel: &Panel) -> document::Camera {
    // Adding zero turns -0 into 0.
    let point = |point: DVec3| point + 0.0;
    let rectangle =
        |Rect { min, max }: Rect| document::Rectangle::new().x([min.x, max.x]).y([min.y, max.y]);
    let mut keys = match (camera.projection, document::Camera::new()) {
        (Projection::Orthographic, keys) => keys.projection(keyword::Projection::Orthographic),
        (Projection::Perspective { distance }, keys) => distance
            .into_iter()
            .fold(keys.projection(keyword::Projection::Perspective), |keys, it| keys.distance(it)),
        (Projection::Oblique { recession }, keys) => {
            keys.projection(keyword::Projection::Oblique).direction(recession.extend(1.0))
        }
    };
    if let (Some(Viewpoint::Eye(eye)), Some(target), Some(up)) =
        (camera.viewpoint, camera.target, camera.up)
    {
        keys = keys.eye(point(eye)).target(point(target)).up(point(up));
    }
    let measure = panel.written_scale.as_ref().and_then(|scale| scale.measure.as_ref());
    keys = match (camera.lens, measure) {
        (Some(Lens::Window(window)), _) => keys.window(rectangle(window)),
        (Some(Lens::FieldOfView(angle)), _) => keys.fov(angle),
        (Some(Lens::Fit(plane)), _) => keys.fit(rectangle(plane)),
        (Some(Lens::Scale(_)), Some((amount, unit))) => keys.scale(format!("{amount}{unit}")),
        (Some(Lens::Scale(scale)), None) => keys.scale(scale),
        (None, _) => keys,
    };
    if let Some(viewport) = camera.viewport {
        keys = keys.viewport(rectangle(viewport));
    }
    if let Some(proportions) = camera.proportions {
        keys = keys.proportions(proportions);
    }
    keys.aspect(match camera.aspect {
        Aspect::Equal => keyword::Aspect::Equal,
        Aspect::Stretch => keyword::Aspect::Stretch,
    })
}

//! The box, and the round solids centred on the origin. All wind anticlockwise seen from outside.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use glam::{DMat3, DVec2, DVec3};

use super::error::{SurfaceArgument, SurfaceError};
use super::parametric_patch::{ParametricPatch, linspace};
use super::patch_set::PatchSet;
use crate::base::{Bounds, unit_vector};
use crate::geometry::mesh::Mesh;

/// For each axis, the box's faces at its minimum and maximum, as indices of [`Bounds::corners`].
const FACES: [[[u32; 4]; 2]; 3] =
    [[[0, 4, 6, 2], [1, 3, 7, 5]], [[0, 1, 5, 4], [2, 6, 7, 3]], [[0, 2, 3, 1], [4, 5, 7, 6]]];

/// The radius and the length of an arrow's head, in radii of its shaft.
const ARROW_HEAD: DVec2 = DVec2::new(2.5, 7.0);

pub fn cuboid(center: DVec3, size: DVec3) -> Result<Mesh, SurfaceError> {
    if !size.is_finite()
        || size.min_element() < 0.0
        || size.cmpeq(DVec3::ZERO).bitmask().count_ones() > 1
    {
        let message = format!("the sides of a box must be positive, but are {size}");
        return Err(
            SurfaceArgument::Size.error(message, "use numbers above 0; one of them may be 0")
        );
    }
    let corners = Bounds { min: center - size / 2.0, max: center + size / 2.0 }.corners();
    let mut mesh = Mesh::default();
    if let Some(flat) = (0..3).find(|&axis| size[axis] == 0.0) {
        mesh.positions.extend(FACES[flat][1].map(|corner| corners[corner as usize]));
        mesh.add_polygon(&[0, 1, 2, 3]);
    } else {
        mesh.positions.extend(corners);
        for face in FACES.as_flattened() {
            mesh.add_polygon(face);
        }
    }
    Ok(mesh)
}

pub fn unit_sphere() -> PatchSet {
    PatchSet::new(vec![revolved(unit_vector, linspace([-90.0, 90.0], 4), [24, 12])])
        .with_measures(4.0 * PI, 4.0 / 3.0 * PI)
}

pub fn cylinder(radius: f64, height: f64) -> Result<PatchSet, SurfaceError> {
    let rim = rim(radius, height)?;
    let (wall, top) = (revolved_line(rim, rim.abs()), rim.abs());
    let patches = vec![wall, disc(rim.with_x(0.0), rim), disc(top, top.with_x(0.0))];
    let (area, volume) = (TAU * radius * (radius + height), PI * radius * radius * height);
    Ok(PatchSet::new(patches).with_measures(area, volume))
}

pub fn cone(radius: f64, height: f64) -> Result<PatchSet, SurfaceError> {
    let rim = rim(radius, height)?;
    let patches = vec![revolved_line(rim, -rim.with_x(0.0)), disc(rim.with_x(0.0), rim)];
    let area = PI * radius * (radius + libm::hypot(radius, height));
    Ok(PatchSet::new(patches).with_measures(area, PI * radius * radius * height / 3.0))
}

/// An arrow that points along z. Its head takes at most half of its length.
pub fn arrow(radius: f64, length: f64) -> Result<PatchSet, SurfaceError> {
    let tail = rim(radius, length)?;
    let tip = -tail.with_x(0.0);
    let neck = tail.with_y(tip.y - (ARROW_HEAD.y * radius).min(length / 2.0));
    let barb = neck.with_x(ARROW_HEAD.x * radius);
    let (shaft, head) = (revolved_line(tail, neck), revolved_line(barb, tip));
    Ok(PatchSet::new(vec![shaft, head, disc(tail.with_x(0.0), tail), disc(neck, barb)]))
}

/// Returns a rotation that takes z to `axis`, and is exact if that is a coordinate axis.
pub fn frame(axis: DVec3) -> DMat3 {
    let across = DVec3::Z.cross(axis).normalize_or(DVec3::X);
    DMat3::from_cols(across, axis.cross(across), axis)
}

pub fn torus(radius: f64, tube_radius: f64) -> Result<PatchSet, SurfaceError> {
    SurfaceArgument::Radius.require_positive("a radius", radius)?;
    SurfaceArgument::TubeRadius.require_positive("the radius of a tube", tube_radius)?;
    let profile = move |angle| radius * DVec2::X + tube_radius * unit_vector(angle);
    let mut torus = PatchSet::new(vec![revolved(profile, full_turn(), [24, 12])]);
    // Pappus's theorems hold only if the tube does not cross the axis.
    if tube_radius <= radius {
        let area = TAU * radius * TAU * tube_radius;
        return Ok(torus.with_measures(area, area * tube_radius / 2.0));
    }
    let to_axis = libm::acos(-radius / tube_radius).to_degrees();
    let outer = revolved(profile, linspace([-to_axis, to_axis], 8), [24, 12]);
    torus.outer_sheet = Some(Arc::new(PatchSet::new(vec![outer])));
    Ok(torus)
}

/// Returns the breaks for one full turn, in degrees.
pub fn full_turn() -> Vec<f64> {
    linspace([0.0, 360.0], 8)
}

/// Returns the radius and the z of the lower rim of a cylinder or cone.
fn rim(radius: f64, height: f64) -> Result<DVec2, SurfaceError> {
    SurfaceArgument::Radius.require_positive("a radius", radius)?;
    SurfaceArgument::Height.require_positive("a height", height)?;
    Ok(DVec2::new(radius, -height / 2.0))
}

/// Revolves `profile`, which gives a radius and a z, once around the z axis.
fn revolved(
    profile: impl Fn(f64) -> DVec2 + Send + Sync + 'static,
    breaks: Vec<f64>,
    strips: [usize; 2],
) -> ParametricPatch {
    let map = move |at: DVec2| {
        let point = profile(at.y);
        (point.x * unit_vector(at.x)).extend(point.y)
    };
    ParametricPatch::with_isolines(map, [full_turn(), breaks], strips)
}

fn revolved_line(start: DVec2, end: DVec2) -> ParametricPatch {
    revolved(move |t| start.lerp(end, t), vec![0.0, 1.0], [24, 1])
}

fn disc(start: DVec2, end: DVec2) -> ParametricPatch {
    ParametricPatch { isolines: None, ..revolved_line(start, end) }
}

//! Test views, and measurements of meshes and edges.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::{DMat4, DVec2, DVec3, DVec4};

use crate::base::Rect;
use crate::geometry::camera::Projector;
use crate::geometry::curve::{Curve, PiecewiseBezier};
use crate::geometry::mesh::{EdgeChain, EdgeSelection, Mesh};
use crate::geometry::surface::{Surface, SurfaceArgument, SurfaceError};

pub const OBLIQUE: DVec3 = DVec3::new(3.0, -5.0, 2.0);

fn looking_along(toward_eye: DVec3) -> DMat4 {
    let z = toward_eye.normalize();
    let x = DVec3::Z.cross(z).normalize_or(DVec3::X);
    DMat4::from_cols(x.extend(0.0), z.cross(x).extend(0.0), z.extend(0.0), DVec4::W).transpose()
}

/// A parallel view of `target`, at `scale` pixels a unit, on a page 2000 pixels wide.
pub fn parallel(toward_eye: DVec3, target: DVec3, scale: f64) -> Projector {
    let view = looking_along(toward_eye) * DMat4::from_translation(-target);
    Projector {
        matrix: DMat4::from_scale(DVec3::splat(scale)) * view,
        region: Rect::new(DVec2::splat(-1000.0), DVec2::splat(1000.0)),
        tolerance: 0.1,
        measures_depth: true,
    }
}

/// A perspective view of `target` from `eye`, with `scale` pixels a unit at the target.
pub fn perspective(eye: DVec3, target: DVec3, scale: f64) -> Projector {
    let mut projector = parallel(eye - target, target, scale);
    let mut divide = DMat4::IDENTITY;
    divide.z_axis.w = -1.0 / (scale * eye.distance(target));
    projector.matrix = divide * projector.matrix;
    projector
}

/// The view in which the tolerance is a thousandth of a unit.
pub fn default_view() -> Projector {
    parallel(OBLIQUE, DVec3::ZERO, 100.0)
}

pub fn chains(
    surface: &Surface,
    projector: &Projector,
    selection: EdgeSelection,
) -> Vec<EdgeChain> {
    surface.edges(&surface.tessellate(projector), projector, selection)
}

pub fn length(chain: &EdgeChain) -> f64 {
    chain.segments().map(|[a, b]| a.distance(b)).sum()
}

pub fn triangles(mesh: &Mesh) -> impl Iterator<Item = [DVec3; 3]> {
    (0..mesh.triangles.len()).map(|triangle| mesh.corners(triangle))
}

pub fn area(mesh: &Mesh) -> f64 {
    triangles(mesh).map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum()
}

/// Positive if the triangles wind anticlockwise seen from outside.
pub fn volume(mesh: &Mesh) -> f64 {
    triangles(mesh).map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum()
}

/// Whether every side has exactly one opposite side.
pub fn is_watertight(mesh: &Mesh) -> bool {
    let mut counts = BTreeMap::new();
    for side in mesh.triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]) {
        *counts.entry(side).or_insert(0) += 1;
    }
    counts.iter().all(|(&(a, b), &count)| count == 1 && counts.get(&(b, a)) == Some(&1))
}

/// The position and the normal at each corner.
pub fn corners(mesh: &Mesh) -> impl Iterator<Item = (DVec3, DVec3)> {
    let normals = (0..mesh.triangles.len()).flat_map(|k| mesh.normals.triangle(k));
    triangles(mesh).flatten().zip(normals.map(DVec3::from))
}

/// Checks each triangle's stated deviation against the `distance` to the true surface. Returns the
/// largest distance among the points in view.
#[track_caller]
pub fn worst_error(mesh: &Mesh, projector: &Projector, distance: impl Fn(DVec3) -> f64) -> f64 {
    let mut worst = 0.0_f64;
    for ([a, b, c], &bound) in triangles(mesh).zip(mesh.deviation.iter()) {
        for point in [a.midpoint(b), b.midpoint(c), c.midpoint(a), (a + b + c) / 3.0] {
            let error = distance(point).abs();
            assert!(error <= f64::from(bound) + 1e-12, "{error} is past {bound} at {point}");
            worst = if projector.may_be_visible([point]) { worst.max(error) } else { worst };
        }
    }
    worst
}

#[track_caller]
pub fn assert_ratio(found: f64, expected: f64, tolerance: f64) {
    assert!((found / expected - 1.0).abs() <= tolerance, "{found} is not near {expected}");
}

/// Checks that a solid is closed, and has this area and volume.
#[track_caller]
pub fn assert_solid(surface: Result<Surface, SurfaceError>, measures: [f64; 2]) {
    let mesh = surface.unwrap().tessellate(&default_view());
    assert!(is_watertight(&mesh));
    assert_ratio(area(&mesh), measures[0], 0.003);
    assert_ratio(volume(&mesh), measures[1], 0.005);
}

pub fn faulty_argument(result: Result<Surface, SurfaceError>) -> SurfaceArgument {
    result.unwrap_err().argument
}

pub fn polyline(points: &[[f64; 3]]) -> Arc<dyn Curve> {
    let points: Vec<DVec3> = points.iter().copied().map(DVec3::from).collect();
    Arc::new(PiecewiseBezier::new(&points, 1).unwrap())
}

pub fn circle(center: DVec3, axes: [DVec3; 2]) -> Arc<dyn Curve> {
    Arc::new(PiecewiseBezier::arc(center, axes, [0.0, 360.0]))
}

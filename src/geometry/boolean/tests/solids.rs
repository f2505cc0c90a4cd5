//! Short ways to write trees, and to measure their results.

use std::sync::Arc;

use glam::{DAffine3, DMat4, DQuat, DVec3};

use crate::base::Rect;
use crate::geometry::boolean::{CsgTree, Operation};
use crate::geometry::camera::Projector;
use crate::geometry::curve::{Curve, PiecewiseBezier};
use crate::geometry::mesh::{EdgeChain, EdgeSelection, Mesh};
use crate::geometry::surface::{Surface, SurfaceError};

pub const O: DVec3 = DVec3::ZERO;
pub const X: DVec3 = DVec3::X;
pub const Y: DVec3 = DVec3::Y;
pub const Z: DVec3 = DVec3::Z;

pub fn leaf(surface: Result<Surface, SurfaceError>) -> CsgTree {
    CsgTree::Leaf(surface.unwrap(), DAffine3::IDENTITY)
}

pub fn placed(tree: CsgTree, transform: DAffine3) -> CsgTree {
    CsgTree::Leaf(tree.into_surface(), transform)
}

pub fn block(min: [f64; 3], max: [f64; 3]) -> CsgTree {
    let [min, max] = [min, max].map(DVec3::from);
    leaf(Surface::cuboid(min.midpoint(max), max - min))
}

pub fn ball(center: DVec3, radius: f64) -> CsgTree {
    leaf(Surface::sphere(center, radius))
}

/// A cylinder that is turned about its axis by its length, so that no two have matching meshes.
pub fn rod(from: DVec3, to: DVec3, radius: f64) -> CsgTree {
    let (axis, length) = (to - from).normalize_and_length();
    let turn = DQuat::from_rotation_arc(Z, axis) * DQuat::from_rotation_z(length + from.z);
    let transform = DAffine3::from_rotation_translation(turn, from.midpoint(to));
    CsgTree::Leaf(Surface::cylinder(O, radius, length).unwrap(), transform)
}

/// A polygon of radii and heights, revolved about z.
pub fn turned(profile: &[[f64; 2]]) -> CsgTree {
    let points = Vec::from_iter(profile.iter().map(|&[radius, z]| DVec3::new(radius, 0.0, z)));
    let curve: Arc<dyn Curve> = Arc::new(PiecewiseBezier::new(&points, 1).unwrap());
    leaf(Surface::revolve(&[curve], O, Z, [7.0, 367.0]))
}

pub fn circle(center: DVec3, axes: [DVec3; 2]) -> Arc<dyn Curve> {
    Arc::new(PiecewiseBezier::arc(center, axes, [0.0, 360.0]))
}

pub fn union(children: impl IntoIterator<Item = CsgTree>) -> CsgTree {
    CsgTree::Node(Operation::Union, children.into_iter().collect())
}

pub fn difference(children: impl IntoIterator<Item = CsgTree>) -> CsgTree {
    CsgTree::Node(Operation::Difference, children.into_iter().collect())
}

pub fn intersection(children: impl IntoIterator<Item = CsgTree>) -> CsgTree {
    CsgTree::Node(Operation::Intersection, children.into_iter().collect())
}

/// A rotation under which nothing stays exactly flush.
pub fn oblique() -> DAffine3 {
    let turn = DQuat::from_axis_angle(DVec3::new(1.0, 2.0, 3.0).normalize(), 0.7);
    DAffine3::from_rotation_translation(turn, DVec3::new(0.1, 0.2, 0.3))
}

/// A perspective view of `target`, at `scale` pixels a unit, on a page 2000 pixels wide.
pub fn view(target: DVec3, scale: f64) -> Projector {
    let mut divide = DMat4::IDENTITY;
    divide.z_axis.w = -1.0 / 3000.0;
    let turn = DQuat::from_rotation_x(-1.1) * DQuat::from_rotation_z(0.4);
    let place = DMat4::from_scale_rotation_translation(DVec3::splat(scale), turn, O);
    Projector {
        matrix: divide * place * DMat4::from_translation(-target),
        region: Rect::from_ranges([-1000.0, 1000.0], [-1000.0, 1000.0]),
        tolerance: 0.1,
        measures_depth: true,
    }
}

/// Tessellates a surface, and checks that the mesh is closed.
#[track_caller]
pub fn closed_mesh(surface: &Surface, projector: &Projector) -> Arc<Mesh> {
    let tessellation = surface.tessellate_within(projector, &Default::default());
    assert!(!tessellation.is_undersampled && !tessellation.is_incomplete);
    assert!(tessellation.mesh.integrals().is_closed());
    tessellation.mesh
}

#[track_caller]
pub fn volume(tree: CsgTree, scale: f64) -> f64 {
    closed_mesh(&union([tree]).into_surface(), &view(O, scale)).integrals().volume.faceted
}

/// Returns the feature edges that are not silhouettes.
pub fn creases(surface: &Surface, mesh: &Mesh, projector: &Projector) -> Vec<EdgeChain> {
    let mut chains = surface.edges(mesh, projector, EdgeSelection::Feature);
    chains.retain(|chain| !chain.is_silhouette);
    chains
}

pub fn length(chains: &[EdgeChain]) -> f64 {
    chains.iter().flat_map(EdgeChain::segments).map(|[a, b]| a.distance(b)).sum()
}

/// Checks the volume, the area and the length of the creases, upright and turned. A skin would add
/// to the area, and a stray line to the length.
#[track_caller]
pub fn assert_measures(tree: CsgTree, expected: [f64; 3]) {
    for (transform, scale) in [(DAffine3::IDENTITY, 100.0), (oblique(), 100.0), (oblique(), 70.0)] {
        let (surface, projector) = (placed(tree.clone(), transform).into_surface(), view(O, scale));
        let mesh = closed_mesh(&surface, &projector);
        let (sums, lines) = (mesh.integrals(), length(&creases(&surface, &mesh, &projector)));
        let found = [sums.volume.faceted, sums.area.faceted, lines];
        let tolerance = if surface.is_faceted() { 1e-13 } else { 0.012 };
        let is_near = |k: usize| (found[k] - expected[k]).abs() <= tolerance * expected[k].max(1.0);
        assert!((0..3).all(is_near), "{found:?} is not {expected:?}, at {scale} under {transform}");
    }
}

//! Operands that pass through themselves, or are the same as another.

use std::f64::consts::PI;
use std::sync::Arc;

use glam::DVec3;

use super::solids::*;
use crate::geometry::boolean::CsgTree;
use crate::geometry::curve::{Curve, PiecewiseBezier};
use crate::geometry::mesh::Mesh;
use crate::geometry::surface::Surface;

fn tube(points: &[DVec3], degree: usize, radius: f64) -> CsgTree {
    let curve: Arc<dyn Curve> = Arc::new(PiecewiseBezier::new(points, degree).unwrap());
    leaf(Surface::tube(&[curve], radius))
}

fn slab() -> CsgTree {
    block([-2.0, -2.0, -2.0], [2.0, 2.0, 0.0])
}

#[test]
fn a_groove_may_cross_itself() {
    let radius: f64 = 0.3;
    let groove = tube(&[-X, X, X + Y, Y, -Y], 1, radius);
    // Where it crosses, a Steinmetz solid would be counted twice.
    let expected = (6.0 * PI * libm::pow(radius, 2.0) - 16.0 / 3.0 * libm::pow(radius, 3.0)) / 2.0;
    let found = 32.0 - volume(difference([slab(), groove]), 200.0);
    assert!((found / expected - 1.0).abs() < 0.005, "{found} is not {expected}");
}

#[test]
fn a_smooth_tube_has_a_crease_where_it_crosses_itself() {
    let points = [-X - Y, 3.0 * X + 2.0 * Y, -3.0 * X + 2.0 * Y, X - Y];
    let (surface, projector) = (union([tube(&points, 3, 0.1)]).into_surface(), view(O, 200.0));
    let lines = length(&creases(&surface, &closed_mesh(&surface, &projector), &projector));
    // Besides the rims of its ends there are two ellipses, each a little longer than a rim. They
    // fade where they cross, since the surfaces are tangent there.
    let rims = lines / (0.2 * PI);
    assert!((3.5..5.0).contains(&rims), "{rims}");
}

#[test]
fn a_torus_whose_tube_crosses_the_axis_is_solid() {
    // The integral of π x² dz around the outer arc, which spans ±120°.
    let sine = 0.75_f64.sqrt();
    let expected = 2.0 * PI * (PI / 3.0 + 0.75 * sine);
    let half = volume(intersection([leaf(Surface::torus(O, 0.5, 1.0)), slab()]), 200.0);
    assert!((2.0 * half / expected - 1.0).abs() < 0.005, "{half} is not half of {expected}");
}

#[test]
fn equal_solids_need_no_operation() {
    let cone = || leaf(Surface::cone(O, 1.0, 2.0));
    let alone = volume(cone(), 30.0);
    assert_eq!(volume(union([cone(), cone(), cone()]), 30.0), alone);
    assert_eq!(volume(intersection([cone(), cone()]), 30.0), alone);
    assert!(difference([cone(), ball(X, 0.5), cone()]).into_surface().bounds().is_empty());
}

#[test]
fn a_solid_that_is_left_out_is_not_reported_as_coarse() {
    let open = Surface::mesh(Arc::new(Mesh::new(vec![X, Y, Z], vec![[0, 1, 2]])));
    let surface = union([slab(), leaf(Ok(open))]).into_surface();
    let result = surface.tessellate_within(&view(O, 1.0), &Default::default());
    assert!(result.is_incomplete && !result.is_undersampled);
}

//! The edges that the corners of a profile sweep out.

use std::f64::consts::TAU;
use std::sync::Arc;

use glam::{DVec2, DVec3};
use proptest::prelude::*;

use super::measures::*;
use crate::base::testing::seeded;
use crate::base::unit_vector;
use crate::geometry::curve::Curve;
use crate::geometry::mesh::{EdgeChain, EdgeSelection};
use crate::geometry::surface::Surface;

fn polygon(points: &[DVec2]) -> Arc<dyn Curve> {
    polyline(&Vec::from_iter(points.iter().chain(&points[..1]).map(|it| [it.x, it.y, 0.0])))
}

fn regular(sides: u32) -> Vec<DVec2> {
    (0..sides).map(|k| unit_vector(360.0 * f64::from(k) / f64::from(sides))).collect()
}

fn creases(surface: &Surface) -> Vec<[DVec3; 2]> {
    let chains = chains(surface, &default_view(), EdgeSelection::Feature);
    chains.iter().filter(|chain| !chain.is_silhouette).flat_map(EdgeChain::segments).collect()
}

fn crease_length(surface: &Surface) -> f64 {
    creases(surface).iter().map(|[a, b]| a.distance(*b)).sum()
}

/// The points of a polygon at which its prism has an upright edge.
fn corners_of(points: &[DVec2]) -> Vec<DVec2> {
    let edges = creases(&Surface::extrude(&[polygon(points)], DVec3::Z).unwrap());
    let has_edge = |point: &DVec2| {
        edges.iter().any(|[a, b]| a.z != b.z && a.truncate().abs_diff_eq(*point, 1e-9))
    };
    points.iter().copied().filter(has_edge).collect()
}

/// The upper and lower sides of a symmetric aerofoil, from its tail, to five decimals.
fn aerofoil(stations: u32) -> Vec<DVec2> {
    let point = |turn: DVec2| {
        let x = 1.0_f64.midpoint(turn.x);
        (1e5 * DVec2::new(x, 0.16 * x.sqrt() * (1.0 - x) * turn.y.signum())).round() / 1e5
    };
    regular(2 * stations).into_iter().map(point).collect()
}

#[test]
fn every_corner_of_a_polygon_is_an_edge() {
    let wedge = [[0.0, 0.0], [3.0, 0.0], [3.0, 0.995], [2.0, 1.0], [0.0, 1.0]].map(DVec2::from);
    for points in [regular(12), regular(64), wedge.into()] {
        assert_eq!(corners_of(&points), points);
    }
}

#[test]
fn a_point_on_a_side_is_no_corner_even_if_rounded() {
    let points = [[0.0, 0.0], [1.0, 0.3333], [3.0, 1.0], [3.0, 2.0], [3.0, 3.0]].map(DVec2::from);
    assert_eq!(corners_of(&points), [points[0], points[2], points[4]]);
}

#[test]
fn the_samples_of_a_smooth_curve_are_no_corners_but_a_kink_among_them_is() {
    assert_eq!(corners_of(&regular(200)), []);
    for stations in [40, 150] {
        assert_eq!(corners_of(&aerofoil(stations)), [DVec2::X]);
    }
    // A chord across 40° of a circle meets it at 20°.
    let flattened = &regular(360)[40..];
    assert_eq!(corners_of(flattened), [flattened[0], flattened[319]]);
}

#[test]
fn an_open_table_of_points_revolves_smoothly() {
    let point = |z: f64| [1.0 + 0.3 * libm::sin(2.0 * z), 0.0, z];
    let profile = Vec::from_iter((0..20).map(|k| point(0.15 * f64::from(k))));
    let vase =
        Surface::revolve(&[polyline(&profile)], DVec3::ZERO, DVec3::Z, [0.0, 360.0]).unwrap();
    assert_ratio(crease_length(&vase), (profile[0][0] + profile[19][0]) * TAU, 0.001);
}

#[test]
fn a_shallow_corner_revolves_to_a_circle() {
    let shaft = polyline(&[[0., 0., 0.], [1., 0., 0.], [1., 0., 2.], [0.9, 0., 3.], [0., 0., 3.]]);
    let shaft = Surface::revolve(&[shaft], DVec3::ZERO, DVec3::Z, [0.0, 360.0]).unwrap();
    assert_ratio(crease_length(&shaft), 2.9 * TAU, 0.001);
}

#[test]
fn a_corner_that_leaves_the_swept_face_flat_is_no_edge() {
    let gable = polyline(&[[0., 0., 0.], [12., 0., 1.], [24., 0., 0.]]);
    let wall = Surface::extrude(&[gable], DVec3::Z).unwrap();
    assert_ratio(crease_length(&wall), 2.0 + 4.0 * 145.0_f64.sqrt(), 1e-9);
}

#[test]
fn a_very_oblique_extrusion_keeps_its_rims() {
    let leaning = Surface::extrude(&[polygon(&regular(4))], DVec3::new(12.0, 0.0, 5.0)).unwrap();
    assert_ratio(crease_length(&leaning), 8.0 * 2.0_f64.sqrt() + 4.0 * 13.0, 1e-9);
}

proptest! {
    #![proptest_config(seeded(64))]

    /// Columns of whole heights make a concave polygon with many points in line.
    #[test]
    fn a_prism_is_closed_and_has_just_its_own_edges(
        columns in prop::collection::vec([1..4, 1..4], 2..9),
        angle in prop_oneof![Just(0.0), 0.0..360.0],
        is_clockwise: bool,
    ) {
        let side = |k: usize, sign: i32| {
            let ends = move |(x, it): (i32, &[i32; 2])| [[x, sign * it[k]], [x + 1, sign * it[k]]];
            Vec::from_iter((0..).zip(&columns).flat_map(ends))
        };
        let mut points = side(0, -1);
        points.extend(side(1, 1).into_iter().rev());
        points.dedup();
        if is_clockwise {
            points.reverse();
        }
        let turned = |point: &[i32; 2]| unit_vector(angle).rotate(point.map(f64::from).into());
        let points = Vec::from_iter(points.iter().map(turned));
        let step = |k: usize| points[(k + 1) % points.len()] - points[k % points.len()];
        let perimeter: f64 = (0..points.len()).map(|k| step(k).length()).sum();
        let corners = (0..points.len()).filter(|&k| step(k).perp_dot(step(k + 1)).abs() > 0.5);

        let prism = Surface::extrude(&[polygon(&points)], DVec3::Z).unwrap();
        assert_ratio(crease_length(&prism), 2.0 * perimeter + corners.count() as f64, 1e-9);
        let mesh = prism.tessellate(&default_view());
        prop_assert!(is_watertight(&mesh));
        let floor_area = f64::from(columns.as_flattened().iter().sum::<i32>());
        assert_ratio(area(&mesh), 2.0 * floor_area + perimeter, 1e-9);
    }
}

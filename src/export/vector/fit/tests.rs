//! Tests that measure the distance between a fit and its polyline by brute force.

use glam::DVec2;
use proptest::prelude::*;

use super::cubic::eval;
use super::polyline;
use super::simplify::distance_to_segment;
use crate::base::testing::seeded;
use crate::base::unit_vector;
use crate::export::vector::path::{PathElement, VectorPath};

fn fitted(points: &[DVec2], closed: bool) -> Vec<PathElement> {
    let mut path = VectorPath::default();
    polyline(points, closed, &mut path);
    path.0
}

/// A circular arc, flattened to within 0.025 px. Angles are in degrees.
fn arc(center: DVec2, radius: f64, from: f64, sweep: f64) -> Vec<DVec2> {
    let count = (sweep.to_radians() / (0.2 / radius).sqrt()).ceil();
    let angles = (0..=count as u32).map(|step| from + sweep * f64::from(step) / count);
    angles.map(|angle| center + radius * unit_vector(angle)).collect()
}

/// The Hausdorff distance between an open polyline and its fit.
fn hausdorff_error(points: &[DVec2]) -> f64 {
    let mut curve: Vec<DVec2> = Vec::new();
    for element in fitted(points, false) {
        if let PathElement::CubicTo([a, b, to]) = element {
            let controls = [curve[curve.len() - 1], a, b, to];
            curve.extend((1..128).map(|step| eval(controls, f64::from(step) / 128.0).0));
        }
        curve.extend(element.points().last());
    }
    let directed_distance = |from: &[DVec2], to: &[DVec2]| {
        let distances =
            |&point| to.windows(2).map(move |ends| distance_to_segment(point, ends[0], ends[1]));
        from.iter().map(|point| distances(point).fold(f64::INFINITY, f64::min)).fold(0.0, f64::max)
    };
    directed_distance(points, &curve).max(directed_distance(&curve, points))
}

#[test]
fn a_loop_that_starts_within_an_edge_has_only_lines() {
    let corners = [[1.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0], [0.0, 0.0]].map(DVec2::from);
    assert!(!fitted(&corners, true).iter().any(|it| matches!(it, PathElement::CubicTo(_))));
}

#[test]
fn a_circle_is_a_few_cubics_that_meet_smoothly() {
    for radius in [1.5, 10.0, 100.0, 280.0] {
        let points = arc(DVec2::ZERO, radius, 10.0, 360.0);
        let elements = fitted(&points, true);
        assert!(elements.len() <= 8 && hausdorff_error(&points) < 0.055, "{radius}: {elements:?}");
        let cubics = &elements[1..elements.len() - 1];
        for (before, after) in cubics.iter().zip(cubics.iter().cycle().skip(1)) {
            let (PathElement::CubicTo([_, a, joint]), PathElement::CubicTo([b, ..])) =
                (before, after)
            else {
                panic!("{elements:?}");
            };
            assert!((joint - a).normalize().distance((b - joint).normalize()) < 1e-9);
        }
    }
}

#[test]
fn a_polygon_keeps_its_corners_and_drops_redundant_points() {
    let corners: Vec<_> = (0..24).map(|step| 50.0 * unit_vector(f64::from(15 * step))).collect();
    let mut points = corners.clone();
    points.splice(1..1, [corners[0], corners[0].midpoint(corners[1])]);
    let elements = fitted(&points, true);
    assert_eq!(elements.iter().flat_map(PathElement::points).copied().collect::<Vec<_>>(), corners);
}

#[test]
fn a_stadium_keeps_its_straight_sides() {
    let ends = [arc(DVec2::X * 100.0, 10.0, -90.0, 180.0), arc(DVec2::ZERO, 10.0, 90.0, 180.0)];
    let elements = fitted(&ends.concat(), true);
    assert!(elements.contains(&PathElement::LineTo(DVec2::Y * 10.0)) && elements.len() <= 7);
}

#[test]
fn dense_samples_of_a_wave_become_a_few_cubics() {
    let wave =
        |step| DVec2::new(f64::from(step) / 100.0, 80.0 * unit_vector(f64::from(step) / 100.0).y);
    assert!(fitted(&(0..=72_000).map(wave).collect::<Vec<_>>(), false).len() < 20);
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn a_fit_stays_near_its_polyline(
        controls in prop::array::uniform4((0.0..1.0, 0.0..1.0)),
        size in prop::sample::select(vec![2.0, 20.0, 200.0]),
        count in 2..120_u32,
        noise in prop::sample::select(vec![0.0, 0.03, 0.3]),
    ) {
        let controls = controls.map(|point| DVec2::from(point) * size);
        let point = |step| {
            let jitter = noise * unit_vector(f64::from(step * step * 37));
            eval(controls, f64::from(step) / f64::from(count)).0 + jitter
        };
        let error = hausdorff_error(&(0..=count).map(point).collect::<Vec<_>>());
        prop_assert!(error < 0.07, "{error}");
    }
}

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use glam::{DAffine3, DQuat, DVec3};
use proptest::prelude::*;

use super::*;
use crate::base::testing::seeded;
use crate::base::unit_vector;
use crate::geometry::curve::{Curve, PiecewiseBezier};
use crate::geometry::expr::FormulaCurve;
use crate::geometry::expr::testing::formula;
use crate::geometry::surface::{Surface, SurfaceError, SurfaceFormula};

fn placed(surface: Result<Surface, SurfaceError>) -> PlacedSurface {
    PlacedSurface { surface: surface.unwrap(), transform: DAffine3::IDENTITY }
}

fn moved(transform: DAffine3, placed: PlacedSurface) -> PlacedSurface {
    PlacedSurface { transform: transform * placed.transform, ..placed }
}

fn sphere(center: [f64; 3], radius: f64) -> PlacedSurface {
    placed(Surface::sphere(center.into(), radius))
}

fn rod(axis: DVec3, radius: f64, length: f64) -> PlacedSurface {
    let turn = DAffine3::from_quat(DQuat::from_rotation_arc(DVec3::Z, axis));
    moved(turn, placed(Surface::cylinder(DVec3::ZERO, radius, length)))
}

fn plane(center: [f64; 3], normal: [f64; 3]) -> PlacedSurface {
    let turn = DQuat::from_rotation_arc(DVec3::Z, DVec3::from(normal).normalize());
    let square = placed(Surface::cuboid(DVec3::ZERO, DVec3::new(12.0, 12.0, 0.0)));
    moved(DAffine3::from_rotation_translation(turn, center.into()), square)
}

fn torus() -> PlacedSurface {
    placed(Surface::torus(DVec3::ZERO, 2.5, 1.5))
}

/// Its tip is at z = 2, and its side leans by 30 degrees.
fn cone() -> PlacedSurface {
    placed(Surface::cone(DVec3::ZERO, 4.0 / 3.0_f64.sqrt(), 4.0))
}

fn meet(a: PlacedSurface, b: PlacedSurface) -> SurfaceIntersection {
    intersect_surfaces([&[a], &[b]], &IntersectionBudget::default()).unwrap()
}

fn samples(curve: &PiecewiseBezier) -> Vec<DVec3> {
    let pieces = curve.breakpoints();
    let inner = pieces.array_windows().flat_map(|&[start, end]| {
        (0..64).map(move |step| start + (end - start) * f64::from(step) / 64.0)
    });
    inner.chain([1.0]).map(|t| curve.eval(t)).collect()
}

fn corner_count(curve: &PiecewiseBezier) -> usize {
    let joints = curve.breakpoints();
    let leaving = |t: f64| curve.tangent(t % 1.0).unwrap();
    let is_corner = |&&t: &&f64| curve.tangent(t.next_down()).unwrap().distance(leaving(t)) > 1e-4;
    joints[1..].iter().filter(is_corner).count()
}

/// Checks that `found` is closed curves with these lengths and numbers of corners, on which `error`
/// is zero.
#[track_caller]
fn assert_loops(
    found: &SurfaceIntersection,
    expected: &[(f64, usize)],
    error: impl Fn(DVec3) -> f64,
) {
    let ends = Vec::from_iter(found.curves.iter().map(|it| [it.eval(0.0), it.eval(1.0)]));
    assert_eq!((ends.len(), &found.points[..]), (expected.len(), &[][..]), "{ends:?}");
    for (curve, &(length, corners)) in found.curves.iter().zip(expected) {
        let points = samples(curve);
        assert_eq!(points.first(), points.last());
        let worst = points.iter().map(|&point| error(point).abs()).fold(0.0, f64::max);
        assert!(worst < 2e-6, "off by {worst}");
        let measured: f64 = points.array_windows().map(|[a, b]| a.distance(*b)).sum();
        assert!((measured / length - 1.0).abs() < 2e-5, "{measured} long, not {length}");
        assert_eq!(corner_count(curve), corners);
    }
}

fn length_of(point: impl Fn(f64) -> DVec3) -> f64 {
    let point = |step: u32| point(f64::from(step) * 360.0 / 4000.0);
    (0..4000).map(|step| point(step).distance(point(step + 1))).sum()
}

/// The distance from a circle around the z axis.
fn off_circle(radius: f64, z: f64) -> impl Fn(DVec3) -> f64 {
    move |point| libm::hypot(point.truncate().length() - radius, point.z - z)
}

#[test]
fn vivianis_curve_is_one_smooth_loop_through_both_poles() {
    let shift = DAffine3::from_translation(DVec3::X);
    let found = meet(sphere([0.0; 3], 2.0), moved(shift, rod(DVec3::Z, 1.0, 5.0)));
    let length = length_of(|t| unit_vector(2.0 * t).extend(2.0 * unit_vector(t).y));
    assert_loops(&found, &[(length, 0)], |point| {
        (point.length() - 2.0).abs() + ((point - DVec3::X).truncate().length() - 1.0).abs()
    });
}

#[test]
fn equal_cylinders_meet_in_two_ellipses() {
    let found = meet(rod(DVec3::X, 1.0, 4.0), rod(DVec3::Y, 1.0, 4.0));
    let length = length_of(|t| unit_vector(t).extend(unit_vector(t).x));
    assert_loops(&found, &[(length, 0); 2], |point| {
        (point.x.abs() - point.y.abs()).abs() + (libm::hypot(point.x, point.z) - 1.0).abs()
    });
}

#[test]
fn a_bitangent_plane_cuts_a_torus_in_villarceau_circles() {
    let found = meet(torus(), plane([0.0; 3], [-0.6, 0.0, 0.8]));
    let off = |point: DVec3, y: f64| (point.distance(DVec3::Y * y) - 2.5).abs();
    assert_loops(&found, &[(TAU * 2.5, 0); 2], |point| off(point, 1.5).min(off(point, -1.5)));
}

#[test]
fn surfaces_that_touch_along_a_circle_meet_in_it() {
    let root = 3.0_f64.sqrt();
    for (a, b, radius, z) in [
        (cone(), sphere([0.0; 3], 1.0), root / 2.0, 0.5),
        (sphere([0.0; 3], 1.0), rod(DVec3::Z, 1.0, 4.0), 1.0, 0.0),
        (torus(), plane([0.3, 0.0, 1.5], [0.0, 0.0, 1.0]), 2.5, 1.5),
        (torus(), sphere([0.0; 3], 1.0), 1.0, 0.0),
        // Here the circle is also the cylinder's rim.
        (sphere([0.0, 0.0, 2.0], 1.0), rod(DVec3::Z, 1.0, 4.0), 1.0, 2.0),
    ] {
        assert_loops(&meet(a, b), &[(TAU * radius, 0)], off_circle(radius, z));
    }
}

#[test]
fn a_curve_has_corners_where_it_crosses_creases() {
    let cube = placed(Surface::cuboid(DVec3::ZERO, DVec3::splat(2.0)));
    let hexagon = meet(cube, plane([0.0; 3], [1.0; 3]));
    assert_loops(&hexagon, &[(6.0 * 2.0_f64.sqrt(), 6)], |it| it.abs().max_element() - 1.0);
    let side = 8.0 / 3.0_f64.sqrt();
    let triangle = meet(cone(), plane([0.0; 3], [0.6, 0.8, 0.0]));
    assert_loops(&triangle, &[(3.0 * side, 3)], |it| 0.6 * it.x + 0.8 * it.y);
}

#[test]
fn the_corner_at_a_cap_is_on_the_true_rim() {
    let circle = PiecewiseBezier::arc(DVec3::ZERO, [DVec3::X, DVec3::Y], [0.0, 360.0]);
    let found = meet(
        placed(Surface::extrude(&[Arc::new(circle)], DVec3::Z)),
        plane([0.6, 0.0, 0.0], [1.0, 0.0, 0.0]),
    );
    assert_loops(&found, &[(5.2, 4)], |it| (it.y.abs() - 0.8).max((it.z - 0.5).abs() - 0.5));
}

#[test]
fn a_flush_face_gives_its_outline_once() {
    let floor = || plane([0.0, 0.0, -1.0], [0.0, 0.0, 1.0]);
    let found = meet(rod(DVec3::Z, 1.0, 2.0), floor());
    assert_loops(&found, &[(TAU, 0)], off_circle(1.0, -1.0));
    let found = meet(placed(Surface::cuboid(DVec3::ZERO, DVec3::splat(2.0))), floor());
    assert_loops(&found, &[(8.0, 4)], |it| it.truncate().abs().max_element() - 1.0);
}

#[test]
fn equal_surfaces_are_coincident_and_distant_ones_are_not() {
    for (radius, is_coincident) in [(1.0, true), (1.0001, false), (5.0, false)] {
        let found = meet(sphere([0.0; 3], 1.0), sphere([0.0; 3], radius));
        assert_eq!((found.curves.len(), found.points.len()), (0, 0));
        assert_eq!(found.is_coincident, is_coincident);
    }
}

#[test]
fn a_closed_curve_starts_at_its_greatest_x_and_runs_anticlockwise() {
    let found = meet(sphere([0.0; 3], 5.0), plane([0.1, 0.2, 3.0], [0.0, 0.0, -1.0]));
    for t in [0.0, 0.25, 0.6] {
        let expected = (4.0 * unit_vector(360.0 * t)).extend(3.0);
        assert!(found.curves[0].eval(t).distance(expected) < 1e-2, "{t}");
    }
    assert!(found.curves[0].eval(0.0).distance(DVec3::new(4.0, 0.0, 3.0)) < 1e-4);
}

fn height_field(z: &str) -> PlacedSurface {
    let formula = SurfaceFormula::graph(formula(z, ["x", "y"]), [[-2.0, 2.0]; 2]);
    placed(Surface::formula(formula, None))
}

#[test]
fn lines_of_tangency_and_of_inflection_run_from_border_to_border() {
    let floor = |z: f64| plane([0.0, 0.0, z], [0.0, 0.0, 1.0]);
    for (a, b, z) in
        [(rod(DVec3::X, 1.0, 4.0), floor(-1.0), -1.0), (height_field("y^3"), floor(0.0), 0.0)]
    {
        let [line] = &meet(a, b).curves[..] else { panic!() };
        for t in [0.0, 0.5, 1.0] {
            assert!(line.eval(t).distance(DVec3::new(4.0 * t - 2.0, 0.0, z)) < 1e-3);
            assert!(line.tangent(t).unwrap().distance(DVec3::X) < 1e-2);
        }
    }
}

#[test]
fn surfaces_touch_although_a_radius_was_rounded() {
    let found = meet(sphere([0.0; 3], 0.999_999_5), rod(DVec3::Z, 1.0, 4.0));
    assert_loops(&found, &[(TAU, 0)], off_circle(1.0, 0.0));
}

#[test]
fn the_axes_may_have_very_different_units() {
    for unit in ["1e7", "1e-7"] {
        let [a, b] =
            ["x^2 + y^2", "2 - x^2 - y^2"].map(|z| height_field(&format!("{unit} * ({z})")));
        let [ring] = &meet(a, b).curves[..] else { panic!() };
        assert!(samples(ring).iter().all(|it| (it.truncate().length() - 1.0).abs() < 2e-6));
        let [a, b] = ["x^2", "2 - x^2"].map(|y| graph(&format!("{unit} * ({y})"), [-2.0, 3.0]));
        let y = unit.parse().unwrap();
        let found = intersect_curves(&[a], &[b], &Default::default()).unwrap();
        assert_points(found, &[[-1.0, y, 0.0], [1.0, y, 0.0]], 1e-7);
    }
}

#[test]
fn a_search_stops_when_its_budget_is_spent() {
    let surfaces = [[torus()], [sphere([1.0; 3], 2.0)]];
    let budget = IntersectionBudget::with_remaining(50_000);
    let error = intersect_surfaces([&surfaces[0], &surfaces[1]], &budget).unwrap_err();
    assert!(error.message().contains("past the limit"));
}

fn vector(limit: f64) -> impl Strategy<Value = DVec3> {
    [-limit..limit, -limit..limit, -limit..limit].prop_map(DVec3::from)
}

fn rigid_motion(reach: f64) -> impl Strategy<Value = DAffine3> {
    (vector(3.0), vector(reach)).prop_map(|(axis, shift)| {
        DAffine3::from_rotation_translation(DQuat::from_scaled_axis(axis), shift)
    })
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn two_spheres_meet_in_a_circle(
        motion in rigid_motion(1e3), spin in rigid_motion(1e-9), radius in 0.1..1.0_f64, z in -0.9..0.9_f64,
    ) {
        let ring = (1.0 - z * z).sqrt() * radius;
        let other = sphere([0.0, 0.0, 2.0], libm::hypot(ring, 2.0 - z * radius));
        let spin = DAffine3::from_mat3(spin.matrix3);
        let found = meet(moved(motion * spin, sphere([0.0; 3], radius)), moved(motion, other));
        let off = |point| off_circle(ring, z * radius)(motion.inverse().transform_point3(point));
        assert_loops(&found, &[(TAU * ring, 0)], off);
    }

    #[test]
    fn dandelins_spheres_touch_the_plane_at_the_foci(motion in rigid_motion(5.0), tilt in 0.0..40.0) {
        // The plane touches the unit sphere from above, and so also a smaller one in the same cone.
        let normal = unit_vector(tilt).extend(0.0);
        let normal = DVec3::new(normal.y, 0.0, normal.x);
        let radius = (2.0 * normal.z - 1.0) / (2.0 * normal.z + 1.0);
        let cut = || moved(motion, plane(normal.into(), normal.into()));
        let foci = [(0.0, 1.0), (2.0 - 2.0 * radius, radius)].map(|(z, radius)| {
            let found = meet(moved(motion, sphere([0.0, 0.0, z], radius)), cut());
            assert_eq!((found.curves.len(), found.points.len()), (0, 1));
            found.points[0]
        });
        prop_assert!(foci[0].distance(motion.transform_point3(normal)) < 1e-9);
        // The sum of the distances is that between the two circles of tangency, along the cone.
        let sum = (1.0 - radius) * 3.0_f64.sqrt();
        let [ellipse] = &meet(moved(motion, cone()), cut()).curves[..] else { panic!() };
        for point in samples(ellipse) {
            prop_assert!((point.distance(foci[0]) + point.distance(foci[1]) - sum).abs() < 3e-6);
        }
    }

    #[test]
    fn closed_surfaces_meet_in_closed_curves(motion in rigid_motion(1.5), is_box: bool) {
        let size = DVec3::new(2.0, 2.0, 7.0);
        let other = if is_box { placed(Surface::cuboid(DVec3::ZERO, size)) } else { rod(DVec3::Z, 1.0, 7.0) };
        let found = meet(torus(), moved(motion, other));
        prop_assert!(!found.curves.is_empty());
        for points in found.curves.iter().map(samples) {
            prop_assert_eq!(points.first(), points.last());
            for point in points {
                let local = motion.inverse().transform_point3(point).abs();
                let across = if is_box { local.x.max(local.y) } else { local.truncate().length() };
                prop_assert!((across - 1.0).max(local.z - 3.5).abs() < 3e-6);
                prop_assert!((off_circle(2.5, 0.0)(point) - 1.5).abs() < 3e-6);
            }
        }
    }
}

fn graph(text: &str, range: [f64; 2]) -> Arc<dyn Curve> {
    Arc::new(FormulaCurve::graph(formula(text, ["x"]), range))
}

fn polyline(points: &[[f64; 3]]) -> Arc<dyn Curve> {
    Arc::new(PiecewiseBezier::new(&Vec::from_iter(points.iter().map(|&it| it.into())), 1).unwrap())
}

fn circle(x: f64, radius: f64) -> Arc<dyn Curve> {
    let axes = [DVec3::X * radius, DVec3::Y * radius];
    Arc::new(PiecewiseBezier::arc(DVec3::X * x, axes, [0.0, 360.0]))
}

#[track_caller]
fn assert_points(found: CurveIntersection, expected: &[[f64; 3]], tolerance: f64) {
    let CurveIntersection::Points(found) = found else { panic!("an overlap") };
    let is_near = |(a, b): (&DVec3, &[f64; 3])| a.distance(DVec3::from(*b)) <= tolerance;
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(is_near), "{found:?}");
}

#[test]
fn curves_meet_where_they_cross_or_touch() {
    let axis = || polyline(&[[-7.0, 0.0, 0.0], [7.0, 0.0, 0.0]]);
    let on_axis = |xs: &[f64]| Vec::from_iter(xs.iter().map(|&x| [x, 0.0, 0.0]));
    for (a, b, expected) in [
        (circle(0.0, 5.0), circle(6.0, 5.0), vec![[3.0, 4.0, 0.0], [3.0, -4.0, 0.0]]),
        (circle(0.0, 1.0), circle(3.0, 2.0), on_axis(&[1.0])),
        (circle(0.0, 1.0), circle(0.1, 0.9), on_axis(&[1.0])),
        (circle(0.0, 1.0), circle(0.0, 1.001), vec![]),
        (circle(0.0, 1.0), axis(), on_axis(&[1.0, -1.0])),
        (circle(0.0, 5.0), polyline(&[[7.0, 1.0, 0.0], [-5.0, 10.0, 0.0]]), vec![[3.0, 4.0, 0.0]]),
        (axis(), graph("sin(x)", [-4.0, 4.0]), on_axis(&[-PI, 0.0, PI])),
        (graph("1 + cos(x)", [-4.0, 4.0]), axis(), on_axis(&[-PI, PI])),
        (graph("tan(x)", [-2.0, 4.0]), axis(), on_axis(&[0.0, PI])),
        (graph("abs(x - 0.3)", [-2.0, 4.0]), axis(), on_axis(&[0.3])),
        (graph("x^2 - 1e-4", [-2.0, 3.0]), axis(), on_axis(&[-0.01, 0.01])),
        (graph("sqrt(x) - 0.5", [-2.0, 3.0]), axis(), on_axis(&[0.25])),
        (axis(), polyline(&[[1.0, 1.0, 0.0], [2.0, 0.0, 0.0], [3.0, 1.0, 0.0]]), on_axis(&[2.0])),
        (axis(), polyline(&[[7.0, 0.0, 0.0], [9.0, 0.0, 0.0]]), on_axis(&[7.0])),
        (axis(), polyline(&[[1.0, 1.0, 0.01], [1.0, -1.0, 0.01]]), vec![]),
    ] {
        assert_points(intersect_curves(&[a], &[b], &Default::default()).unwrap(), &expected, 1e-12);
    }
    let found = intersect_curves(&[circle(0.0, 1.0)], &[circle(0.0, 1.0)], &Default::default());
    assert_eq!(found.unwrap(), CurveIntersection::Overlap);
}

#[test]
fn a_curve_meets_a_surface_where_it_pierces_or_touches_it() {
    let along_x = |y: f64, z: f64| polyline(&[[9.0, y, z], [-9.0, y, z]]);
    let vertical = || polyline(&[[0.0, 0.0, -9.0], [0.0, 0.0, 9.0]]);
    let cube = placed(Surface::cuboid(DVec3::ZERO, DVec3::splat(2.0)));
    for (curve, surface, expected) in [
        (along_x(0.0, 3.0), sphere([0.0; 3], 5.0), vec![[4.0, 0.0, 3.0], [-4.0, 0.0, 3.0]]),
        (along_x(3.0, 4.0), sphere([0.0; 3], 5.0), vec![[0.0, 3.0, 4.0]]),
        (along_x(0.0, 1.5), torus(), vec![[2.5, 0.0, 1.5], [-2.5, 0.0, 1.5]]),
        (vertical(), sphere([0.0; 3], 5.0), vec![[0.0, 0.0, -5.0], [0.0, 0.0, 5.0]]),
        (vertical(), cone(), vec![[0.0, 0.0, -2.0], [0.0, 0.0, 2.0]]),
        (vertical(), cube, vec![[0.0, 0.0, -1.0], [0.0, 0.0, 1.0]]),
        (vertical(), torus(), vec![]),
    ] {
        let found = intersect_curves_with_surfaces(&[curve], &[surface], &Default::default());
        assert_points(found.unwrap(), &expected, 1e-9);
    }
}

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::{DMat4, DVec2, DVec3, DVec4};
use proptest::prelude::*;

use super::*;
use crate::base::testing::seeded;
use crate::base::{Bounds, Rect};
use crate::geometry::camera::Projector;
use crate::geometry::curve::testing::{points, runge_points};
use crate::geometry::curve::{Curve, Knots, Lagrange, Newton};
use crate::geometry::expr::FormulaCurve;
use crate::geometry::expr::testing::formula;

type Polylines = Vec<Vec<DVec3>>;

/// A projector that shows the square of the given centre and half size on an 800 × 800 px page.
fn orthographic(center: [f64; 2], half_size: f64) -> Projector {
    let shift = DMat4::from_translation(-DVec2::from(center).extend(0.0));
    let matrix = DMat4::from_scale(DVec3::splat(400.0 / half_size)) * shift;
    let region = Rect::new(DVec2::splat(-400.0), DVec2::splat(400.0));
    Projector { matrix, region, tolerance: 0.1, measures_depth: false }
}

/// Looks along y from (1, 0, `height`), which is on the unit circle or just above it.
fn eye_on_circle(height: f64) -> Projector {
    let view = DMat4::from_cols(400.0 * DVec4::X, DVec4::W, 400.0 * DVec4::Y, DVec4::Z);
    let matrix = view * DMat4::from_translation(-DVec3::new(1.0, 0.0, height));
    Projector { matrix, ..orthographic([0.0; 2], 1.0) }
}

fn graph(y: &str, range: [f64; 2]) -> FormulaCurve {
    FormulaCurve::graph(formula(y, ["x"]), range)
}

fn plot(y: &str, half_size: f64) -> Polylines {
    sample_formula(
        &graph(y, [-half_size, 1.01 * half_size]),
        &orthographic([0.0; 2], 1.1 * half_size),
    )
    .into_polylines()
}

fn square(half_size: f64) -> Rect {
    Rect::new(DVec2::splat(-half_size), DVec2::splat(half_size))
}

fn zeros(f: &str, half_size: f64) -> Polylines {
    sample_implicit(
        &formula(f, ["x", "y"]),
        square(half_size),
        &orthographic([0.0; 2], 1.1 * half_size),
    )
    .into_polylines()
}

fn extent(lines: &Polylines) -> Bounds {
    lines.iter().flatten().copied().collect()
}

fn count(lines: &Polylines) -> usize {
    lines.iter().map(Vec::len).sum()
}

fn length(lines: &Polylines) -> f64 {
    lines.iter().flat_map(|line| line.array_windows()).map(|&[a, b]| a.distance(b)).sum()
}

fn is_closed(line: &[DVec3]) -> bool {
    line.first() == line.last()
}

fn unit_circle(angle: f64) -> DVec3 {
    DVec3::new(libm::cos(angle), libm::sin(angle), 0.0)
}

/// Checks that `lines` pass within tolerance of the visible ones among 501 points of `exact`.
#[track_caller]
fn assert_within_tolerance(
    lines: &Polylines,
    projector: &Projector,
    exact: impl Fn(f64) -> DVec3,
    [a, b]: [f64; 2],
) {
    let segments = lines.iter().flat_map(|line| line.array_windows());
    let segments: Vec<_> =
        segments.filter_map(|&[a, b]| projector.project(a).zip(projector.project(b))).collect();
    let points =
        (0..=500).filter_map(|i| projector.project(exact(a + (b - a) * f64::from(i) / 500.0)));
    let visible: Vec<DVec3> =
        points.filter(|point| projector.region.contains(point.truncate())).collect();
    assert!(!visible.is_empty());
    for point in visible {
        let distances = segments.iter().map(|&(a, b)| projector.distance_to_chord(point, a, b));
        let distance = distances.fold(f64::INFINITY, f64::min);
        assert!(distance <= projector.tolerance, "{point} is {distance} pixels off");
    }
}

#[test]
fn an_oscillating_polynomial_is_within_tolerance_where_visible() {
    let xs = (-30..=30).map(|i| f64::from(i) / 30.0);
    let points: Vec<DVec3> = xs.map(|x| DVec3::new(x, 1.0 / (1.0 + 25.0 * x * x), 0.0)).collect();
    let (curve, projector) =
        (Lagrange::new(&points, &Knots::X).unwrap(), orthographic([0.0; 2], 1.2));
    let lines = sample_smooth(&curve, &projector).into_polylines();
    assert!(lines.len() == 1 && count(&lines) < 2000);
    assert_within_tolerance(&lines, &projector, |t| curve.eval(t), [-1.0, 1.0]);
    assert_within_tolerance(&lines, &projector, |i| points[i as usize], [0.0, 60.0]);
}

#[test]
fn bounds_of_runges_polynomial_include_its_overshoot() {
    let bounds =
        extent(&sample_smooth_for_bounds(&Lagrange::new(&runge_points(), &Knots::X).unwrap()));
    assert!((bounds.max.y - 1.959).abs() < 1e-3 && bounds.size().x == 2.0, "{bounds:?}");
}

#[test]
fn sample_count_depends_only_on_the_visible_part() {
    let coordinates = ["cos(t)", "sin(t)", "0"].map(|text| formula(text, ["t"]));
    let curve = FormulaCurve { coordinates, range: [-1.0, TAU - 1.0] };
    let implicit = formula("x^2 + y^2 - 1", ["x", "y"]);
    for (projector, angles) in [
        (orthographic([0.0; 2], 1.1), [0.0, TAU]),
        (orthographic(unit_circle(2.0).truncate().into(), 1e-6), [2.0 - 2e-6, 2.0 + 2e-6]),
        (eye_on_circle(0.01), [0.0, PI]),
        (eye_on_circle(0.0), [0.01, PI]),
    ] {
        for lines in [
            sample_smooth(&curve, &projector).into_polylines(),
            sample_formula(&curve, &projector).into_polylines(),
            sample_implicit(&implicit, square(2.0), &projector).into_polylines(),
        ] {
            assert!(count(&lines) < 1000, "{} points for {angles:?}", count(&lines));
            assert_within_tolerance(&lines, &projector, unit_circle, angles);
        }
    }
}

#[test]
fn a_narrow_peak_is_found() {
    for y in ["exp(-((x - 0.3) * 1e7)^2)", "max(0, 1 - 1e4 * abs(x + 0.7))", "1 / (1 + 1e12 * x^2)"]
    {
        for lines in [plot(y, 2.0), sample_formula_for_bounds(&graph(y, [-2.0, 2.1]))] {
            assert!(lines.len() == 1 && (extent(&lines).max.y - 1.0).abs() < 1e-3, "{y}");
        }
    }
}

#[test]
fn only_poles_jumps_and_undefined_intervals_break_the_line() {
    for (y, pieces) in [
        ("tan(x)", 3),
        ("1/x", 2),
        ("1/(x - 1)^2", 2),
        ("1/(x^2 - 2*x + 1)", 2),
        ("ln(abs(x - 1))", 2),
        ("floor(x)", 8),
        ("sign(x)", 2),
        ("x % 2", 4),
        ("sqrt(x^2 - 1)", 2),
        ("sqrt(-1 - x^2)", 0),
        ("abs(x)", 1),
        ("cbrt(x)", 1),
        ("if(x < 1, x^2, x)", 1),
        ("sin(x) / x", 1),
        ("(x^3 - 1) / (x - 1)", 1),
        ("x * sin(1/x)", 1),
        ("exp(x^7)", 1),
    ] {
        let lines = plot(y, 3.5);
        assert!(
            lines.len() == pieces && count(&lines) < 3000,
            "{y}: {} in {}",
            count(&lines),
            lines.len()
        );
    }
}

#[test]
fn a_line_runs_to_the_edge_of_its_domain_or_of_the_page() {
    let arch = extent(&plot("sqrt(2 - x^2)", 2.0));
    assert!(arch.min.y < 1e-4 && (arch.size().x - 8_f64.sqrt()).abs() < 1e-6);
    assert!(extent(&plot("ln(x)", 30.0)).min.y < -33.0);
    let branches = plot("tan(x)", 3.0);
    assert!(branches[1][0].y < -3.3 && branches[0].last().unwrap().y > 3.3);
}

#[test]
fn rounding_errors_near_a_removable_singularity_are_not_drawn() {
    for y in ["(1 - cos(x)) / x^2", "3 * (x - sin(x)) / x^3", "(exp(x) - 1 - x) / x^2"] {
        let lines = plot(y, 1.0);
        let bounds = extent(&lines);
        assert!(lines.len() == 1 && bounds.min.y > 0.36 && bounds.max.y < 0.73, "{y}: {bounds:?}");
    }
}

#[test]
fn infinite_oscillation_takes_few_points_and_keeps_its_amplitude() {
    let (curve, projector) = (graph("sin(1/x)", [-1.0, 1.0]), orthographic([0.0; 2], 1.1));
    let mut lines = sample_formula(&curve, &projector).into_polylines();
    assert!(count(&lines) < 5000, "{}", count(&lines));
    assert_within_tolerance(&lines, &projector, |x| curve.eval(x), [-0.01, 0.1]);
    lines.iter_mut().for_each(|line| line.retain(|point| point.x.abs() < 1e-3));
    assert!((extent(&lines).size().y - 2.0).abs() < 1e-3);
}

#[test]
fn infinite_detail_stays_within_the_budget() {
    assert!((1000..1 << 20).contains(&count(&plot("tan(1/x)", 1.0))));
    let coarse = sample_implicit_for_bounds(&formula("sin(1 / (x*y))", ["x", "y"]), square(1.0));
    assert!((1000..1 << 17).contains(&count(&coarse)));
}

#[test]
fn sampling_for_bounds_trims_only_poles() {
    let heights = |y, range| {
        let Bounds { min, max } = extent(&sample_formula_for_bounds(&graph(y, range)));
        [min.y, max.y]
    };
    for (y, range) in
        [("tan(x)", [-5.0, 5.0]), ("tan(x)", [-FRAC_PI_2, FRAC_PI_2]), ("1/x", [-5.0, 5.0])]
    {
        let [low, high] = heights(y, range);
        assert!((3.0..20.0).contains(&-low) && (3.0..20.0).contains(&high), "{y}: {low} {high}");
    }
    for y in ["1/x^2", "(x^2 - 1) / (x^2 - 2*x + 1)", "1/(1 - cos(x))"] {
        assert!((5.0..200.0).contains(&heights(y, [-4.0, 4.0])[1]), "{y}");
    }
    assert!((-5.0..-1.0).contains(&heights("ln(x)", [0.0, 5.0])[0]));
    assert_eq!(heights("exp(-1e6 * x)", [0.0, 1.0]), [0.0, 1.0]);
    assert_eq!(heights("2^x", [0.0, 100.0]), [1.0, libm::exp2(100.0)]);
    assert_eq!(heights("if(x < 0.99, x, 100)", [0.0, 1.0]), [0.0, 100.0]);
    assert!((heights("sin(x) / x", [-100.0, 100.0])[1] - 1.0).abs() < 1e-4);
    assert!((heights("1/x + 99 * exp(-1e8 * (x - 1)^2)", [0.0, 5.0])[1] - 100.0).abs() < 0.02);

    let coordinates = ["sec(t)", "tan(t)", "0"].map(|text| formula(text, ["t"]));
    let hyperbola = sample_formula_for_bounds(&FormulaCurve { coordinates, range: [0.0, TAU] });
    assert!((6.0..40.0).contains(&extent(&hyperbola).size().max_element()));
}

#[test]
fn loops_close_however_small_or_near_the_border() {
    for (f, loops) in [
        ("x^2 + y^2 - 1", 1),
        ("x^2 + y^2 - 4", 1),
        ("abs(x) + abs(y) - 1", 1),
        ("max(abs(x), abs(y)) - 1", 1),
        ("(x^2 + y^2 - 1) * ((x - 0.3)^2 + (y - 0.1)^2 - 1e-8)", 2),
        ("(x^2 + y^2 - 1) * (x^2 + y^2 - 1.01)", 2),
        ("(x^2 + y^2 - 1)^3 - x^2 * y^3", 1),
        ("(x^2 + y^2 - 1)^2", 1),
        ("x^2 + y^2 + 1", 0),
        ("0 * x", 0),
    ] {
        let lines = zeros(f, 2.0);
        assert!(
            lines.len() == loops && lines.iter().all(|line| is_closed(line)),
            "{f}: {}",
            lines.len()
        );
    }
}

#[test]
fn branches_meet_at_a_crossing() {
    for (f, expected) in [
        ("x * y", 8.0),
        ("x^2 - y^2", 8.0 * 2_f64.sqrt()),
        ("(x^2 + y^2)^2 - x^2 + y^2", 5.244115),
        ("sin(pi * (x + 0.5)) * sin(pi * (y + 0.5))", 32.0),
    ] {
        let found = length(&zeros(f, 2.0));
        assert!((found - expected).abs() < 2e-3, "{f}: {found}");
    }
}

#[test]
fn a_sign_change_at_a_pole_or_jump_is_not_a_zero() {
    for (f, pieces) in [
        ("y - tan(x)", 3),
        ("y - 1/x", 2),
        ("y - floor(x) - 0.5", 8),
        ("1 / (x^2 + y^2 - 1)", 0),
        ("y - sqrt(x)", 1),
        ("y - sin(x) / x", 1),
    ] {
        assert_eq!(zeros(f, 3.9).len(), pieces, "{f}");
    }
    assert!(extent(&zeros("y - 1/x", 50.0)).max.y > 49.9);
}

#[test]
fn implicit_bounds_match_the_curve() {
    for half_size in [2.0, 1000.0] {
        let ellipse =
            sample_implicit_for_bounds(&formula("x^2 + 4*y^2 - 1", ["x", "y"]), square(half_size));
        assert!(extent(&ellipse).size().abs_diff_eq(DVec3::new(2.0, 1.0, 0.0), 1e-3));
    }
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn interpolants_are_within_tolerance(points in points(2..16)) {
        let (curve, projector) = (Newton::new(&points, &Knots::Uniform).unwrap(), orthographic([0.0; 2], 11.0));
        let range = curve.domain().into_inner().into();
        assert_within_tolerance(&sample_smooth(&curve, &projector).into_polylines(), &projector, |t| curve.eval(t), range);
    }

    #[test]
    fn a_graph_and_its_equation_are_within_tolerance(a in 0.1..9.0, b in -2.0..2.0) {
        let y = format!("sin({a} * x) + {b} * abs(x - 0.3) / (1 + x^2)");
        let (curve, projector) = (graph(&y, [-4.0, 4.0]), orthographic([0.0; 2], 4.4));
        for lines in [sample_formula(&curve, &projector).into_polylines(), zeros(&format!("{y} - y"), 4.0)] {
            assert_eq!(lines.len(), 1);
            assert_within_tolerance(&lines, &projector, |x| curve.eval(x), curve.range);
        }
    }
}

#[test]
fn a_branch_ends_at_an_undefined_interval_but_not_at_a_pole_or_jump() {
    let ends = |y| {
        let sampling = sample_formula(&graph(y, [-2.0, 2.0]), &orthographic([0.0; 2], 3.0));
        sampling.branches.iter().map(|branch| branch.is_terminal).collect::<Vec<_>>()
    };
    assert_eq!(ends("sqrt(x^2 - 1)"), [[true; 2]; 2]);
    for y in ["1 / x", "x / abs(x)", "floor(x / 3)"] {
        assert_eq!(ends(y), [[true, false], [false, true]], "{y}");
    }
}

#[test]
fn poles_jumps_and_dense_oscillations_fit_in_the_budget() {
    let projector = orthographic([0.0; 2], 5.0);
    for y in ["tan(5 * x)", "floor(9 * x)", "sin(1 / x)", "sin(1000 * x)"] {
        assert!(!sample_formula(&graph(y, [-4.0, 4.0]), &projector).is_undersampled, "{y}");
    }
    for f in ["x^2 - y^2", "y - tan(x)", "sin(x * y)"] {
        let sampling = sample_implicit(&formula(f, ["x", "y"]), square(4.0), &projector);
        assert!(!sampling.is_undersampled, "{f}");
    }
}

//! Worked values for `kampyle::curve`.

use std::ops::RangeInclusive;

use kampyle::curve::{
    BSpline, Bezier, Continuity, Curve, EndTangents, Hermite, Knots, Lagrange, Newton,
    PiecewiseBezier, SplineEnds, Tangents,
};
use kampyle::{DVec3, Diagnostic, Error};

fn plane(points: &[[i32; 2]]) -> Vec<DVec3> {
    points.iter().map(|&[x, y]| DVec3::new(x.into(), y.into(), 0.0)).collect()
}

#[track_caller]
fn assert_near(found: &[DVec3], expected: &[[f64; 2]]) {
    let is_near = |(a, &[x, y]): (&DVec3, &[f64; 2])| a.abs_diff_eq(DVec3::new(x, y, 0.0), 1e-9);
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(is_near), "{found:?}");
}

/// The parabola (4t, 4t(1 - t)).
fn arch() -> Bezier {
    Bezier::new(&plane(&[[0, 0], [2, 2], [4, 0]])).unwrap()
}

/// The parabola (t, t²), implemented outside the crate with only the required methods.
#[derive(Debug)]
struct Parabola;

impl Curve for Parabola {
    fn domain(&self) -> RangeInclusive<f64> {
        -1.0..=2.0
    }

    fn derivative(&self, t: f64, order: usize) -> DVec3 {
        let derivatives = [[t, t * t, 0.0], [1.0, 2.0 * t, 0.0], [0.0, 2.0, 0.0]];
        derivatives.get(order).map_or(DVec3::ZERO, |&it| it.into())
    }
}

#[test]
fn an_outside_curve_gets_the_provided_methods() {
    let curve: &dyn Curve = &Parabola;
    assert_near(&[curve.eval(1.5)], &[[1.5, 2.25]]);
    assert_near(&[curve.tangent(0.375).unwrap()], &[[0.8, 0.6]]);
    assert_near(&[curve.curvature(0.0).unwrap()], &[[0.0, 2.0]]);
    assert_eq!(curve.breakpoints(), [-1.0, 2.0]);
    assert_eq!(curve.check_parameter(2.0 + 1e-15), Ok(2.0));
    assert!(curve.check_parameter(2.1).is_err());
}

#[test]
fn bezier() {
    let curve = arch();
    assert_eq!((curve.degree(), curve.domain(), curve.weights()), (2, 0.0..=1.0, vec![1.0; 3]));
    assert_near(&[curve.eval(0.25), curve.eval_bernstein(0.25)], &[[1.0, 0.75]; 2]);
    assert_near(
        &[1, 2, 3].map(|k| curve.derivative(0.25, k)),
        &[[4.0, 2.0], [0.0, -8.0], [0.0; 2]],
    );
    assert_near(&[curve.eval(2.0)], &[[8.0, -8.0]]);

    let levels = [curve.control_points(), plane(&[[1, 1], [3, 1]]), plane(&[[2, 1]])];
    assert_eq!(curve.levels(0.5), levels);
    let (left, right) = curve.split(0.5);
    assert_eq!(left.control_points(), plane(&[[0, 0], [1, 1], [2, 1]]));
    assert_eq!(right.control_points(), plane(&[[2, 1], [3, 1], [4, 0]]));
    assert_eq!(right.domain(), 0.0..=1.0);
    assert_eq!(curve.hodograph().control_points(), plane(&[[4, 4], [4, -4]]));
    let cubic = [[0.0, 0.0], [4.0 / 3.0, 4.0 / 3.0], [8.0 / 3.0, 4.0 / 3.0], [4.0, 0.0]];
    assert_near(&curve.elevate().control_points(), &cubic);

    let rational = arch().with_weights(&[1.0, 3.0, 1.0]).unwrap();
    assert_eq!(rational.weights(), [1.0, 3.0, 1.0]);
    assert_near(&[rational.eval(0.5)], &[[2.0, 1.5]]);
    let slow = arch().with_domain(2.0..=6.0).unwrap();
    assert_near(&[slow.eval(3.0), slow.derivative(3.0, 1)], &[[1.0, 0.75], [1.0, 0.5]]);
}

#[test]
fn blend_and_continuity() {
    let line = Bezier::new(&plane(&[[8, 0], [9, 0]])).unwrap();
    let blend = Bezier::blend(&arch(), &line, [1, 0], 0.0..=2.0).unwrap();
    assert_near(&blend.control_points(), &[[4.0, 0.0], [8.0, -4.0], [8.0, 0.0]]);

    let orders = |a: &dyn Curve, b: &dyn Curve| {
        Continuity::between(a, b).map(|join| (join.parametric, join.geometric))
    };
    assert_eq!(orders(&arch(), &blend), Some((1, 1)));
    assert_eq!(orders(&blend, &line), Some((0, 0)));
    assert_eq!(orders(&arch(), &line), None);
    for (t, expected) in [(0.5, (2, 2)), (0.25, (0, 2))] {
        let (left, right) = arch().split(t);
        assert_eq!(orders(&left, &right), Some(expected));
    }
}

#[test]
fn bspline() {
    let square = plane(&[[0, 0], [0, 2], [2, 2], [2, 0]]);
    let curve = BSpline::new(&square, 2).unwrap();
    assert_eq!((curve.degree(), curve.control_points()), (2, square.clone()));
    assert_eq!(curve.knots(), [0.0, 0.0, 0.0, 0.5, 1.0, 1.0, 1.0]);
    assert_eq!(curve.breakpoints(), [0.0, 0.5, 1.0]);
    let de_boor = [[0.0, 0.0], [0.0, 2.0], [2.0, 2.0], [0.0, 1.0], [0.5, 2.0], [0.25, 1.5]];
    assert_near(&curve.levels(0.25).concat(), &de_boor);

    let refined = plane(&[[0, 0], [0, 2], [1, 2], [2, 2], [2, 0]]);
    assert_eq!(curve.insert_knot(0.5).unwrap().control_points(), refined);
    assert_eq!(curve.to_bezier().control_points(), refined);

    let uneven = curve.clone().with_knots(&[0.0, 0.0, 0.0, 1.0, 4.0, 4.0, 4.0]).unwrap();
    let rational = curve.with_weights(&[1.0, 3.0, 1.0, 1.0]).unwrap();
    assert_eq!(rational.weights(), [1.0, 3.0, 1.0, 1.0]);
    assert_near(&[uneven.eval(1.0), rational.eval(0.5)], &[[0.5, 2.0]; 2]);

    let closed = BSpline::closed(&square, 2).unwrap();
    assert_eq!(closed.control_points(), [&square[..], &square[..2]].concat());
    assert_near(&[0.0, 0.25, 1.0].map(|t| closed.eval(t)), &[[0.0, 1.0], [1.0, 2.0], [0.0, 1.0]]);
}

#[test]
fn piecewise_bezier() {
    let points = plane(&[[0, 0], [2, 2], [4, 0], [5, 4], [6, 0]]);
    let curve = PiecewiseBezier::new(&points, 2).unwrap();
    assert_eq!((curve.degree(), curve.control_points()), (2, points.clone()));
    assert_eq!(curve.breakpoints(), [0.0, 1.0, 2.0]);
    // A breakpoint belongs to the piece that starts there.
    assert_near(&[curve.derivative(1.0, 1)], &[[2.0, 8.0]]);
    let piece = curve.piece_at(1.5);
    assert_eq!((piece.domain(), &piece.control_points()[..]), (1.0..=2.0, &points[2..]));
    assert_eq!(curve.clone().with_domain(2.0..=6.0).unwrap().breakpoints(), [2.0, 4.0, 6.0]);

    let weights = [1.0, 3.0, 1.0, 1.0, 1.0];
    let rational = curve.with_weights(&weights).unwrap();
    assert_eq!(rational.weights(), weights);
    assert_near(&[rational.eval(0.5)], &[[2.0, 1.5]]);
    assert_eq!(PiecewiseBezier::from(arch()).piece_at(0.5), arch());
}

#[test]
fn knots() {
    // The chords are 25 and 100 long.
    let points = plane(&[[1, 0], [16, 20], [76, 100]]);
    assert_eq!(Knots::default(), Knots::Uniform);
    for (knots, expected) in [
        (Knots::Uniform, [0.0, 1.0, 2.0]),
        (Knots::Chord, [0.0, 25.0, 125.0]),
        (Knots::Centripetal, [0.0, 5.0, 15.0]),
        (Knots::X, [1.0, 16.0, 76.0]),
        (Knots::Explicit(vec![2.0, 3.0, 7.0]), [2.0, 3.0, 7.0]),
    ] {
        let curve = Hermite::new(&points, &knots, &Tangents::Bessel).unwrap();
        assert_eq!((curve.points(), &curve.breakpoints()[..]), (&points[..], &expected[..]));
    }
}

#[test]
fn hermite_tangents() {
    let parabola = plane(&[[0, 0], [1, 1], [3, 9]]);
    let curve = |tangents| Hermite::new(&parabola, &Knots::X, &tangents).unwrap();
    let exact = [[1.0, 0.0], [1.0, 2.0], [1.0, 6.0]];
    assert_near(curve(Tangents::Bessel).tangents(), &exact);
    assert_near(curve(Tangents::CatmullRom).tangents(), &exact);
    assert_near(curve(Tangents::Fmill).tangents(), &[exact[0], [3.0, 9.0], exact[2]]);

    let given = curve(Tangents::Given(plane(&[[3, 0], [0, 3], [3, 3]])));
    assert_near(&given.to_bezier().control_points()[..3], &[[0.0, 0.0], [1.0, 0.0], [1.0, 0.0]]);
    for (ends, [first, last]) in [
        (EndTangents::Bessel, [exact[0], exact[2]]),
        (EndTangents::Chord, [[1.0, 1.0], [1.0, 4.0]]),
        (EndTangents::Given([DVec3::X, DVec3::Y]), [[1.0, 0.0], [0.0, 1.0]]),
    ] {
        let curve = given.clone().with_end_tangents(ends).unwrap();
        assert_near(curve.tangents(), &[first, [0.0, 3.0], last]);
    }

    // Akima's rule stays level to the end of a level run.
    let ramp = plane(&[[0, 0], [1, 0], [2, 0], [3, 1], [4, 3]]);
    let akima = Hermite::new(&ramp, &Knots::Uniform, &Tangents::Akima).unwrap();
    assert_near(&akima.tangents()[2..3], &[[1.0, 0.0]]);
}

#[test]
fn spline_ends() {
    let cubic = plane(&[[0, 0], [1, 1], [2, 8], [3, 27]]);
    let spline = |ends| Hermite::spline(&cubic, &Knots::Uniform, ends).unwrap();
    let at_ends = |ends, order| [0.0, 3.0].map(|t| spline(ends).derivative(t, order));
    assert_near(&at_ends(SplineEnds::Natural, 2), &[[0.0; 2]; 2]);
    let clamped = SplineEnds::Clamped(EndTangents::Given([DVec3::X, DVec3::Y]));
    assert_near(&at_ends(clamped, 1), &[[1.0, 0.0], [0.0, 1.0]]);
    assert_near(&[spline(SplineEnds::NotAKnot).eval(0.5)], &[[0.5, 0.125]]);
    for (ends, sign) in [(SplineEnds::Cyclic, 1.0), (SplineEnds::Anticyclic, -1.0)] {
        for [start, end] in [1, 2].map(|order| at_ends(ends, order)) {
            assert_near(&[start - sign * end], &[[0.0; 2]]);
        }
    }
}

#[test]
fn interpolating_polynomials() {
    let points = plane(&[[3, 9], [0, 0], [1, 1]]);
    let sorted = (&plane(&[[0, 0], [1, 1], [3, 9]])[..], &[0.0, 1.0, 3.0][..]);
    let lagrange = Lagrange::new(&points, &Knots::X).unwrap();
    let newton = Newton::new(&points, &Knots::X).unwrap();
    assert_eq!((lagrange.points(), lagrange.knots()), sorted);
    assert_eq!((newton.points(), newton.knots()), sorted);
    for curve in [&lagrange as &dyn Curve, &newton] {
        assert_eq!(curve.domain(), 0.0..=3.0);
        assert_near(&[curve.eval(2.0), curve.derivative(2.0, 1)], &[[2.0, 4.0], [1.0, 4.0]]);
    }
}

#[test]
fn bad_input_is_an_error_with_a_remedy() {
    assert!(arch().with_weights(&[1.0, 0.0, 1.0]).is_err());
    assert!(BSpline::new(&arch().control_points(), 3).is_err());
    let error = Bezier::new(&[DVec3::ZERO]).unwrap_err();
    assert!(!error.message().is_empty() && !error.help().is_empty());
    assert!(error.to_string().contains(error.message()));
    let diagnostic = Diagnostic::from(error.clone());
    assert_eq!((diagnostic.message(), diagnostic.help()), (error.message(), Some(error.help())));
    assert_eq!(Error::from(error).diagnostics(), [diagnostic]);
}

//! The tangents of a C² cubic spline, as the solution of a tridiagonal linear system.

use glam::DVec3;

use super::error::CurveError;
use super::tangents::{EndTangents, Tangents, slope};

/// The end conditions of a cubic spline. Together with C² continuity they determine the curve.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum SplineEnds {
    /// The second derivative is zero at both ends.
    Natural,
    /// The first derivative is specified at both ends.
    Clamped(EndTangents),
    /// The first two pieces are one cubic, and so are the last two.
    NotAKnot,
    /// First and second derivatives are equal at the two ends. The end points need not coincide.
    Cyclic,
    /// First and second derivatives are opposite at the two ends.
    Anticyclic,
}

/// One equation of the system: the coefficients of the previous, current and next tangents, and the
/// right-hand side.
type TridiagonalRow = ([f64; 3], DVec3);

impl SplineEnds {
    /// The spline's derivative at each point.
    pub(super) fn solve(self, points: &[DVec3], knots: &[f64]) -> Result<Vec<DVec3>, CurveError> {
        let last = points.len() - 1;
        let knot_step = |piece: usize| knots[piece + 1] - knots[piece];
        let slope = |piece: usize| slope(points, knots, piece);
        // The equation that makes the second derivative at the end of piece `a` equal to `sign`
        // times that at the start of piece `b`.
        let join = |a: usize, b: usize, sign: f64| -> TridiagonalRow {
            let coefficients =
                [sign * knot_step(b), 2.0 * (knot_step(a) + knot_step(b)), knot_step(a)];
            (coefficients, 3.0 * (sign * knot_step(b) * slope(a) + knot_step(a) * slope(b)))
        };
        let inner = |point: usize| join(point - 1, point, 1.0);
        let with_ends = |first: TridiagonalRow,
                         end: TridiagonalRow,
                         inner: &dyn Fn(usize) -> TridiagonalRow| {
            solve_tridiagonal([first].into_iter().chain((1..last).map(inner)).chain([end]))
        };
        let fixed = |tangent: DVec3| ([0.0, 1.0, 0.0], tangent);

        Ok(match self {
            Self::Natural => {
                let first = ([0.0, 2.0, 1.0], 3.0 * slope(0));
                with_ends(first, ([1.0, 2.0, 0.0], 3.0 * slope(last - 1)), &inner)
            }
            Self::Clamped(ends) => {
                let [first, end] = ends.compute(points, knots)?.map(fixed);
                with_ends(first, end, &inner)
            }
            // Too few points to determine a cubic, so use the parabola or line through them.
            Self::NotAKnot if last < 3 => Tangents::Bessel.compute(points, knots)?,
            Self::NotAKnot => {
                let row = |outer: usize, next: usize| {
                    let (a, b) = (knot_step(outer), knot_step(next));
                    let rhs =
                        ((3.0 * a + 2.0 * b) * b * slope(outer) + a * a * slope(next)) / (a + b);
                    ([a + b, b, a + b], rhs)
                };
                with_ends(row(0, 1), row(last - 1, last - 2), &inner)
            }
            Self::Cyclic | Self::Anticyclic => {
                // The cyclic system is not tridiagonal, so use superposition. All tangents are
                // linear in the first one: solve with it set to zero, solve for the response to a
                // unit change in it, and then get its value from the equation that joins the end to
                // the start.
                let sign = if self == Self::Cyclic { 1.0 } else { -1.0 };
                let base = with_ends(fixed(DVec3::ZERO), fixed(DVec3::ZERO), &inner);
                let homogeneous = |point: usize| (inner(point).0, DVec3::ZERO);
                let response =
                    with_ends(fixed(DVec3::ONE), fixed(DVec3::splat(sign)), &homogeneous);
                let ([before, at, after], rhs) = join(last - 1, 0, sign);
                let apply = |m: &[DVec3]| before * m[last - 1] + at * m[0] + after * m[1];
                let first = (rhs - apply(&base)) / apply(&response);
                base.iter().zip(response).map(|(base, response)| base + first * response).collect()
            }
        })
    }
}

/// Solves a tridiagonal system by the Thomas algorithm. The first row's sub-diagonal coefficient
/// and the last row's super-diagonal coefficient are ignored.
fn solve_tridiagonal(rows: impl Iterator<Item = TridiagonalRow>) -> Vec<DVec3> {
    let mut previous = (0.0, DVec3::ZERO);
    let eliminate = |([before, at, after], rhs): TridiagonalRow| {
        let pivot = at - before * previous.0;
        previous = (after / pivot, (rhs - before * previous.1) / pivot);
        previous
    };
    let (coefficients, mut solution): (Vec<f64>, Vec<DVec3>) = rows.map(eliminate).unzip();
    for index in (1..solution.len()).rev() {
        solution[index - 1] = solution[index - 1] - coefficients[index - 1] * solution[index];
    }
    solution
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::SplineEnds::*;
    use super::*;
    use crate::base::testing::seeded;
    use crate::geometry::curve::testing::{
        assert_near, assert_near_6_decimals, plane_points, point, points, runge_points,
    };
    use crate::geometry::curve::{Curve, Hermite, Knots};

    #[test]
    fn worked_values() {
        let spline =
            |points, ends| Hermite::spline(&plane_points(points), &Knots::Uniform, ends).unwrap();
        let wave = [[0, 0], [1, 1], [2, -1], [3, 0]];
        let clamped = Clamped(EndTangents::Given([DVec3::new(1.0, 1.0, 0.0); 2]));
        assert_near(spline(&wave, clamped).eval(0.5), [0.5, 0.725]);
        assert_near(spline(&wave, Natural).eval(0.5), [0.5, 0.875]);
        let ring = spline(&[[0, -1], [1, 0], [0, 1], [-1, 0], [0, -1]], Cyclic);
        assert_near(ring.eval(0.5), [0.6875, -0.6875]);
        assert_near(ring.derivative(0.0, 1), [1.5, 0.0]);
        let runge = Hermite::spline(&runge_points(), &Knots::X, Natural).unwrap();
        assert_near_6_decimals(runge.eval(0.9), [0.9, 0.047617]);
    }

    #[test]
    fn follows_a_helix_of_100_000_points() {
        let step = std::f64::consts::TAU / 1000.0;
        let helix = |t: f64| DVec3::new(libm::cos(t * step), libm::sin(t * step), t * step);
        let points: Vec<_> = (0..=100_000).map(|t| helix(f64::from(t))).collect();
        let spline = Hermite::spline(&points, &Knots::Uniform, Cyclic).unwrap();
        for t in [0.5, 54_321.25, 99_999.5] {
            assert_near(spline.eval(t), helix(t));
        }
    }

    proptest! {
        #![proptest_config(seeded(128))]

        #[test]
        fn is_c2_and_meets_its_end_conditions(points in points(2..10), pair in [point(), point()]) {
            for ends in [Natural, Clamped(EndTangents::Given(pair)), NotAKnot, Cyclic, Anticyclic] {
                let spline = Hermite::spline(&points, &Knots::Centripetal, ends).unwrap();
                let (knots, last) = (spline.breakpoints(), points.len() - 1);
                for i in 1..=last {
                    assert_eq!(spline.eval(knots[i]), points[i]);
                    let smoothness = if ends == NotAKnot && (i == 1 || i == last - 1) { 3 } else { 2 };
                    for order in 0..=smoothness {
                        let before = spline.derivative(knots[i].next_down(), order);
                        assert_near(before, spline.derivative(knots[i], order));
                    }
                }
                let at_ends = |order| [0.0, knots[last]].map(|t| spline.derivative(t, order));
                let ([v0, v1], [a0, a1]) = (at_ends(1), at_ends(2));
                let equal_pairs = match ends {
                    Natural => [(a0, DVec3::ZERO), (a1, DVec3::ZERO)],
                    Clamped(_) => [(v0, pair[0]), (v1, pair[1])],
                    Cyclic => [(v0, v1), (a0, a1)],
                    Anticyclic => [(v0, -v1), (a0, -a1)],
                    NotAKnot => continue,
                };
                equal_pairs.into_iter().for_each(|(a, b)| assert_near(a, b));
            }
        }
    }
}

use std::ops::RangeInclusive;

use glam::DVec3;

use super::error::CurveError;
use super::knots::Knots;
use super::parametric::Curve;
use super::piecewise::PiecewiseBezier;
use super::spline::SplineEnds;
use super::tangents::{EndTangents, Tangents, slope};
use super::validate;

/// A cubic Hermite spline: cubic pieces through given points, with a chosen derivative at each.
#[derive(Clone, Debug, PartialEq)]
pub struct Hermite {
    points: Vec<DVec3>,
    knots: Vec<f64>,
    tangents: Vec<DVec3>,
}

impl Hermite {
    /// The C¹ curve through two or more points. Moving a point changes only the pieces near it.
    pub fn new(points: &[DVec3], knots: &Knots, tangents: &Tangents) -> Result<Self, CurveError> {
        validate::points("a Hermite curve", points, 2)?;
        let knots = knots.parameters(points)?;
        Ok(Self { tangents: tangents.compute(points, &knots)?, points: points.to_vec(), knots })
    }

    /// The C² cubic spline through two or more points, computed in linear time.
    pub fn spline(points: &[DVec3], knots: &Knots, ends: SplineEnds) -> Result<Self, CurveError> {
        validate::points("a spline", points, 2)?;
        let knots = knots.parameters(points)?;
        Ok(Self { tangents: ends.solve(points, &knots)?, points: points.to_vec(), knots })
    }

    /// Replaces the first and last tangents, leaving the others unchanged.
    pub fn with_end_tangents(mut self, ends: EndTangents) -> Result<Self, CurveError> {
        let last = self.points.len() - 1;
        [self.tangents[0], self.tangents[last]] = ends.compute(&self.points, &self.knots)?;
        Ok(self)
    }

    /// The points that the curve passes through, one at each of its breakpoints.
    pub fn points(&self) -> &[DVec3] {
        &self.points
    }

    /// The derivative at each point.
    pub fn tangents(&self) -> &[DVec3] {
        &self.tangents
    }

    /// The same curve as cubic Bezier pieces.
    pub fn to_bezier(&self) -> PiecewiseBezier {
        let piece = |i: usize| {
            let third = (self.knots[i + 1] - self.knots[i]) / 3.0;
            let (start, end) = (self.points[i], self.points[i + 1]);
            [start, start + third * self.tangents[i], end - third * self.tangents[i + 1], end]
        };
        let points = (0..self.points.len() - 1).flat_map(piece).map(|point| point.extend(1.0));
        PiecewiseBezier::from_pieces(points.collect(), &self.knots)
    }
}

impl Curve for Hermite {
    fn domain(&self) -> RangeInclusive<f64> {
        self.knots[0]..=self.knots[self.knots.len() - 1]
    }

    fn derivative(&self, t: f64, order: usize) -> DVec3 {
        let i = self.knots[1..self.knots.len() - 1].partition_point(|&knot| knot <= t);
        let knot_step = self.knots[i + 1] - self.knots[i];
        let s = (t - self.knots[i]) / knot_step;
        let r = 1.0 - s;
        // The Hermite basis, factored so that s = 0 and s = 1 give the points and tangents exactly.
        let (m0, m1) = (self.tangents[i], self.tangents[i + 1]);
        let chord_slope = slope(&self.points, &self.knots, i);
        match order {
            0 => {
                let eased = self.points[i].lerp(self.points[i + 1], s * s * (3.0 - 2.0 * s));
                eased + knot_step * s * r * (r * m0 - s * m1)
            }
            1 => 6.0 * s * r * chord_slope + r * (1.0 - 3.0 * s) * m0 + s * (1.0 - 3.0 * r) * m1,
            2 => {
                ((6.0 * s - 4.0) * (m0 - chord_slope) + (6.0 * s - 2.0) * (m1 - chord_slope))
                    / knot_step
            }
            3 => 6.0 * (m0 + m1 - 2.0 * chord_slope) / (knot_step * knot_step),
            _ => DVec3::ZERO,
        }
    }

    fn breakpoints(&self) -> Vec<f64> {
        self.knots.clone()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::testing::seeded;
    use crate::geometry::curve::testing::{
        assert_near, assert_near_6_decimals, plane_points, points,
    };

    #[test]
    fn worked_given_tangents() {
        let tangents = Tangents::Given(plane_points(&[[1, 1], [3, -1]]));
        let single =
            Hermite::new(&plane_points(&[[0, 0], [3, 0]]), &Knots::Uniform, &tangents).unwrap();
        assert_near(single.eval(1.0 / 3.0), [19.0 / 27.0, 6.0 / 27.0]);

        let points = plane_points(&[[0, 0], [3, 2], [6, 1], [10, 2]]);
        let tangents = Tangents::Given(plane_points(&[[1, 1], [2, 1], [1, 0], [1, -1]]));
        let uniform = Hermite::new(&points, &Knots::Uniform, &tangents).unwrap();
        assert_near(uniform.eval(1.5), [4.625, 1.625]);
        let chord = Hermite::new(&points, &Knots::Chord, &tangents).unwrap();
        assert_near_6_decimals(chord.eval(1.5), [0.908361, 0.897562]);
        let knots = chord.breakpoints();
        assert_near_6_decimals(DVec3::from_slice(&knots[1..]), [3.605551, 6.767829, 10.890935]);
    }

    #[test]
    fn worked_fmill() {
        let fmill = |points| {
            Hermite::new(&plane_points(points), &Knots::Uniform, &Tangents::Fmill).unwrap()
        };
        let parabola = fmill(&[[0, 2], [1, 5], [2, 14], [3, 29]]);
        assert_eq!(parabola.tangents(), plane_points(&[[1, 0], [2, 12], [2, 24], [1, 18]]));
        let step = fmill(&[[0, 0], [10, 0], [10, 10], [20, 10]]);
        let step = step.with_end_tangents(EndTangents::Chord).unwrap();
        assert_near(step.eval(1.5), [10.0, 5.0]);
        assert_near(step.derivative(3.0, 1), [10.0, 0.0]);
    }

    proptest! {
        #![proptest_config(seeded(128))]

        #[test]
        fn equals_its_bezier_pieces(points in points(2..9), s in 0.0..1.0) {
            let curve = Hermite::new(&points, &Knots::Centripetal, &Tangents::Akima).unwrap();
            let t = s * curve.domain().end();
            for order in 0..5 {
                assert_near(curve.to_bezier().derivative(t, order), curve.derivative(t, order));
            }
        }

        #[test]
        fn catmull_rom_is_the_barry_goldman_pyramid(p in points(4..5), s in 0.0..1.0) {
            let curve = Hermite::new(&p, &Knots::Centripetal, &Tangents::CatmullRom).unwrap();
            let k = curve.breakpoints();
            let t = k[1] + s * (k[2] - k[1]);
            let mix = |a: DVec3, b, i: usize, j: usize| a.lerp(b, (t - k[i]) / (k[j] - k[i]));
            let [a, b, c] = [0, 1, 2].map(|i| mix(p[i], p[i + 1], i, i + 1));
            assert_near(curve.eval(t), mix(mix(a, b, 0, 2), mix(b, c, 1, 3), 1, 2));
        }

        #[test]
        fn every_rule_interpolates_and_is_c1(points in points(3..9)) {
            for rule in [Tangents::Fmill, Tangents::Bessel, Tangents::CatmullRom, Tangents::Akima] {
                let curve = Hermite::new(&points, &Knots::Chord, &rule).unwrap();
                for (knot, &point) in curve.breakpoints().into_iter().zip(&points) {
                    assert_near(curve.eval(knot.next_down()), point);
                    assert_near(curve.derivative(knot.next_down(), 1), curve.derivative(knot, 1));
                }
            }
        }
    }
}

use std::ops::RangeInclusive;

use glam::{DVec3, DVec4};

use super::error::{CurveArgument, CurveError};
use super::parametric::Curve;
use super::{bernstein, homogeneous, pyramid, validate};

/// A Bezier curve of any degree, polynomial or rational, evaluated by de Casteljau's algorithm.
#[derive(Clone, Debug, PartialEq)]
pub struct Bezier {
    pub(super) points: Vec<DVec4>,
    pub(super) domain: [f64; 2],
}

impl Bezier {
    /// The polynomial curve with these control points and domain `0..=1`. It needs at least two
    /// points.
    pub fn new(points: &[DVec3]) -> Result<Self, CurveError> {
        validate::points("a Bezier curve", points, 2)?;
        validate::degree(CurveArgument::Points, points.len() - 1)?;
        Ok(Self { points: homogeneous::all_from_cartesian(points), domain: [0.0, 1.0] })
    }

    /// Makes the curve rational, with one positive weight for each control point.
    pub fn with_weights(mut self, weights: &[f64]) -> Result<Self, CurveError> {
        validate::weights(weights, self.points.len())?;
        for (point, &weight) in self.points.iter_mut().zip(weights) {
            *point = homogeneous::with_weight(*point, weight);
        }
        Ok(self)
    }

    /// The same shape, reparametrised linearly over `domain`.
    pub fn with_domain(self, domain: RangeInclusive<f64>) -> Result<Self, CurveError> {
        Ok(Self { domain: validate::domain(domain)?, ..self })
    }

    /// One less than the number of control points.
    pub fn degree(&self) -> usize {
        self.points.len() - 1
    }

    /// The vertices of the control polygon.
    pub fn control_points(&self) -> Vec<DVec3> {
        homogeneous::all_to_cartesian(&self.points)
    }

    /// The weight of each control point.
    pub fn weights(&self) -> Vec<f64> {
        self.points.iter().map(|point| point.w).collect()
    }

    /// Evaluates the curve at `t` by summing the Bernstein polynomials. The result equals
    /// [`Curve::eval`] up to rounding error.
    pub fn eval_bernstein(&self, t: f64) -> DVec3 {
        homogeneous::to_cartesian(bernstein::eval_by_definition(
            &self.points,
            self.unit_parameter(t),
        ))
    }

    /// The levels of de Casteljau's construction at `t`. The first is the control points, each
    /// later level has one point fewer, and the last is the point on the curve.
    pub fn levels(&self, t: f64) -> Vec<Vec<DVec3>> {
        self.homogeneous_levels(t)
            .iter()
            .map(|level| homogeneous::all_to_cartesian(level))
            .collect()
    }

    /// Splits the curve at `t`, which is in its domain, into two curves of the same degree (de
    /// Casteljau subdivision).
    ///
    /// Each half has domain `0..=1`, and they share the point `self.eval(t)` exactly.
    pub fn split(&self, t: f64) -> (Self, Self) {
        let levels = self.homogeneous_levels(t);
        let before = levels.iter().map(|level| level[0]).collect();
        let after = levels.iter().rev().map(|level| level[level.len() - 1]).collect();
        (Self { points: before, domain: [0.0, 1.0] }, Self { points: after, domain: [0.0, 1.0] })
    }

    /// The derivative as a curve over the same domain. Its degree is one lower, or doubled if this
    /// curve is rational.
    #[must_use]
    pub fn hodograph(&self) -> Self {
        let domain_length = self.domain[1] - self.domain[0];
        let slopes = bernstein::derivative_coefficients(&self.points);
        let points = if slopes.is_empty() {
            vec![DVec4::W]
        } else if homogeneous::is_rational(&self.points) {
            // The quotient rule for the curve A / w: (A′w − Aw′) / w².
            let slopes = bernstein::elevate_degree(&slopes);
            let first_term = bernstein::multiply_by_weights(&slopes, &self.points);
            let second_term = bernstein::multiply_by_weights(&self.points, &slopes);
            let square = bernstein::multiply_by_weights(&self.points, &self.points);
            (0..square.len())
                .map(|i| ((first_term[i] - second_term[i]) / domain_length).with_w(square[i].w))
                .collect()
        } else {
            slopes.iter().map(|slope| (slope / domain_length).with_w(self.points[0].w)).collect()
        };
        Self { points, domain: self.domain }
    }

    /// Degree elevation: the same curve with one more control point.
    #[must_use]
    pub fn elevate(&self) -> Self {
        Self { points: bernstein::elevate_degree(&self.points), domain: self.domain }
    }

    /// Maps `t` from the domain to `0..=1`.
    fn unit_parameter(&self, t: f64) -> f64 {
        (t - self.domain[0]) / (self.domain[1] - self.domain[0])
    }

    fn homogeneous_levels(&self, t: f64) -> Vec<Vec<DVec4>> {
        pyramid::levels(&self.points, bernstein::unit_interval, self.unit_parameter(t))
    }
}

impl Curve for Bezier {
    fn domain(&self) -> RangeInclusive<f64> {
        self.domain[0]..=self.domain[1]
    }

    fn derivative(&self, t: f64, order: usize) -> DVec3 {
        bernstein::derivative(&self.points, self.domain, t, order)
    }
}

#[cfg(test)]
mod tests {
    use glam::{DAffine3, DMat3};
    use proptest::prelude::*;

    use super::*;
    use crate::base::testing::seeded;
    use crate::geometry::curve::testing::{
        assert_near, error_location, plane_points, point, points, weighted_points,
    };

    fn bezier(points: &[[i32; 2]]) -> Bezier {
        Bezier::new(&plane_points(points)).unwrap()
    }

    #[test]
    fn worked_cubic_and_its_levels() {
        let curve = bezier(&[[0, 0], [2, 2], [6, 4], [8, 2]]);
        assert_near(curve.eval(0.25), [29.0 / 16.0, 23.0 / 16.0]);
        assert_near(curve.derivative(0.25, 1), [8.25, 5.25]);
        let levels = curve.levels(0.25);
        assert_eq!(levels[1], plane_points(&[[0.5, 0.5], [3.0, 2.5], [6.5, 3.5]]));
        assert_eq!(levels[2], plane_points(&[[1.125, 1.0], [3.875, 2.75]]));
        assert_eq!(levels[3], [curve.eval(0.25)]);
    }

    #[test]
    fn worked_split() {
        let curve = bezier(&[[0, 0], [2, 2], [4, 2], [6, 0]]);
        let (before, after) = curve.split(0.5);
        assert_eq!(
            before.control_points(),
            plane_points(&[[0., 0.], [1., 1.], [2., 1.5], [3., 1.5]])
        );
        assert_eq!(
            after.control_points(),
            plane_points(&[[3., 1.5], [4., 1.5], [5., 1.], [6., 0.]])
        );
        assert_near(curve.derivative(0.5, 1), [6.0, 0.0]);
    }

    #[test]
    fn worked_quadratic_and_quartic() {
        let quadratic = bezier(&[[0, 0], [2, 2], [4, 6]]);
        assert_near(quadratic.eval(0.5), [2.0, 2.5]);
        assert_near(quadratic.derivative(0.5, 1), [4.0, 6.0]);
        let quartic = bezier(&[[0, 0], [2, 2], [4, 0], [6, -2], [8, 0]]);
        for (t, y) in [(0.0, 0.0), (0.25, 0.75), (0.5, 0.0), (0.75, -0.75), (1.0, 0.0)] {
            assert_near(quartic.eval(t), [8.0 * t, y]);
        }
    }

    #[test]
    fn a_domain_scales_derivatives() {
        let curve = bezier(&[[0, 0], [2, 2], [4, 6]]).with_domain(2.0..=4.0).unwrap();
        assert_near(curve.derivative(3.0, 1), [2.0, 3.0]);
        assert_near(curve.derivative(3.0, 2), [0.0, 1.0]);
        assert_eq!(curve.derivative(3.0, usize::MAX), DVec3::ZERO);
        let rational = curve.with_weights(&[1.0, 2.0, 1.0]).unwrap();
        assert!(!rational.derivative(3.0, usize::MAX).is_finite());
    }

    #[test]
    fn errors_locate_the_bad_input() {
        let line = || bezier(&[[0, 0], [1, 1]]);
        assert_eq!(error_location(Bezier::new(&[DVec3::X])), (CurveArgument::Points, None));
        assert_eq!(error_location(Bezier::new(&[DVec3::X; 202])), (CurveArgument::Points, None));
        assert_eq!(
            error_location(Bezier::new(&[DVec3::X, DVec3::NAN])),
            (CurveArgument::Points, Some(1))
        );
        assert_eq!(error_location(line().with_weights(&[1.0])), (CurveArgument::Weights, None));
        assert_eq!(
            error_location(line().with_weights(&[1.0, 0.0])),
            (CurveArgument::Weights, Some(1))
        );
        assert_eq!(error_location(line().with_domain(1.0..=1.0)), (CurveArgument::Domain, None));
    }

    proptest! {
        #![proptest_config(seeded(128))]

        #[test]
        fn interpolates_its_ends_and_stays_in_the_convex_hull(
            (points, weights) in weighted_points(2..16), direction in point(), t in 0.0..1.0
        ) {
            let curve = Bezier::new(&points).unwrap().with_weights(&weights).unwrap();
            assert_near(curve.eval(0.0), points[0]);
            assert_near(curve.eval(1.0), points[points.len() - 1]);
            let support = curve.eval(t).dot(direction);
            assert!(points.iter().any(|point| point.dot(direction) >= support - 1e-9));
        }

        #[test]
        fn is_affine_invariant_and_symmetric(
            points in points(2..16), [x, y, z, shift] in [point(), point(), point(), point()],
            t in 0.0..1.0
        ) {
            let map = DAffine3::from_mat3_translation(DMat3::from_cols(x, y, z), shift);
            let image: Vec<_> = points.iter().rev().map(|&p| map.transform_point3(p)).collect();
            let expected = map.transform_point3(Bezier::new(&points).unwrap().eval(t));
            assert_near(Bezier::new(&image).unwrap().eval(1.0 - t), expected);
        }

        #[test]
        fn has_linear_precision(a in point(), b in point(), degree in 1..30, t in 0.0..1.0) {
            let even: Vec<_> = (0..=degree).map(|i| a.lerp(b, i as f64 / degree as f64)).collect();
            assert_near(Bezier::new(&even).unwrap().eval(t), a.lerp(b, t));
        }

        #[test]
        fn diminishes_variation(points in points(2..12), normal in point()) {
            let crossings = |path: &[DVec3]| {
                path.windows(2).filter(|p| p[0].dot(normal) * p[1].dot(normal) < 0.0).count()
            };
            let curve = Bezier::new(&points).unwrap();
            let samples: Vec<_> = (0..=100).map(|i| curve.eval(f64::from(i) / 100.0)).collect();
            assert!(crossings(&samples) <= crossings(&points));
        }

        #[test]
        fn bernstein_sum_elevation_hodograph_and_split_agree_with_eval(
            (points, weights) in weighted_points(2..9), cut in 0.0..1.0, s in 0.0..1.0
        ) {
            let polynomial = Bezier::new(&points).unwrap().with_domain(2.0..=5.0).unwrap();
            for curve in [polynomial.clone().with_weights(&weights).unwrap(), polynomial] {
                let (t, cut) = (2.0 + 3.0 * s, 2.0 + 3.0 * cut);
                assert_near(curve.eval_bernstein(t), curve.eval(t));
                assert_near(curve.elevate().eval(t), curve.eval(t));
                assert_near(curve.hodograph().eval(t), curve.derivative(t, 1));
                assert_near(curve.hodograph().hodograph().derivative(t, 1), curve.derivative(t, 3));
                let (before, after) = curve.split(cut);
                assert_near(before.eval(s), curve.eval(2.0 + (cut - 2.0) * s));
                assert_near(after.eval(s), curve.eval(cut + (5.0 - cut) * s));
            }
        }
    }
}

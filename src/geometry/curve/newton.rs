use std::ops::RangeInclusive;

use glam::DVec3;

use super::error::CurveError;
use super::knots::{Knots, capacity_scale};
use super::parametric::Curve;

/// The interpolating polynomial through given points, in Newton's divided-difference form.
///
/// The knots are used in Leja order, which keeps high degrees accurate (Reichel, 1990).
#[derive(Clone, Debug, PartialEq)]
pub struct Newton {
    points: Vec<DVec3>,
    knots: Vec<f64>,
    /// Each knot, in Leja order, with the divided difference over the knots up to and including it.
    terms: Vec<(f64, DVec3)>,
    /// Multiplies every difference of parameters; see [`capacity_scale`].
    scale: f64,
}

impl Newton {
    /// The polynomial through two or more points. With [`Knots::X`] they may come in any order.
    pub fn new(points: &[DVec3], knots: &Knots) -> Result<Self, CurveError> {
        let (knots, points) = knots.sorted_nodes(points)?;
        let scale = capacity_scale(&knots);
        let mut terms: Vec<_> = knots.iter().copied().zip(points.iter().copied()).collect();
        // Leja ordering: the next knot is the one with the largest product of distances from the
        // knots already taken.
        let mut distance_product = vec![1.0; terms.len()];
        for taken in 0..terms.len() {
            let farther = |best: usize, i: usize| {
                if distance_product[i] > distance_product[best] { i } else { best }
            };
            let next = (taken..terms.len()).fold(taken, farther);
            terms.swap(taken, next);
            distance_product.swap(taken, next);
            let (knot, difference) = terms[taken];
            for (term, distance_product) in
                terms.iter_mut().zip(&mut distance_product).skip(taken + 1)
            {
                let gap = scale * (term.0 - knot);
                term.1 = (term.1 - difference) / gap;
                *distance_product *= gap.abs();
            }
        }
        Ok(Self { points, knots, terms, scale })
    }

    /// The points that the curve passes through, in order of their knots.
    pub fn points(&self) -> &[DVec3] {
        &self.points
    }

    /// The parameter of each point.
    pub fn knots(&self) -> &[f64] {
        &self.knots
    }
}

impl Curve for Newton {
    fn domain(&self) -> RangeInclusive<f64> {
        self.knots[0]..=self.knots[self.knots.len() - 1]
    }

    fn derivative(&self, t: f64, order: usize) -> DVec3 {
        if order >= self.terms.len() {
            return DVec3::ZERO;
        }
        // Horner's scheme, carrying every derivative up to `order`.
        let mut derivatives = vec![DVec3::ZERO; order + 1];
        for &(knot, difference) in self.terms.iter().rev() {
            for k in (1..=order).rev() {
                derivatives[k] =
                    self.scale * ((t - knot) * derivatives[k] + k as f64 * derivatives[k - 1]);
            }
            derivatives[0] = self.scale * (t - knot) * derivatives[0] + difference;
        }
        derivatives[order]
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::testing::seeded;
    use crate::geometry::curve::Lagrange;
    use crate::geometry::curve::testing::{assert_near, plane_points, points};

    fn newton_and_lagrange(points: &[DVec3], knots: &Knots) -> [Box<dyn Curve>; 2] {
        [
            Box::new(Newton::new(points, knots).unwrap()),
            Box::new(Lagrange::new(points, knots).unwrap()),
        ]
    }

    #[test]
    fn worked_values() {
        for curve in newton_and_lagrange(
            &plane_points(&[[0.0, 3.0], [1.0, 3.0], [1.5, 3.2], [2.0, 2.0]]),
            &Knots::X,
        ) {
            let heights = [2.590625, 2.55, 2.734375, 3.203125, 2.846875];
            for (x, y) in [0.25, 0.5, 0.75, 1.25, 1.75].into_iter().zip(heights) {
                assert_near(curve.eval(x), [x, y]);
            }
        }
        let points = [[0., 3., 0.], [1., 1., 1.], [3., 2., 0.], [5., 3., -1.], [6., 5., 2.]];
        let curve = Newton::new(&points.map(DVec3::from), &Knots::Uniform).unwrap();
        assert_near(curve.eval(0.5), [0.3125, 1.28125, 0.796875]);
    }

    #[test]
    fn degree_200_converges_at_chebyshev_knots() {
        let graph = |s: f64| [1e6 * s, 1.0 / (1.0 + 25.0 * s * s)];
        let nodes =
            (0..=200).map(|i| graph(libm::cos(f64::from(i) * std::f64::consts::PI / 200.0)));
        for curve in newton_and_lagrange(&plane_points(&nodes.collect::<Vec<_>>()), &Knots::X) {
            for [x, y] in [-0.999, 0.1, 0.9].map(graph) {
                assert!((curve.eval(x).y - y).abs() < 1e-12);
            }
        }
    }

    proptest! {
        #![proptest_config(seeded(128))]

        #[test]
        fn agrees_with_lagrange(points in points(2..8), s in 0.0..1.0) {
            let [newton, lagrange] = newton_and_lagrange(&points, &Knots::Centripetal);
            let t = s * newton.domain().end();
            for order in 0..4 {
                assert_near(newton.derivative(t, order), lagrange.derivative(t, order));
            }
        }

        #[test]
        fn is_affine_invariant(points in points(2..8), shear in -2.0..2.0, s in 0.0..1.0) {
            let map = |p: DVec3| DVec3::new(p.x + shear * p.y, 3.0 * p.z, 1.0 - p.y);
            let image: Vec<DVec3> = points.iter().copied().map(map).collect();
            let t = s * (points.len() - 1) as f64;
            let curves = newton_and_lagrange(&points, &Knots::Uniform);
            for (curve, mapped) in curves.iter().zip(newton_and_lagrange(&image, &Knots::Uniform)) {
                assert_near(mapped.eval(t), map(curve.eval(t)));
            }
        }
    }
}

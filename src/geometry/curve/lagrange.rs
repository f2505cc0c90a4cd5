use std::borrow::Cow;
use std::ops::RangeInclusive;

use glam::DVec3;

use super::error::CurveError;
use super::knots::{Knots, capacity_scale};
use super::parametric::Curve;

/// The interpolating polynomial through given points, in barycentric Lagrange form.
///
/// It uses the first barycentric formula, which is backward stable for any knots (Higham, 2004).
#[derive(Clone, Debug, PartialEq)]
pub struct Lagrange {
    points: Vec<DVec3>,
    knots: Vec<f64>,
    /// The barycentric weight of each knot.
    weights: Vec<f64>,
    /// Multiplies every difference of parameters; see [`capacity_scale`].
    scale: f64,
    /// Whether the curve is a graph, with x = t. If so, x is returned exactly, since interpolating
    /// it would be ill-conditioned at high degree.
    is_graph: bool,
}

impl Lagrange {
    /// The polynomial through two or more points. With [`Knots::X`] they may come in any order.
    pub fn new(points: &[DVec3], knots: &Knots) -> Result<Self, CurveError> {
        let is_graph = *knots == Knots::X;
        let (knots, points) = knots.sorted_nodes(points)?;
        let scale = capacity_scale(&knots);
        let weight = |knot: &f64| {
            let others = knots.iter().filter(|&other| other != knot);
            1.0 / others.map(|other| scale * (knot - other)).product::<f64>()
        };
        Ok(Self { weights: knots.iter().map(weight).collect(), points, knots, scale, is_graph })
    }

    /// The points that the curve passes through, in order of their knots.
    pub fn points(&self) -> &[DVec3] {
        &self.points
    }

    /// The parameter of each point.
    pub fn knots(&self) -> &[f64] {
        &self.knots
    }

    /// Σ wⱼ (valueⱼ − valueᵢ) / (t − knotⱼ) over all j ≠ i.
    fn barycentric_sum(&self, values: &[DVec3], i: usize, t: f64) -> DVec3 {
        let term = |j: usize| self.weights[j] / (t - self.knots[j]) * (values[j] - values[i]);
        (0..values.len()).filter(|&j| j != i).map(term).sum()
    }

    /// Evaluates at `t` the polynomial that has `values` at the knots.
    fn interpolate(&self, values: &[DVec3], t: f64) -> DVec3 {
        // Interpolating the differences from the value at the nearest knot keeps constants exact,
        // and avoids dividing by zero when `t` is a knot.
        let distance = |i: usize| (t - self.knots[i]).abs();
        let nearer = |best, i| if distance(i) < distance(best) { i } else { best };
        let nearest = (1..values.len()).fold(0, nearer);
        let product: f64 = self.knots.iter().map(|knot| self.scale * (t - knot)).product();
        values[nearest] + product / self.scale * self.barycentric_sum(values, nearest, t)
    }
}

impl Curve for Lagrange {
    fn domain(&self) -> RangeInclusive<f64> {
        self.knots[0]..=self.knots[self.knots.len() - 1]
    }

    fn derivative(&self, t: f64, order: usize) -> DVec3 {
        if order >= self.points.len() {
            return DVec3::ZERO;
        }
        // The derivative is also a polynomial, so compute its values at the knots and interpolate
        // those.
        let mut values = Cow::from(&self.points);
        for _ in 0..order {
            let slope =
                |i: usize| self.barycentric_sum(&values, i, self.knots[i]) / self.weights[i];
            values = (0..values.len()).map(slope).collect();
        }
        let result = self.interpolate(&values, t);
        if self.is_graph { result.with_x([t, 1.0, 0.0][order.min(2)]) } else { result }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::curve::testing::{
        assert_near, assert_near_6_decimals, plane_points, runge_points,
    };

    #[test]
    fn worked_runge_phenomenon() {
        assert_near_6_decimals(
            Lagrange::new(&runge_points(), &Knots::X).unwrap().eval(0.9),
            [0.9, 1.578721],
        );
    }

    #[test]
    fn recovers_a_cubic_from_points_in_any_order() {
        let cubic = Lagrange::new(&plane_points(&[2, -1, 0, 5].map(|x| [x, x * x * x])), &Knots::X)
            .unwrap();
        assert_eq!(cubic.domain(), -1.0..=5.0);
        for t in [0.0, 1e-200, 2.0 + 1e-14, 3.5] {
            let expected =
                [[t, t * t * t], [1.0, 3.0 * t * t], [0.0, 6.0 * t], [0.0, 6.0], [0.0; 2]];
            for (order, expected) in expected.into_iter().enumerate() {
                assert_near(cubic.derivative(t, order), expected);
            }
        }
    }
}

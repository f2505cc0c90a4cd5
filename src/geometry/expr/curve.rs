use std::ops::RangeInclusive;

use glam::DVec3;

use super::formula::Formula;
use crate::geometry::curve::Curve;

/// A curve whose coordinates are formulas. Its points are not finite where a formula is undefined.
#[derive(Clone, Debug, PartialEq)]
pub struct FormulaCurve {
    pub coordinates: [Formula<1>; 3],
    /// The parameter range, which is finite and increasing.
    pub range: [f64; 2],
}

impl FormulaCurve {
    /// The graph of `y`, whose parameter is x.
    pub fn graph(y: Formula<1>, range: [f64; 2]) -> Self {
        Self { coordinates: [Formula::parameter(0), y, Formula::constant(0.0)], range }
    }
}

impl Curve for FormulaCurve {
    fn domain(&self) -> RangeInclusive<f64> {
        self.range[0]..=self.range[1]
    }

    fn derivative(&self, t: f64, order: usize) -> DVec3 {
        self.coordinates.each_ref().map(|formula| formula.derivative(t, order)).into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::curve::testing::{assert_near, assert_near_6_decimals};
    use crate::geometry::expr::testing::formula;

    #[test]
    fn a_helix_has_its_textbook_curvature() {
        let coordinates = ["3*cos(t)", "3*sin(t)", "4*t"].map(|text| formula(text, ["t"]));
        let helix = FormulaCurve { coordinates, range: [0.0, 9.0] };
        assert_near(helix.tangent(0.0).unwrap(), [0.0, 0.6, 0.8]);
        assert_near(helix.curvature(0.0).unwrap(), [-3.0 / 25.0, 0.0]);
    }

    #[test]
    fn worked_runge_function() {
        let runge = FormulaCurve::graph(formula("1 / (1 + 25*x^2)", ["x"]), [-1.0, 1.0]);
        assert_near_6_decimals(runge.eval(0.9), [0.9, 0.047059]);
    }

    #[test]
    fn sqrt_has_a_vertical_tangent_at_zero() {
        let root = FormulaCurve::graph(formula("sqrt(x)", ["x"]), [-1.0, 1.0]);
        assert_eq!([-0.5, 0.0].map(|x| root.tangent(x)), [None, Some(DVec3::Y)]);
    }
}

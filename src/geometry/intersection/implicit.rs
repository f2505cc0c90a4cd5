//! Gives a branch of an implicit curve a parameter, so that it can be intersected.

use std::ops::RangeInclusive;

use glam::{DVec2, DVec3};

use crate::geometry::curve::{Curve, PiecewiseBezier};
use crate::geometry::expr::Formula;

const MAX_ITERATIONS: usize = 8;

/// A polyline near the zeros of a formula, with each point moved onto them by Newton's method.
///
/// The direction of its first derivative is exact, but not the length. It has no higher ones.
#[derive(Debug)]
pub struct ImplicitBranch {
    formula: Formula<2>,
    polyline: PiecewiseBezier,
}

impl ImplicitBranch {
    /// Returns `None` if there are fewer than two `points`.
    pub fn new(formula: &Formula<2>, points: &[DVec3]) -> Option<Self> {
        let polyline = PiecewiseBezier::new(points, 1).ok()?;
        Some(Self { formula: formula.with_simple_zeros(), polyline })
    }
}

impl Curve for ImplicitBranch {
    fn domain(&self) -> RangeInclusive<f64> {
        self.polyline.domain()
    }

    fn derivative(&self, t: f64, order: usize) -> DVec3 {
        let [mut point, chord] = [0, 1].map(|it| self.polyline.derivative(t, it).truncate());
        let mut gradient = DVec2::ZERO;
        for _ in 0..MAX_ITERATIONS {
            gradient = self.formula.gradient(point.into()).into();
            let step = gradient * (self.formula.eval(point.into()) / gradient.length_squared());
            // Where branches cross the gradient vanishes, and the polyline is all there is.
            if !step.is_finite() || step.length() > chord.length() || point - step == point {
                break;
            }
            point -= step;
        }
        match order {
            0 => point.extend(0.0),
            1 => chord.reject_from_normalized(gradient.normalize_or_zero()).extend(0.0),
            _ => DVec3::ZERO,
        }
    }

    fn breakpoints(&self) -> Vec<f64> {
        self.polyline.breakpoints()
    }
}

use std::fmt::Debug;
use std::ops::RangeInclusive;

use glam::DVec3;

use super::error::{CurveArgument, CurveError};

/// A parametric curve in space. A plane curve has z = 0.
///
/// Outside its domain a curve continues its first or last piece.
pub trait Curve: Debug + Send + Sync {
    /// The parameters over which the curve runs.
    fn domain(&self) -> RangeInclusive<f64>;

    /// The derivative of the given order at `t`; order 0 is the point itself.
    ///
    /// At a breakpoint it is that of the piece that starts there.
    fn derivative(&self, t: f64, order: usize) -> DVec3;

    /// The point at `t`.
    fn eval(&self, t: f64) -> DVec3 {
        self.derivative(t, 0)
    }

    /// The increasing parameters at which pieces begin and end, both ends of the domain included.
    fn breakpoints(&self) -> Vec<f64> {
        vec![*self.domain().start(), *self.domain().end()]
    }

    /// Refuses a `t` outside the domain. One that misses by a rounding error is moved inside.
    fn check_parameter(&self, t: f64) -> Result<f64, CurveError> {
        let (start, end) = self.domain().into_inner();
        let tolerance = 1e-12 * (end - start) + 4.0 * f64::EPSILON * start.abs().max(end.abs());
        if (start - tolerance..=end + tolerance).contains(&t) {
            return Ok(t.max(start).min(end));
        }
        let message = format!("the parameter {t} is outside the curve's domain [{start}, {end}]");
        let help = format!("use a value from {start} to {end}");
        Err(CurveError::new(CurveArgument::Parameter, message, help))
    }

    /// The unit tangent at `t`, or its limit where the curve halts, as at a doubled control point.
    ///
    /// `None` if the curve does not move there at all.
    fn tangent(&self, t: f64) -> Option<DVec3> {
        let (order, leading) = leading_derivative(self, t)?;
        // Arriving at a halt, the velocity is `leading` times a power of a negative step.
        let is_reversed = order.is_multiple_of(2) && t >= *self.domain().end();
        let direction = if is_reversed { -leading } else { leading };
        let infinite = direction.abs().cmpeq(DVec3::INFINITY);
        if infinite.bitmask().count_ones() == 1 {
            return Some(DVec3::select(infinite, direction.signum(), DVec3::ZERO));
        }
        (direction / direction.abs().max_element()).try_normalize()
    }

    /// The curvature vector at `t`: toward the centre of the osculating circle, of length 1/radius.
    ///
    /// `None` where it is unbounded, as at a cusp.
    fn curvature(&self, t: f64) -> Option<DVec3> {
        // A curve that advances as hᵐ has a finite curvature only if it turns aside as h²ᵐ.
        let (order, leading) = leading_derivative(self, t)?;
        let tangent = leading.try_normalize()?;
        let is_unbounded = (order + 1..2 * order).any(|between| {
            let derivative = self.derivative(t, between);
            derivative.reject_from_normalized(tangent).length() > 1e-9 * derivative.length()
        });
        let factorial = |n: usize| (1..=n).product::<usize>() as f64;
        let tangential_part = leading / factorial(order);
        let normal_part = self.derivative(t, 2 * order).reject_from_normalized(tangent);
        let curvature = 2.0 * normal_part / factorial(2 * order) / tangential_part.length_squared();
        (!is_unbounded && curvature.is_finite()).then_some(curvature)
    }
}

/// The first derivative at `t` that is more than a rounding error beside the next, with its order.
fn leading_derivative(curve: &(impl Curve + ?Sized), t: f64) -> Option<(usize, DVec3)> {
    const MAX_ORDER: usize = 6;
    let step = 1e-14 * (curve.domain().end() - curve.domain().start());
    let mut derivative = curve.derivative(t, 1);
    for order in 1..=MAX_ORDER {
        let next = curve.derivative(t, order + 1);
        let noise = if next.is_finite() { step * next.abs().max_element() } else { 0.0 };
        if derivative.is_nan() {
            return None;
        } else if derivative.abs().max_element() > noise {
            return Some((order, derivative));
        }
        derivative = next;
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::curve::Bezier;
    use crate::geometry::curve::testing::{assert_near, plane_points};

    #[test]
    fn a_parabola_has_curvature_two_at_its_vertex() {
        let parabola = Bezier::new(&plane_points(&[[-1, 1], [0, -1], [1, 1]])).unwrap();
        assert_near(parabola.tangent(0.5).unwrap(), [1.0, 0.0]);
        assert_near(parabola.curvature(0.5).unwrap(), [0.0, 2.0]);
    }

    #[test]
    fn a_halt_has_the_limiting_tangent_and_curvature() {
        let stopping =
            Bezier::new(&plane_points(&[[0, 0], [0, 0], [0, 1], [1, 1], [1, 1]])).unwrap();
        assert_eq!([0.0, 1.0].map(|t| stopping.tangent(t)), [Some(DVec3::Y), Some(DVec3::X)]);
        assert_eq!(stopping.curvature(0.0), None);
        // (6t², 36t⁴) is the parabola y = x².
        let parabola =
            Bezier::new(&plane_points(&[[0, 0], [0, 0], [1, 0], [3, 0], [6, 36]])).unwrap();
        assert_near(parabola.curvature(0.0).unwrap(), [0.0, 2.0]);
        assert_eq!(Bezier::new(&[DVec3::ONE; 3]).unwrap().tangent(0.5), None);
    }

    #[test]
    fn a_parameter_outside_the_domain_is_refused() {
        let line = Bezier::new(&plane_points(&[[0, 0], [1, 1]])).unwrap();
        assert_eq!(line.check_parameter(1.0 + f64::EPSILON), Ok(1.0));
        assert!(line.check_parameter(f64::NAN).is_err());
        let error = line.check_parameter(1.5).unwrap_err();
        assert_eq!(error.message(), "the parameter 1.5 is outside the curve's domain [0, 1]");
    }
}

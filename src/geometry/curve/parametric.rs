//! The [`Curve`] trait, with tangents and curvature derived from a curve's derivatives.

use std::fmt::Debug;
use std::ops::RangeInclusive;

use glam::DVec3;

use super::error::{CurveArgument, CurveError};

/// How far outside the domain a parameter is still accepted, relative to the domain's length.
const DOMAIN_TOLERANCE: f64 = 1e-12;

/// The sine of the angle up to which a derivative counts as parallel to the tangent.
const PARALLEL_TOLERANCE: f64 = 1e-9;

/// The assumed rounding error in a parameter, relative to the domain's length.
const PARAMETER_ROUNDING: f64 = 1e-14;

/// A parametric curve in space. A plane curve has z = 0.
///
/// Outside its domain, a curve is extrapolated from its first or last piece.
pub trait Curve: Debug + Send + Sync {
    /// The range of the parameter.
    fn domain(&self) -> RangeInclusive<f64>;

    /// The derivative of the given order at `t`; order 0 is the point itself.
    ///
    /// At a breakpoint, the piece that starts there is used.
    fn derivative(&self, t: f64, order: usize) -> DVec3;

    /// The point at `t`.
    fn eval(&self, t: f64) -> DVec3 {
        self.derivative(t, 0)
    }

    /// The increasing parameters at which pieces begin and end, both ends of the domain included.
    fn breakpoints(&self) -> Vec<f64> {
        vec![*self.domain().start(), *self.domain().end()]
    }

    /// Whether a projective map has sent one of its points to infinity.
    #[doc(hidden)]
    fn meets_infinity(&self) -> bool {
        false
    }

    /// Returns `t` if it is in the domain, and an error otherwise. A `t` that is outside by only a
    /// rounding error is clamped to the domain.
    fn check_parameter(&self, t: f64) -> Result<f64, CurveError> {
        let (start, end) = self.domain().into_inner();
        let tolerance =
            DOMAIN_TOLERANCE * (end - start) + 4.0 * f64::EPSILON * start.abs().max(end.abs());
        if (start - tolerance..=end + tolerance).contains(&t) {
            return Ok(t.max(start).min(end));
        }
        let message = format!("the parameter {t} is outside the curve's domain [{start}, {end}]");
        let help = format!("use a value from {start} to {end}");
        Err(CurveError::new(CurveArgument::Parameter, message, help))
    }

    /// The unit tangent at `t`. Where the velocity is zero, as at a repeated control point, this is
    /// the limit of the tangent.
    ///
    /// `None` if the curve is stationary or undefined there.
    fn tangent(&self, t: f64) -> Option<DVec3> {
        let (order, leading) = leading_derivative(self, t)?;
        // At the end of the domain the limit is from below. The velocity at t + h is proportional
        // to `leading` · h^(order − 1), so with h < 0 an even order flips its sign.
        let is_reversed = order.is_multiple_of(2) && t >= *self.domain().end();
        let direction = if is_reversed { -leading } else { leading };
        // One infinite component, as for sqrt(x) at 0, gives a tangent along that axis.
        let infinite = direction.abs().cmpeq(DVec3::INFINITY);
        if infinite.bitmask().count_ones() == 1 {
            return Some(DVec3::select(infinite, direction.signum(), DVec3::ZERO));
        }
        (direction / direction.abs().max_element()).try_normalize()
    }

    /// The curvature vector at `t`. It points toward the centre of the osculating circle, and its
    /// length is 1 / radius.
    ///
    /// `None` where the curvature is unbounded, as at a cusp.
    fn curvature(&self, t: f64) -> Option<DVec3> {
        // If the displacement along the tangent grows as hᵐ, the curvature is finite only if the
        // displacement along the normal is O(h²ᵐ). At a regular point, m = 1.
        let (order, leading) = leading_derivative(self, t)?;
        let tangent = leading.try_normalize()?;
        let is_unbounded = (order + 1..2 * order).any(|between| {
            let derivative = self.derivative(t, between);
            derivative.reject_from_normalized(tangent).length()
                > PARALLEL_TOLERANCE * derivative.length()
        });
        let factorial = |n: usize| (1..=n).product::<usize>() as f64;
        let tangential_part = leading / factorial(order);
        let normal_part = self.derivative(t, 2 * order).reject_from_normalized(tangent);
        let curvature = 2.0 * normal_part / factorial(2 * order) / tangential_part.length_squared();
        (!is_unbounded && curvature.is_finite()).then_some(curvature)
    }
}

/// The lowest-order derivative at `t` that is not zero, with its order.
///
/// A derivative counts as zero if a rounding error in `t`, times the next derivative, could account
/// for it.
fn leading_derivative(curve: &(impl Curve + ?Sized), t: f64) -> Option<(usize, DVec3)> {
    const MAX_ORDER: usize = 6;
    let step = PARAMETER_ROUNDING * (curve.domain().end() - curve.domain().start());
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
    fn zero_velocity_gives_the_limiting_tangent_and_curvature() {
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
    fn a_parameter_outside_the_domain_is_an_error() {
        let line = Bezier::new(&plane_points(&[[0, 0], [1, 1]])).unwrap();
        assert_eq!(line.check_parameter(1.0 + f64::EPSILON), Ok(1.0));
        assert!(line.check_parameter(f64::NAN).is_err());
        let error = line.check_parameter(1.5).unwrap_err();
        assert_eq!(error.message(), "the parameter 1.5 is outside the curve's domain [0, 1]");
    }
}

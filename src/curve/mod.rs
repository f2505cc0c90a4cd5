//! The curves of geometric design, as mathematics that needs no scene or renderer.

use std::fmt::Debug;
use std::ops::RangeInclusive;

use glam::DVec3;

/// A parametric curve in space. A plane curve has z = 0.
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
}

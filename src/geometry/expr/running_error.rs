use super::arithmetic::{Arithmetic, BinaryOp, UnaryOp};
use super::taylor::Taylor;

/// A float with a first-order estimate of its rounding error (Wilkinson's running error analysis).
#[derive(Clone, Copy, Debug)]
pub struct RunningError {
    value: f64,
    pub error: f64,
}

/// A dual number: a value and its first derivative.
type Dual = Taylor<f64, 2>;

impl RunningError {
    /// Adds the rounding error of the operation that produced `value` to the error `propagated`
    /// from its operands.
    fn new(value: f64, propagated: f64) -> Self {
        Self { value, error: propagated + f64::EPSILON * value.abs() }
    }

    /// The first-order error in the result of `operation` that is caused by this operand's error.
    fn propagated_error(self, operation: impl Fn(Dual) -> Dual) -> f64 {
        if self.error == 0.0 {
            0.0
        } else {
            operation(Dual::linear(self.value, self.error)).0[1].abs()
        }
    }
}

impl Arithmetic for RunningError {
    fn constant(value: f64) -> Self {
        Self { value, error: 0.0 }
    }

    fn unary(self, operation: UnaryOp) -> Self {
        Self::new(self.value.unary(operation), self.propagated_error(|a| a.unary(operation)))
    }

    fn binary(self, operation: BinaryOp, other: Self) -> Self {
        let left = self.propagated_error(|a| a.binary(operation, Dual::constant(other.value)));
        let right = other.propagated_error(|b| Dual::constant(self.value).binary(operation, b));
        Self::new(self.value.binary(operation, other.value), left + right)
    }

    fn select(self, then: Self, otherwise: Self) -> Self {
        Self {
            value: self.value.select(then.value, otherwise.value),
            error: self.value.select(then.error, otherwise.error),
        }
    }
}

use super::arithmetic::{Arithmetic, Binary, Unary};
use super::taylor::Taylor;

/// A float with a first-order estimate of its rounding error (Wilkinson's running error analysis).
#[derive(Clone, Copy, Debug)]
pub struct Rounded {
    value: f64,
    pub error: f64,
}

type Dual = Taylor<f64, 2>;

impl Rounded {
    fn new(value: f64, inherited: f64) -> Self {
        Self { value, error: inherited + f64::EPSILON * value.abs() }
    }

    /// The change in the result of `operation` that this number's error may cause.
    fn effect(self, operation: impl Fn(Dual) -> Dual) -> f64 {
        if self.error == 0.0 {
            0.0
        } else {
            operation(Dual::line(self.value, self.error)).0[1].abs()
        }
    }
}

impl Arithmetic for Rounded {
    fn constant(value: f64) -> Self {
        Self { value, error: 0.0 }
    }

    fn unary(self, operation: Unary) -> Self {
        Self::new(self.value.unary(operation), self.effect(|a| a.unary(operation)))
    }

    fn binary(self, operation: Binary, other: Self) -> Self {
        let left = self.effect(|a| a.binary(operation, Dual::constant(other.value)));
        let right = other.effect(|b| Dual::constant(self.value).binary(operation, b));
        Self::new(self.value.binary(operation, other.value), left + right)
    }

    fn select(self, then: Self, otherwise: Self) -> Self {
        Self {
            value: self.value.select(then.value, otherwise.value),
            error: self.value.select(then.error, otherwise.error),
        }
    }
}

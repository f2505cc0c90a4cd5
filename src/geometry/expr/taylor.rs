//! Taylor-mode automatic differentiation: arithmetic on truncated power series (Griewank and
//! Walther, Evaluating Derivatives).

use std::array;
use std::f64::consts::{LN_2, LN_10};

use super::arithmetic::{Arithmetic, BinaryOp, UnaryOp};

/// The first `N` terms of a Taylor series. Coefficient k is the k-th derivative divided by k!.
///
/// With `N` = 2 this is a dual number. With intervals as coefficients it bounds derivatives.
#[derive(Clone, Copy, Debug)]
pub struct Taylor<T, const N: usize>(pub [T; N]);

impl<T: Arithmetic, const N: usize> Taylor<T, N> {
    /// The series of `value + rate * h`.
    pub fn linear(value: T, rate: f64) -> Self {
        Self(array::from_fn(|k| T::constant(if k == 1 { rate } else { 0.0 }))).with_value(value)
    }

    fn with_value(mut self, value: T) -> Self {
        self.0[0] = value;
        self
    }

    fn scaled(self, factor: f64) -> Self {
        Self(self.0.map(|term| term.times(T::constant(factor))))
    }

    /// The chain rule: the series of f(self), given its value and the series of f′(self).
    fn chain_rule(self, value: T, slope: Self) -> Self {
        Self(array::from_fn(|k| {
            let term =
                |j: usize| self.0[j].times(slope.0[k - j]).times(T::constant(j as f64 / k as f64));
            (1..=k).map(term).reduce(T::plus).unwrap_or(value)
        }))
    }

    /// The series of y = f(self), where f satisfies the differential equation f′ = `slope`(y). Each
    /// Picard iteration makes one more term correct.
    fn solve_ode(self, value: T, slope: impl Fn(Self) -> Self) -> Self {
        (1..N).fold(Self::linear(value, 0.0), |y, _| self.chain_rule(value, slope(y)))
    }

    /// The series of f(self), given f's value and a function that returns its k-th derivative.
    ///
    /// `derivative` is called for k = 1, 2, ... in order, and returns `None` once all further
    /// derivatives are zero.
    fn compose(self, value: T, mut derivative: impl FnMut(usize) -> Option<T>) -> Self {
        let step = self.with_value(T::constant(0.0));
        let (mut sum, mut power) = (Self::linear(value, 0.0), step);
        for k in 1..N {
            if k > 1 {
                power = power.times(step).scaled(1.0 / k as f64);
            }
            let Some(derivative) = derivative(k) else { break };
            for j in k..N {
                sum.0[j] = sum.0[j].plus(derivative.times(power.0[j]));
            }
        }
        sum
    }
}

impl<T: Arithmetic, const N: usize> Arithmetic for Taylor<T, N> {
    fn constant(value: f64) -> Self {
        Self::linear(T::constant(value), 0.0)
    }

    fn unary(self, operation: UnaryOp) -> Self {
        use UnaryOp::*;
        let (x, one) = (self.0[0], Self::constant(1.0));
        let value = x.unary(operation);
        let chain_rule = |slope: Self| self.chain_rule(value, slope);
        // For a function with f″ = `sign` · f, given its `first` derivative.
        let cyclic_derivatives = |first: T, sign: f64| {
            let mut pair = [value, first];
            self.compose(value, |_| {
                pair = [pair[1], pair[0].times(T::constant(sign))];
                Some(pair[0])
            })
        };
        match operation {
            Negate => self.scaled(-1.0),
            Abs => self.binary(BinaryOp::Max, self.scaled(-1.0)).with_value(value),
            Sign | Floor | Ceil | Round => Self::linear(value, 0.0),
            Power(exponent) => {
                let mut factor = 1.0;
                self.compose(value, |k| {
                    factor *= exponent - (k - 1) as f64;
                    (factor != 0.0).then(|| x.power(exponent - k as f64).times(T::constant(factor)))
                })
            }
            Sqrt => self.solve_ode(value, |y| Self::constant(0.5).divided_by(y)),
            Cbrt => self.solve_ode(value, |y| y.power(-2.0).scaled(1.0 / 3.0)),
            Exp => cyclic_derivatives(value, 1.0),
            Ln => chain_rule(one.divided_by(self)),
            Log2 => chain_rule(one.divided_by(self.scaled(LN_2))),
            Log10 => chain_rule(one.divided_by(self.scaled(LN_10))),
            Sin => cyclic_derivatives(x.unary(Cos), -1.0),
            Cos => cyclic_derivatives(x.unary(Sin).unary(Negate), -1.0),
            Tan => self.solve_ode(value, |y| one.plus(y.power(2.0))),
            Asin => chain_rule(one.minus(self.power(2.0)).power(-0.5)),
            Acos => chain_rule(one.minus(self.power(2.0)).power(-0.5).scaled(-1.0)),
            Atan => chain_rule(one.divided_by(one.plus(self.power(2.0)))),
            Sinh => cyclic_derivatives(x.unary(Cosh), 1.0),
            Cosh => cyclic_derivatives(x.unary(Sinh), 1.0),
            Tanh => self.solve_ode(value, |y| one.minus(y.power(2.0))),
            Asinh => chain_rule(self.power(2.0).plus(one).power(-0.5)),
            Acosh => chain_rule(self.power(2.0).minus(one).power(-0.5)),
            Atanh => chain_rule(one.divided_by(one.minus(self.power(2.0)))),
        }
    }

    fn binary(self, operation: BinaryOp, other: Self) -> Self {
        let (a, b) = (self.0, other.0);
        let value = a[0].binary(operation, b[0]);
        let series = match operation {
            BinaryOp::Add | BinaryOp::Subtract => {
                Self(array::from_fn(|k| a[k].binary(operation, b[k])))
            }
            BinaryOp::Multiply => Self(array::from_fn(|k| {
                (1..=k).fold(a[0].times(b[k]), |sum, j| sum.plus(a[j].times(b[k - j])))
            })),
            BinaryOp::Divide => {
                let mut q = [value; N];
                for k in 1..N {
                    q[k] = (1..=k)
                        .fold(a[k], |rest, j| rest.minus(b[j].times(q[k - j])))
                        .divided_by(b[0]);
                }
                Self(q)
            }
            BinaryOp::Power => self.unary(UnaryOp::Ln).times(other).compose(value, |_| Some(value)),
            BinaryOp::Atan2 => {
                let square = self.power(2.0).plus(other.power(2.0));
                self.chain_rule(value, other.divided_by(square))
                    .minus(other.chain_rule(value, self.divided_by(square)))
            }
            BinaryOp::Min => other.binary(BinaryOp::Less, self).select(other, self),
            BinaryOp::Max => self.binary(BinaryOp::Less, other).select(other, self),
            BinaryOp::Less | BinaryOp::Equal => Self::constant(0.0),
        };
        series.with_value(value)
    }

    fn select(self, then: Self, otherwise: Self) -> Self {
        Self(array::from_fn(|k| self.0[0].select(then.0[k], otherwise.0[k])))
    }
}

#[cfg(test)]
mod tests {
    use crate::geometry::expr::testing::{FORMULAS, formula};

    #[test]
    fn derivatives_match_central_differences() {
        for text in FORMULAS {
            let formula = formula(text, ["x"]);
            for (x, order) in [(0.37, 0), (0.37, 1), (0.37, 2), (0.37, 3), (0.61, 0), (0.61, 6)] {
                let rise =
                    formula.derivative(x + 1e-6, order) - formula.derivative(x - 1e-6, order);
                let exact = formula.derivative(x, order + 1);
                assert!(
                    (rise / 2e-6 - exact).abs() < 1e-6 * (1.0 + exact.abs()),
                    "{text}, {order}"
                );
            }
        }
    }

    #[test]
    fn powers_are_exact_at_zero() {
        let at_zero =
            |text| [0, 1, 2, 3, 4].map(|order| formula(text, ["x"]).derivative(0.0, order));
        assert_eq!(at_zero("x^3 + 2*x^2"), [0.0, 0.0, 4.0, 6.0, 0.0]);
        assert_eq!(at_zero("x^2.5")[..4], [0.0, 0.0, 0.0, f64::INFINITY]);
    }
}

//! Interval arithmetic (Moore, 1966), extended to track whether a formula is continuous.

use std::f64::consts::{PI, TAU};

use super::arithmetic::{Arithmetic, BinaryOp, UnaryOp};

/// An interval this wide is assumed to contain a pole of tan. It is safely below the period, π.
const MAX_TAN_WIDTH: f64 = 3.0;

/// Bounds on all the values that a formula takes over a range of its parameters.
///
/// The bounds are not rounded outward. They enclose the floating-point results, which are what gets
/// drawn, rather than the exact ones.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
    /// True only if the formula is defined and continuous over the whole range.
    pub is_continuous: bool,
}

impl Interval {
    /// The range of a formula that is undefined everywhere.
    const EMPTY: Self = Self::discontinuous(f64::INFINITY, f64::NEG_INFINITY);

    /// The whole real line, as around a pole.
    const ENTIRE: Self = Self::discontinuous(f64::NEG_INFINITY, f64::INFINITY);

    pub const fn new(low: f64, high: f64) -> Self {
        Self { low, high, is_continuous: true }
    }

    const fn discontinuous(low: f64, high: f64) -> Self {
        Self { low, high, is_continuous: false }
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    /// `high - low`, or infinity unless both bounds are finite.
    pub fn width(self) -> f64 {
        let width = self.high - self.low;
        if width >= 0.0 { width } else { f64::INFINITY }
    }

    /// The smallest interval that contains `values`, ignoring NaNs.
    fn hull<const N: usize>(values: [f64; N]) -> Self {
        let low = values.into_iter().fold(f64::INFINITY, f64::min);
        Self::new(low, values.into_iter().fold(f64::NEG_INFINITY, f64::max))
    }

    /// Clears `is_continuous` if `condition` is false or the interval is empty.
    fn continuous_if(self, condition: bool) -> Self {
        Self { is_continuous: self.is_continuous && condition && !self.is_empty(), ..self }
    }

    /// Intersects with a function's domain `low..=high`. If that removes anything, the function is
    /// partly undefined, so the result is marked discontinuous.
    fn restrict_to(self, low: f64, high: f64) -> Self {
        let part = Self { low: self.low.max(low), high: self.high.min(high), ..self };
        part.continuous_if(low <= self.low && self.high <= high)
    }

    fn abs(self) -> Self {
        let Self { low, high, .. } = Self::hull([self.low.abs(), self.high.abs()]);
        Self { low: if self.contains(0.0) { 0.0 } else { low }, high, ..self }
    }

    /// The image under an operation that is monotone on this interval.
    fn map_monotone(self, operation: UnaryOp) -> Self {
        if self.is_empty() {
            return Self::EMPTY;
        }
        let image = Self::hull([self.low.unary(operation), self.high.unary(operation)]);
        image.continuous_if(self.is_continuous)
    }

    /// The image under an operation that is monotone in each operand on these intervals, so that
    /// its extremes are at the corners.
    fn map_corners(self, other: Self, operation: impl Fn(f64, f64) -> f64) -> Self {
        let (a, b) = (self, other);
        let corners = [(a.low, b.low), (a.low, b.high), (a.high, b.low), (a.high, b.high)];
        Self::hull(corners.map(|(a, b)| operation(a, b)))
    }

    /// The image under sine or cosine, whose derivative is `slope`.
    fn map_sinusoid(self, operation: UnaryOp, slope: fn(f64) -> f64) -> Self {
        // An interval shorter than half a period contains at most one extremum, which shows as a
        // sign change between the slopes at its ends. Longer intervals are halved, unless they are
        // a full period or too coarse in floating point to have a midpoint.
        let middle = self.low.midpoint(self.high);
        if self.width() >= TAU || (self.width() >= PI && [self.low, self.high].contains(&middle)) {
            return Self { low: -1.0, high: 1.0, ..self };
        } else if self.width() >= PI {
            let halves = [Self { high: middle, ..self }, Self { low: middle, ..self }];
            let [a, b] = halves.map(|half| half.map_sinusoid(operation, slope));
            return Self { low: a.low.min(b.low), high: a.high.max(b.high), ..self };
        }
        let image = self.map_monotone(operation);
        match (slope(self.low) > 0.0, slope(self.high) > 0.0) {
            (true, false) => Self { high: 1.0, ..image },
            (false, true) => Self { low: -1.0, ..image },
            _ => image,
        }
    }

    fn pow(self, exponent: f64) -> Self {
        let operation = UnaryOp::Power(exponent);
        // The cases are even, odd and fractional exponents.
        let image = match (exponent % 2.0).abs() {
            0.0 => self.abs().map_monotone(operation),
            1.0 if exponent < 0.0 => return Self::constant(1.0).divided_by(self.pow(-exponent)),
            1.0 => self.map_monotone(operation),
            _ => self.restrict_to(0.0, f64::INFINITY).map_monotone(operation),
        };
        image.continuous_if(exponent >= 0.0 || !self.contains(0.0))
    }

    /// Bounds on `self / divisor`.
    pub fn quotient(self, divisor: Self) -> Self {
        // Give a zero bound the sign of the rest of the divisor, so that dividing by it gives the
        // right infinity.
        let signed = match (divisor.low, divisor.high) {
            (0.0, 0.0) => return Self::EMPTY,
            (0.0, high) => Self::new(0.0, high),
            (low, 0.0) => Self::new(low, -0.0),
            _ if divisor.contains(0.0) => return Self::ENTIRE,
            _ => divisor,
        };
        self.map_corners(signed, |a, b| a / b).continuous_if(!divisor.contains(0.0))
    }

    /// The result of a comparison that is always true, never true, or may jump between 0 and 1.
    fn from_comparison(always: bool, never: bool) -> Self {
        if always || never {
            Self::constant(f64::from(always))
        } else {
            Self::discontinuous(0.0, 1.0)
        }
    }
}

impl Arithmetic for Interval {
    fn constant(value: f64) -> Self {
        if value.is_finite() { Self::new(value, value) } else { Self::EMPTY }
    }

    fn unary(self, operation: UnaryOp) -> Self {
        use UnaryOp::*;
        if self.is_empty() {
            return Self::EMPTY;
        }
        let on_domain = |low: f64, high: f64| self.restrict_to(low, high).map_monotone(operation);
        match operation {
            Negate | Cbrt | Exp | Atan | Sinh | Tanh | Asinh => self.map_monotone(operation),
            Abs | Cosh => self.abs().map_monotone(operation),
            Sign | Floor | Ceil | Round => {
                let image = self.map_monotone(operation);
                image.continuous_if(image.low == image.high)
            }
            Power(exponent) => self.pow(exponent),
            Sqrt => on_domain(0.0, f64::INFINITY),
            Ln | Log2 | Log10 => on_domain(0.0, f64::INFINITY).continuous_if(self.low > 0.0),
            Asin | Acos => on_domain(-1.0, 1.0),
            Acosh => on_domain(1.0, f64::INFINITY),
            Atanh => on_domain(-1.0, 1.0).continuous_if(self.abs().high < 1.0),
            Sin => self.map_sinusoid(Sin, libm::cos),
            Cos => self.map_sinusoid(Cos, |x| -libm::sin(x)),
            // Over less than one period, tan can only decrease by crossing a pole.
            Tan if self.width() >= MAX_TAN_WIDTH || libm::tan(self.low) > libm::tan(self.high) => {
                Self::ENTIRE
            }
            Tan => self.map_monotone(Tan),
        }
    }

    #[inline]
    fn binary(self, operation: BinaryOp, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::EMPTY;
        }
        let (a, b) = (self, other);
        let exact = |a: f64, b: f64| a.binary(operation, b);
        let image = match operation {
            BinaryOp::Add | BinaryOp::Min | BinaryOp::Max => {
                Self::hull([exact(a.low, b.low), exact(a.high, b.high)])
            }
            BinaryOp::Subtract => Self::hull([a.low - b.high, a.high - b.low]),
            // An infinite bound is not attained, so zero times it is zero.
            BinaryOp::Multiply => {
                a.map_corners(b, |a, b| if a == 0.0 || b == 0.0 { 0.0 } else { a * b })
            }
            BinaryOp::Divide => a.quotient(b),
            BinaryOp::Power if b.low == b.high => a.pow(b.low),
            // A negative base gives values only at isolated integer exponents, which cannot be
            // drawn as a curve.
            BinaryOp::Power if a.high < 0.0 => Self::EMPTY,
            BinaryOp::Power => {
                let is_regular = a.low > 0.0 || (a.low == 0.0 && b.low > 0.0);
                a.restrict_to(0.0, f64::INFINITY).map_corners(b, exact).continuous_if(is_regular)
            }
            // The box contains the origin or crosses the branch cut.
            BinaryOp::Atan2
                if a.contains(0.0) && (b.contains(0.0) || (a.low < 0.0 && b.low < 0.0)) =>
            {
                Self::discontinuous(-PI, PI)
            }
            BinaryOp::Atan2 => a.map_corners(b, exact),
            BinaryOp::Less => Self::from_comparison(a.high < b.low, a.low >= b.high),
            BinaryOp::Equal => Self::from_comparison(
                a.low == b.high && a.high == b.low,
                a.high < b.low || b.high < a.low,
            ),
        };
        image.continuous_if(a.is_continuous && b.is_continuous)
    }

    fn select(self, then: Self, otherwise: Self) -> Self {
        let image = match (self.low, self.high) {
            _ if self.is_empty() => Self::EMPTY,
            (0.0, 0.0) => otherwise,
            _ if !self.contains(0.0) => then,
            _ => Self::discontinuous(then.low.min(otherwise.low), then.high.max(otherwise.high)),
        };
        image.continuous_if(self.is_continuous)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::testing::seeded;
    use crate::geometry::expr::testing::{FORMULAS, formula};

    #[test]
    fn discontinuities_are_detected() {
        let bounds = |text, low, high| formula(text, ["x"]).bounds([Interval::new(low, high)]);
        for text in [
            "1/x",
            "x^-2",
            "tan(x + pi/2)",
            "sign(x)",
            "x % 1",
            "sqrt(x)",
            "atan2(x, -1)",
            "if(x < 0, 1, 2)",
        ] {
            assert!(!bounds(text, -0.1, 0.1).is_continuous, "{text}");
            assert!(bounds(text, 0.1, 0.2).is_continuous, "{text}");
        }
        assert!(bounds("1 + ln(x)", -2.0, -1.0).is_empty());
        assert_eq!(bounds("x*x + abs(x)", -1.0, 2.0), Interval::new(0.0, 6.0));
    }

    proptest! {
        #![proptest_config(seeded(128))]

        #[test]
        fn encloses_every_value_and_slope(low in -3.0..3.0, root in 0.0..2.0, s in 0.0..1.0) {
            let (range, x) = (Interval::new(low, low + root * root), low + s * root * root);
            for text in FORMULAS {
                let formula = formula(text, ["x"]);
                let (bounds, value) = (formula.bounds([range]), formula.eval([x]));
                let is_undefined = !value.is_finite() && !bounds.is_continuous;
                assert!(bounds.contains(value) || is_undefined, "{text}");
                let ([slopes], [slope]) = (formula.gradient_bounds([range]), formula.gradient([x]));
                assert!(!bounds.is_continuous || slopes.contains(slope), "slope of {text}");
            }
        }
    }
}

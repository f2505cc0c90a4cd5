use std::f64::consts::{PI, TAU};

use super::arithmetic::{Arithmetic, Binary, Unary};

/// Bounds on all the values that a formula takes over a range of its parameters.
///
/// They are not rounded outward: they bound what the same operations give on floats, which is
/// what gets drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
    /// True only if the formula is defined and continuous over the whole range.
    pub is_continuous: bool,
}

impl Interval {
    /// The values of what is nowhere defined.
    const EMPTY: Self = Self::broken(f64::INFINITY, f64::NEG_INFINITY);

    const EVERYTHING: Self = Self::broken(f64::NEG_INFINITY, f64::INFINITY);

    pub const fn new(low: f64, high: f64) -> Self {
        Self { low, high, is_continuous: true }
    }

    const fn broken(low: f64, high: f64) -> Self {
        Self { low, high, is_continuous: false }
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    /// Infinite unless both bounds are finite.
    pub fn width(self) -> f64 {
        let width = self.high - self.low;
        if width >= 0.0 { width } else { f64::INFINITY }
    }

    /// The smallest interval that holds those of `values` that are numbers.
    fn spanning<const N: usize>(values: [f64; N]) -> Self {
        let low = values.into_iter().fold(f64::INFINITY, f64::min);
        Self::new(low, values.into_iter().fold(f64::NEG_INFINITY, f64::max))
    }

    fn continuous_if(self, condition: bool) -> Self {
        Self { is_continuous: self.is_continuous && condition && !self.is_empty(), ..self }
    }

    /// The part that lies in a function's domain.
    fn within(self, low: f64, high: f64) -> Self {
        let part = Self { low: self.low.max(low), high: self.high.min(high), ..self };
        part.continuous_if(low <= self.low && self.high <= high)
    }

    fn magnitude(self) -> Self {
        let Self { low, high, .. } = Self::spanning([self.low.abs(), self.high.abs()]);
        Self { low: if self.contains(0.0) { 0.0 } else { low }, high, ..self }
    }

    /// The image under an operation that only rises or only falls here.
    fn monotone(self, operation: Unary) -> Self {
        if self.is_empty() {
            return Self::EMPTY;
        }
        let image = Self::spanning([self.low.unary(operation), self.high.unary(operation)]);
        image.continuous_if(self.is_continuous)
    }

    /// The image under an operation that is monotone in each operand here.
    fn corners(self, other: Self, operation: impl Fn(f64, f64) -> f64) -> Self {
        let (a, b) = (self, other);
        let corners = [(a.low, b.low), (a.low, b.high), (a.high, b.low), (a.high, b.high)];
        Self::spanning(corners.map(|(a, b)| operation(a, b)))
    }

    /// The image under sine or cosine, whose derivative is `slope`.
    fn wave(self, operation: Unary, slope: fn(f64) -> f64) -> Self {
        // Less than half a period holds at most one turn, which the slopes at its ends give away.
        let middle = self.low.midpoint(self.high);
        if self.width() >= TAU || (self.width() >= PI && [self.low, self.high].contains(&middle)) {
            return Self { low: -1.0, high: 1.0, ..self };
        } else if self.width() >= PI {
            let halves = [Self { high: middle, ..self }, Self { low: middle, ..self }];
            let [a, b] = halves.map(|half| half.wave(operation, slope));
            return Self { low: a.low.min(b.low), high: a.high.max(b.high), ..self };
        }
        let image = self.monotone(operation);
        match (slope(self.low) > 0.0, slope(self.high) > 0.0) {
            (true, false) => Self { high: 1.0, ..image },
            (false, true) => Self { low: -1.0, ..image },
            _ => image,
        }
    }

    fn raised(self, exponent: f64) -> Self {
        let operation = Unary::Power(exponent);
        let image = match (exponent % 2.0).abs() {
            0.0 => self.magnitude().monotone(operation),
            1.0 if exponent < 0.0 => return Self::constant(1.0).over(self.raised(-exponent)),
            1.0 => self.monotone(operation),
            _ => self.within(0.0, f64::INFINITY).monotone(operation),
        };
        image.continuous_if(exponent >= 0.0 || !self.contains(0.0))
    }

    /// Bounds on a number of this interval over one of `divisor`.
    pub fn quotient(self, divisor: Self) -> Self {
        // A bound of zero stands for the small numbers on the interval's side of it.
        let signed = match (divisor.low, divisor.high) {
            (0.0, 0.0) => return Self::EMPTY,
            (0.0, high) => Self::new(0.0, high),
            (low, 0.0) => Self::new(low, -0.0),
            _ if divisor.contains(0.0) => return Self::EVERYTHING,
            _ => divisor,
        };
        self.corners(signed, |a, b| a / b).continuous_if(!divisor.contains(0.0))
    }

    fn truth(always: bool, never: bool) -> Self {
        if always || never { Self::constant(f64::from(always)) } else { Self::broken(0.0, 1.0) }
    }
}

impl Arithmetic for Interval {
    fn constant(value: f64) -> Self {
        if value.is_finite() { Self::new(value, value) } else { Self::EMPTY }
    }

    fn unary(self, operation: Unary) -> Self {
        use Unary::*;
        if self.is_empty() {
            return Self::EMPTY;
        }
        let over = |low: f64, high: f64| self.within(low, high).monotone(operation);
        match operation {
            Negate | Cbrt | Exp | Atan | Sinh | Tanh | Asinh => self.monotone(operation),
            Abs | Cosh => self.magnitude().monotone(operation),
            Sign | Floor | Ceil | Round => {
                let image = self.monotone(operation);
                image.continuous_if(image.low == image.high)
            }
            Power(exponent) => self.raised(exponent),
            Sqrt => over(0.0, f64::INFINITY),
            Ln | Log2 | Log10 => over(0.0, f64::INFINITY).continuous_if(self.low > 0.0),
            Asin | Acos => over(-1.0, 1.0),
            Acosh => over(1.0, f64::INFINITY),
            Atanh => over(-1.0, 1.0).continuous_if(self.magnitude().high < 1.0),
            Sin => self.wave(Sin, libm::cos),
            Cos => self.wave(Cos, |x| -libm::sin(x)),
            // Within one period, the tangent falls only across a pole.
            Tan if self.width() >= 3.0 || libm::tan(self.low) > libm::tan(self.high) => {
                Self::EVERYTHING
            }
            Tan => self.monotone(Tan),
        }
    }

    #[inline]
    fn binary(self, operation: Binary, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::EMPTY;
        }
        let (a, b) = (self, other);
        let exact = |a: f64, b: f64| a.binary(operation, b);
        let image = match operation {
            Binary::Add | Binary::Min | Binary::Max => {
                Self::spanning([exact(a.low, b.low), exact(a.high, b.high)])
            }
            Binary::Subtract => Self::spanning([a.low - b.high, a.high - b.low]),
            // An infinite bound is not attained, so zero times it is zero.
            Binary::Multiply => a.corners(b, |a, b| if a == 0.0 || b == 0.0 { 0.0 } else { a * b }),
            Binary::Divide => a.quotient(b),
            Binary::Power if b.low == b.high => a.raised(b.low),
            // Below zero there are values only at whole exponents, which a curve does not show.
            Binary::Power if a.high < 0.0 => Self::EMPTY,
            Binary::Power => {
                let is_regular = a.low > 0.0 || (a.low == 0.0 && b.low > 0.0);
                a.within(0.0, f64::INFINITY).corners(b, exact).continuous_if(is_regular)
            }
            Binary::Atan2
                if a.contains(0.0) && (b.contains(0.0) || (a.low < 0.0 && b.low < 0.0)) =>
            {
                Self::broken(-PI, PI)
            }
            Binary::Atan2 => a.corners(b, exact),
            Binary::Less => Self::truth(a.high < b.low, a.low >= b.high),
            Binary::Equal => {
                Self::truth(a.low == b.high && a.high == b.low, a.high < b.low || b.high < a.low)
            }
        };
        image.continuous_if(a.is_continuous && b.is_continuous)
    }

    fn select(self, then: Self, otherwise: Self) -> Self {
        let image = match (self.low, self.high) {
            _ if self.is_empty() => Self::EMPTY,
            (0.0, 0.0) => otherwise,
            _ if !self.contains(0.0) => then,
            _ => Self::broken(then.low.min(otherwise.low), then.high.max(otherwise.high)),
        };
        image.continuous_if(self.is_continuous)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::expr::testing::{FORMULAS, formula};
    use crate::testing::seeded;

    #[test]
    fn knows_where_a_formula_breaks() {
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
        fn holds_every_value_and_slope(low in -3.0..3.0, root in 0.0..2.0, s in 0.0..1.0) {
            let (range, x) = (Interval::new(low, low + root * root), low + s * root * root);
            for text in FORMULAS {
                let formula = formula(text, ["x"]);
                let (bounds, value) = (formula.bounds([range]), formula.eval([x]));
                assert!(bounds.contains(value) || (!value.is_finite() && !bounds.is_continuous), "{text}");
                let ([slopes], [slope]) = (formula.gradient_bounds([range]), formula.gradient([x]));
                assert!(!bounds.is_continuous || slopes.contains(slope), "slope of {text}");
            }
        }
    }
}

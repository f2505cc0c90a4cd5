//! The few operations to which every expression is reduced, and their meaning for floats.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unary {
    Negate,
    Abs,
    Sign,
    Floor,
    Ceil,
    Round,
    /// To a constant exponent, which unlike a varying one may apply to a negative base.
    Power(f64),
    Sqrt,
    Cbrt,
    Exp,
    Ln,
    Log2,
    Log10,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
}

/// Comparisons give 1 or 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Atan2,
    Min,
    Max,
    Less,
    Equal,
}

/// A kind of number on which a formula can run. What is undefined stays so through every operation.
pub trait Arithmetic: Copy {
    fn constant(value: f64) -> Self;

    fn unary(self, operation: Unary) -> Self;

    fn binary(self, operation: Binary, other: Self) -> Self;

    /// `otherwise` where `self` is zero, and `then` elsewhere.
    fn select(self, then: Self, otherwise: Self) -> Self;

    fn plus(self, other: Self) -> Self {
        self.binary(Binary::Add, other)
    }

    fn minus(self, other: Self) -> Self {
        self.binary(Binary::Subtract, other)
    }

    fn times(self, other: Self) -> Self {
        self.binary(Binary::Multiply, other)
    }

    fn over(self, other: Self) -> Self {
        self.binary(Binary::Divide, other)
    }

    fn power(self, exponent: f64) -> Self {
        self.unary(Unary::Power(exponent))
    }
}

impl Arithmetic for f64 {
    fn constant(value: f64) -> Self {
        value
    }

    #[inline]
    fn unary(self, operation: Unary) -> Self {
        match operation {
            Unary::Negate => -self,
            Unary::Abs => self.abs(),
            Unary::Sign if self == 0.0 => 0.0,
            Unary::Sign => self.signum(),
            Unary::Floor => self.floor(),
            Unary::Ceil => self.ceil(),
            Unary::Round => self.round(),
            Unary::Power(2.0) => self * self,
            Unary::Power(3.0) => self * self * self,
            Unary::Power(4.0) => (self * self) * (self * self),
            Unary::Power(exponent) => self.binary(Binary::Power, exponent),
            Unary::Sqrt => self.sqrt(),
            Unary::Cbrt => libm::cbrt(self),
            Unary::Exp => libm::exp(self),
            Unary::Ln => libm::log(self),
            Unary::Log2 => libm::log2(self),
            Unary::Log10 => libm::log10(self),
            Unary::Sin => libm::sin(self),
            Unary::Cos => libm::cos(self),
            Unary::Tan => libm::tan(self),
            Unary::Asin => libm::asin(self),
            Unary::Acos => libm::acos(self),
            Unary::Atan => libm::atan(self),
            Unary::Sinh => libm::sinh(self),
            Unary::Cosh => libm::cosh(self),
            Unary::Tanh => libm::tanh(self),
            Unary::Asinh => libm::asinh(self),
            Unary::Acosh if self < 1.0 => f64::NAN,
            Unary::Acosh => libm::acosh(self),
            Unary::Atanh => libm::atanh(self),
        }
    }

    #[inline]
    fn binary(self, operation: Binary, other: Self) -> Self {
        match operation {
            Binary::Add => self + other,
            Binary::Subtract => self - other,
            Binary::Multiply => self * other,
            Binary::Divide => self / other,
            _ if self.is_nan() || other.is_nan() => f64::NAN,
            Binary::Power => libm::pow(self, other),
            // Adding zero clears the sign of a negative one, which would pick another branch.
            Binary::Atan2 => libm::atan2(self + 0.0, other + 0.0),
            Binary::Min if self < other => self,
            Binary::Max if self > other => self,
            Binary::Min | Binary::Max => other,
            Binary::Less => f64::from(self < other),
            Binary::Equal => f64::from(self == other),
        }
    }

    fn select(self, then: Self, otherwise: Self) -> Self {
        match self {
            0.0 => otherwise,
            _ if self.is_nan() => self,
            _ => then,
        }
    }
}

//! The primitive operations that every expression is lowered to, and their `f64` implementation.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum UnaryOp {
    Negate,
    Abs,
    Sign,
    Floor,
    Ceil,
    Round,
    /// A power with a constant exponent. Unlike [`BinaryOp::Power`], its bounds and derivatives
    /// also cover a negative base.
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
pub enum BinaryOp {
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

/// A number type that a formula can be evaluated on. An undefined operand gives an undefined result
/// in every operation.
pub trait Arithmetic: Copy {
    fn constant(value: f64) -> Self;

    fn unary(self, operation: UnaryOp) -> Self;

    fn binary(self, operation: BinaryOp, other: Self) -> Self;

    /// Returns `otherwise` if `self` is zero, and `then` if it is not.
    fn select(self, then: Self, otherwise: Self) -> Self;

    fn plus(self, other: Self) -> Self {
        self.binary(BinaryOp::Add, other)
    }

    fn minus(self, other: Self) -> Self {
        self.binary(BinaryOp::Subtract, other)
    }

    fn times(self, other: Self) -> Self {
        self.binary(BinaryOp::Multiply, other)
    }

    fn divided_by(self, other: Self) -> Self {
        self.binary(BinaryOp::Divide, other)
    }

    fn power(self, exponent: f64) -> Self {
        self.unary(UnaryOp::Power(exponent))
    }
}

impl Arithmetic for f64 {
    fn constant(value: f64) -> Self {
        value
    }

    #[inline]
    fn unary(self, operation: UnaryOp) -> Self {
        match operation {
            UnaryOp::Negate => -self,
            UnaryOp::Abs => self.abs(),
            UnaryOp::Sign if self == 0.0 => 0.0,
            UnaryOp::Sign => self.signum(),
            UnaryOp::Floor => self.floor(),
            UnaryOp::Ceil => self.ceil(),
            UnaryOp::Round => self.round(),
            UnaryOp::Power(2.0) => self * self,
            UnaryOp::Power(3.0) => self * self * self,
            UnaryOp::Power(4.0) => (self * self) * (self * self),
            UnaryOp::Power(exponent) => self.binary(BinaryOp::Power, exponent),
            UnaryOp::Sqrt => self.sqrt(),
            UnaryOp::Cbrt => libm::cbrt(self),
            UnaryOp::Exp => libm::exp(self),
            UnaryOp::Ln => libm::log(self),
            UnaryOp::Log2 => libm::log2(self),
            UnaryOp::Log10 => libm::log10(self),
            UnaryOp::Sin => libm::sin(self),
            UnaryOp::Cos => libm::cos(self),
            UnaryOp::Tan => libm::tan(self),
            UnaryOp::Asin => libm::asin(self),
            UnaryOp::Acos => libm::acos(self),
            UnaryOp::Atan => libm::atan(self),
            UnaryOp::Sinh => libm::sinh(self),
            UnaryOp::Cosh => libm::cosh(self),
            UnaryOp::Tanh => libm::tanh(self),
            UnaryOp::Asinh => libm::asinh(self),
            UnaryOp::Acosh if self < 1.0 => f64::NAN,
            UnaryOp::Acosh => libm::acosh(self),
            UnaryOp::Atanh => libm::atanh(self),
        }
    }

    #[inline]
    fn binary(self, operation: BinaryOp, other: Self) -> Self {
        match operation {
            BinaryOp::Add => self + other,
            BinaryOp::Subtract => self - other,
            BinaryOp::Multiply => self * other,
            BinaryOp::Divide => self / other,
            _ if self.is_nan() || other.is_nan() => f64::NAN,
            BinaryOp::Power => libm::pow(self, other),
            // Adding 0.0 turns −0.0 into 0.0. Otherwise it would select the other side of the
            // branch cut.
            BinaryOp::Atan2 => libm::atan2(self + 0.0, other + 0.0),
            BinaryOp::Min if self < other => self,
            BinaryOp::Max if self > other => self,
            BinaryOp::Min | BinaryOp::Max => other,
            BinaryOp::Less => f64::from(self < other),
            BinaryOp::Equal => f64::from(self == other),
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

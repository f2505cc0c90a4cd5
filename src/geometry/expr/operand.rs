//! The two types of the language, numbers and points, and how operators on them are lowered.

use std::array;

use glam::DVec3;

use super::arithmetic::BinaryOp;
use super::builder::{FormulaBuilder, Term};
use super::scope::ExprValue;

/// A lowered subexpression: one scalar term, or three for a point.
#[derive(Clone, Copy, Debug)]
pub enum Operand {
    Number(Term),
    Point([Term; 3]),
}

impl Operand {
    pub fn terms(&self) -> &[Term] {
        match self {
            Self::Number(term) => std::slice::from_ref(term),
            Self::Point(terms) => terms,
        }
    }

    /// "a number" or "a point", for error messages.
    pub fn type_name(self) -> &'static str {
        if matches!(self, Self::Number(_)) { "a number" } else { "a point" }
    }

    /// The constant value, or `None` if the operand depends on a parameter.
    pub fn constant(self) -> Option<ExprValue> {
        Some(match self {
            Self::Number(term) => ExprValue::Number(term.constant()?),
            Self::Point([x, y, z]) => {
                ExprValue::Point(DVec3::new(x.constant()?, y.constant()?, z.constant()?))
            }
        })
    }

    pub fn map(self, mut change: impl FnMut(Term) -> Term) -> Self {
        match self {
            Self::Number(term) => Self::Number(change(term)),
            Self::Point(terms) => Self::Point(terms.map(change)),
        }
    }

    /// Combines two numbers, or two points coordinate by coordinate. `None` if the types differ.
    pub fn zip(self, other: Self, mut combine: impl FnMut(Term, Term) -> Term) -> Option<Self> {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => Some(Self::Number(combine(a, b))),
            (Self::Point(a), Self::Point(b)) => {
                Some(Self::Point(array::from_fn(|i| combine(a[i], b[i]))))
            }
            _ => None,
        }
    }
}

impl From<ExprValue> for Operand {
    fn from(value: ExprValue) -> Self {
        match value {
            ExprValue::Number(number) => Self::Number(Term::Constant(number)),
            ExprValue::Point(point) => Self::Point(point.to_array().map(Term::Constant)),
        }
    }
}

/// An infix operator as written in the source.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    Equal,
    NotEqual,
}

impl Operator {
    pub fn is_comparison(self) -> bool {
        use Operator::*;
        matches!(self, Less | Greater | LessOrEqual | GreaterOrEqual | Equal | NotEqual)
    }

    /// Emits `a <operator> b`. Returns `None` if the operator does not accept these types.
    pub fn apply(self, builder: &mut FormulaBuilder, a: Operand, b: Operand) -> Option<Operand> {
        use Operand::{Number, Point};
        let mut on_numbers = |a, b| self.apply_to_numbers(builder, a, b);
        match (self, a, b) {
            (_, Number(_), Number(_)) | (Self::Add | Self::Subtract, ..) => a.zip(b, on_numbers),
            (Self::Multiply | Self::Divide, Point(_), Number(b)) => {
                Some(a.map(|a| on_numbers(a, b)))
            }
            (Self::Multiply, Number(a), Point(_)) => Some(b.map(|b| on_numbers(a, b))),
            _ => None,
        }
    }

    fn apply_to_numbers(self, builder: &mut FormulaBuilder, a: Term, b: Term) -> Term {
        let mut negation_of = |opposite: Self| {
            let opposite = opposite.apply_to_numbers(builder, a, b);
            builder.binary(BinaryOp::Subtract, Term::Constant(1.0), opposite)
        };
        match self {
            Self::LessOrEqual => negation_of(Self::Greater),
            Self::GreaterOrEqual => negation_of(Self::Less),
            Self::NotEqual => negation_of(Self::Equal),
            Self::Add => builder.binary(BinaryOp::Add, a, b),
            Self::Subtract => builder.binary(BinaryOp::Subtract, a, b),
            Self::Multiply => builder.binary(BinaryOp::Multiply, a, b),
            Self::Divide => builder.binary(BinaryOp::Divide, a, b),
            Self::Modulo => builder.modulo(a, b),
            Self::Power => builder.binary(BinaryOp::Power, a, b),
            Self::Less => builder.binary(BinaryOp::Less, a, b),
            Self::Greater => builder.binary(BinaryOp::Less, b, a),
            Self::Equal => builder.binary(BinaryOp::Equal, a, b),
        }
    }
}

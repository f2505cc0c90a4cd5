//! Numbers and points while an expression is lowered, and what the operators do to them.

use std::array;

use glam::DVec3;

use super::arithmetic::Binary;
use super::builder::{Builder, Term};
use super::scope::Value;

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

    /// "a number" or "a point".
    pub fn kind(self) -> &'static str {
        if matches!(self, Self::Number(_)) { "a number" } else { "a point" }
    }

    /// Its value, unless that depends on a parameter.
    pub fn constant(self) -> Option<Value> {
        Some(match self {
            Self::Number(term) => Value::Number(term.constant()?),
            Self::Point([x, y, z]) => {
                Value::Point(DVec3::new(x.constant()?, y.constant()?, z.constant()?))
            }
        })
    }

    pub fn map(self, mut change: impl FnMut(Term) -> Term) -> Self {
        match self {
            Self::Number(term) => Self::Number(change(term)),
            Self::Point(terms) => Self::Point(terms.map(change)),
        }
    }

    /// Combines two of a kind, coordinate by coordinate.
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

impl From<Value> for Operand {
    fn from(value: Value) -> Self {
        match value {
            Value::Number(number) => Self::Number(Term::Constant(number)),
            Value::Point(point) => Self::Point(point.to_array().map(Term::Constant)),
        }
    }
}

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
    AtMost,
    AtLeast,
    Equal,
    Unequal,
}

impl Operator {
    pub fn is_comparison(self) -> bool {
        use Operator::*;
        matches!(self, Less | Greater | AtMost | AtLeast | Equal | Unequal)
    }

    /// `None` if the operator does not apply to operands of these kinds.
    pub fn apply(self, builder: &mut Builder, a: Operand, b: Operand) -> Option<Operand> {
        use Operand::{Number, Point};
        let mut on_numbers = |a, b| self.on_numbers(builder, a, b);
        match (self, a, b) {
            (_, Number(_), Number(_)) | (Self::Add | Self::Subtract, ..) => a.zip(b, on_numbers),
            (Self::Multiply | Self::Divide, Point(_), Number(b)) => {
                Some(a.map(|a| on_numbers(a, b)))
            }
            (Self::Multiply, Number(a), Point(_)) => Some(b.map(|b| on_numbers(a, b))),
            _ => None,
        }
    }

    fn on_numbers(self, builder: &mut Builder, a: Term, b: Term) -> Term {
        let mut unless = |opposite: Self| {
            let opposite = opposite.on_numbers(builder, a, b);
            builder.binary(Binary::Subtract, Term::Constant(1.0), opposite)
        };
        match self {
            Self::AtMost => unless(Self::Greater),
            Self::AtLeast => unless(Self::Less),
            Self::Unequal => unless(Self::Equal),
            Self::Add => builder.binary(Binary::Add, a, b),
            Self::Subtract => builder.binary(Binary::Subtract, a, b),
            Self::Multiply => builder.binary(Binary::Multiply, a, b),
            Self::Divide => builder.binary(Binary::Divide, a, b),
            Self::Modulo => builder.modulo(a, b),
            Self::Power => builder.binary(Binary::Power, a, b),
            Self::Less => builder.binary(Binary::Less, a, b),
            Self::Greater => builder.binary(Binary::Less, b, a),
            Self::Equal => builder.binary(Binary::Equal, a, b),
        }
    }
}

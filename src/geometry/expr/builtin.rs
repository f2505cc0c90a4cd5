//! The built-in functions, and how each is lowered to primitive operations.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use super::arithmetic::{BinaryOp, UnaryOp};
use super::builder::{FormulaBuilder, Term};
use super::operand::{Operand, Operator};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Builtin {
    Unary(UnaryOp),
    Reciprocal(UnaryOp),
    /// Left-folds the operation over the arguments.
    Binary(BinaryOp),
    /// Multiplies by the first number and divides by the second.
    Scale(f64, f64),
    Log,
    Mod,
    Clamp,
    Hypot,
    If,
    Lerp,
    Dot,
    Cross,
    Length,
    Distance,
    Unit,
}

use Builtin::*;

/// Each function's name, implementation and parameter list. Parameters in capitals are points.
const BUILTINS: &[(&str, Builtin, &str)] = &[
    ("sin", Unary(UnaryOp::Sin), "x"),
    ("cos", Unary(UnaryOp::Cos), "x"),
    ("tan", Unary(UnaryOp::Tan), "x"),
    ("sec", Reciprocal(UnaryOp::Cos), "x"),
    ("csc", Reciprocal(UnaryOp::Sin), "x"),
    ("cot", Reciprocal(UnaryOp::Tan), "x"),
    ("asin", Unary(UnaryOp::Asin), "x"),
    ("acos", Unary(UnaryOp::Acos), "x"),
    ("atan", Unary(UnaryOp::Atan), "x"),
    ("atan2", Binary(BinaryOp::Atan2), "y, x"),
    ("sinh", Unary(UnaryOp::Sinh), "x"),
    ("cosh", Unary(UnaryOp::Cosh), "x"),
    ("tanh", Unary(UnaryOp::Tanh), "x"),
    ("asinh", Unary(UnaryOp::Asinh), "x"),
    ("acosh", Unary(UnaryOp::Acosh), "x"),
    ("atanh", Unary(UnaryOp::Atanh), "x"),
    ("deg", Scale(180.0, PI), "radians"),
    ("rad", Scale(PI, 180.0), "degrees"),
    ("exp", Unary(UnaryOp::Exp), "x"),
    ("ln", Unary(UnaryOp::Ln), "x"),
    ("log", Log, "x, base"),
    ("log2", Unary(UnaryOp::Log2), "x"),
    ("log10", Unary(UnaryOp::Log10), "x"),
    ("pow", Binary(BinaryOp::Power), "x, exponent"),
    ("sqrt", Unary(UnaryOp::Sqrt), "x"),
    ("cbrt", Unary(UnaryOp::Cbrt), "x"),
    ("hypot", Hypot, "x, y"),
    ("abs", Unary(UnaryOp::Abs), "x"),
    ("sign", Unary(UnaryOp::Sign), "x"),
    ("floor", Unary(UnaryOp::Floor), "x"),
    ("ceil", Unary(UnaryOp::Ceil), "x"),
    ("round", Unary(UnaryOp::Round), "x"),
    ("mod", Mod, "x, period"),
    ("min", Binary(BinaryOp::Min), "a, b"),
    ("max", Binary(BinaryOp::Max), "a, b"),
    ("clamp", Clamp, "x, low, high"),
    ("if", If, "condition, then, otherwise"),
    ("lerp", Lerp, "a, b, t"),
    ("dot", Dot, "A, B"),
    ("cross", Cross, "A, B"),
    ("length", Length, "A"),
    ("distance", Distance, "A, B"),
    ("unit", Unit, "A"),
];

impl Builtin {
    /// Looks up a function, and returns it with its comma-separated parameter list.
    pub fn from_name(name: &str) -> Option<(Self, &'static str)> {
        BUILTINS.iter().find(|entry| entry.0 == name).map(|entry| (entry.1, entry.2))
    }

    pub fn names<'a>() -> impl Iterator<Item = &'a str> {
        BUILTINS.iter().map(|entry| entry.0)
    }

    /// The numbers of arguments accepted, given the parameter list from [`Self::from_name`].
    pub fn arity(self, parameters: &str) -> RangeInclusive<usize> {
        let count = parameters.split(',').count();
        match self {
            Log => 1..=count,
            Hypot | Binary(BinaryOp::Min | BinaryOp::Max) => count..=usize::MAX,
            _ => count..=count,
        }
    }

    /// Describes the argument types, for an error message.
    pub fn expected_arguments(self) -> &'static str {
        match self {
            If => "a number and then two numbers or two points",
            Lerp => "two numbers or two points, and then a number",
            Dot | Cross | Distance => "two points",
            Length | Unit => "a point",
            _ => "numbers",
        }
    }

    /// Emits a call. Returns `None` if the arguments have the wrong types; the parser has already
    /// checked their number.
    pub fn apply(self, builder: &mut FormulaBuilder, arguments: &[Operand]) -> Option<Operand> {
        use Operand::{Number, Point};
        Some(match (self, arguments) {
            (If, &[Number(condition), a, b]) => a.zip(b, |a, b| builder.select(condition, a, b))?,
            (Lerp, &[a, b, Number(t)]) => {
                let rest = builder.binary(BinaryOp::Subtract, Term::Constant(1.0), t);
                a.zip(b, |a, b| builder.dot(&[a, b], &[rest, t]))?
            }
            (Dot, [Point(a), Point(b)]) => Number(builder.dot(a, b)),
            (Cross, [Point(a), Point(b)]) => Point([(1, 2), (2, 0), (0, 1)].map(|(i, j)| {
                let products =
                    [(i, j), (j, i)].map(|(i, j)| builder.binary(BinaryOp::Multiply, a[i], b[j]));
                builder.fold(BinaryOp::Subtract, &products)
            })),
            (Length, [Point(a)]) => Number(builder.length(a)),
            (Distance, &[a @ Point(_), b]) => {
                let difference = Operator::Subtract.apply(builder, a, b)?;
                Number(builder.length(difference.terms()))
            }
            (Unit, &[a @ Point(terms)]) => {
                let length = builder.length(&terms);
                a.map(|term| builder.binary(BinaryOp::Divide, term, length))
            }
            _ => {
                let number = |a: &Operand| if let Number(term) = a { Some(*term) } else { None };
                let numbers: Vec<Term> = arguments.iter().map(number).collect::<Option<_>>()?;
                Number(self.apply_to_numbers(builder, &numbers)?)
            }
        })
    }

    fn apply_to_numbers(self, builder: &mut FormulaBuilder, numbers: &[Term]) -> Option<Term> {
        Some(match (self, numbers) {
            (Unary(operation), &[x]) => builder.unary(operation, x),
            (Reciprocal(operation), &[x]) => {
                let divisor = builder.unary(operation, x);
                builder.binary(BinaryOp::Divide, Term::Constant(1.0), divisor)
            }
            (Binary(operation), _) => builder.fold(operation, numbers),
            (Scale(numerator, denominator), &[x]) => {
                let fraction = builder.binary(BinaryOp::Divide, x, Term::Constant(denominator));
                builder.binary(BinaryOp::Multiply, fraction, Term::Constant(numerator))
            }
            (Log, &[x]) => builder.unary(UnaryOp::Ln, x),
            (Log, &[x, Term::Constant(10.0)]) => builder.unary(UnaryOp::Log10, x),
            (Log, &[x, base]) => {
                let logarithms = [x, base].map(|term| builder.unary(UnaryOp::Log2, term));
                builder.fold(BinaryOp::Divide, &logarithms)
            }
            (Mod, &[x, period]) => builder.modulo(x, period),
            (Clamp, &[x, low, high]) => {
                let raised = builder.binary(BinaryOp::Max, x, low);
                builder.binary(BinaryOp::Min, raised, high)
            }
            (Hypot, _) => builder.length(numbers),
            _ => return None,
        })
    }
}

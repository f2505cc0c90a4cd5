//! The built-in functions, each reduced to the operations that a formula knows.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use super::arithmetic::{Binary, Unary};
use super::builder::{Builder, Term};
use super::operand::{Operand, Operator};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Function {
    Of(Unary),
    OneOver(Unary),
    Between(Binary),
    /// Times one number and over another.
    Convert(f64, f64),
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

use Function::*;

/// Name, meaning and parameters, of which those in capitals are points.
const FUNCTIONS: &[(&str, Function, &str)] = &[
    ("sin", Of(Unary::Sin), "x"),
    ("cos", Of(Unary::Cos), "x"),
    ("tan", Of(Unary::Tan), "x"),
    ("sec", OneOver(Unary::Cos), "x"),
    ("csc", OneOver(Unary::Sin), "x"),
    ("cot", OneOver(Unary::Tan), "x"),
    ("asin", Of(Unary::Asin), "x"),
    ("acos", Of(Unary::Acos), "x"),
    ("atan", Of(Unary::Atan), "x"),
    ("atan2", Between(Binary::Atan2), "y, x"),
    ("sinh", Of(Unary::Sinh), "x"),
    ("cosh", Of(Unary::Cosh), "x"),
    ("tanh", Of(Unary::Tanh), "x"),
    ("asinh", Of(Unary::Asinh), "x"),
    ("acosh", Of(Unary::Acosh), "x"),
    ("atanh", Of(Unary::Atanh), "x"),
    ("deg", Convert(180.0, PI), "radians"),
    ("rad", Convert(PI, 180.0), "degrees"),
    ("exp", Of(Unary::Exp), "x"),
    ("ln", Of(Unary::Ln), "x"),
    ("log", Log, "x, base"),
    ("log2", Of(Unary::Log2), "x"),
    ("log10", Of(Unary::Log10), "x"),
    ("pow", Between(Binary::Power), "x, exponent"),
    ("sqrt", Of(Unary::Sqrt), "x"),
    ("cbrt", Of(Unary::Cbrt), "x"),
    ("hypot", Hypot, "x, y"),
    ("abs", Of(Unary::Abs), "x"),
    ("sign", Of(Unary::Sign), "x"),
    ("floor", Of(Unary::Floor), "x"),
    ("ceil", Of(Unary::Ceil), "x"),
    ("round", Of(Unary::Round), "x"),
    ("mod", Mod, "x, period"),
    ("min", Between(Binary::Min), "a, b"),
    ("max", Between(Binary::Max), "a, b"),
    ("clamp", Clamp, "x, low, high"),
    ("if", If, "condition, then, otherwise"),
    ("lerp", Lerp, "a, b, t"),
    ("dot", Dot, "A, B"),
    ("cross", Cross, "A, B"),
    ("length", Length, "A"),
    ("distance", Distance, "A, B"),
    ("unit", Unit, "A"),
];

impl Function {
    /// The function and the list of its parameters.
    pub fn named(name: &str) -> Option<(Self, &'static str)> {
        FUNCTIONS.iter().find(|entry| entry.0 == name).map(|entry| (entry.1, entry.2))
    }

    pub fn names<'a>() -> impl Iterator<Item = &'a str> {
        FUNCTIONS.iter().map(|entry| entry.0)
    }

    pub fn arity(self, parameters: &str) -> RangeInclusive<usize> {
        let count = parameters.split(',').count();
        match self {
            Log => 1..=count,
            Hypot | Between(Binary::Min | Binary::Max) => count..=usize::MAX,
            _ => count..=count,
        }
    }

    /// The kinds of argument that it takes, for an error.
    pub fn expectation(self) -> &'static str {
        match self {
            If => "a number and then two numbers or two points",
            Lerp => "two numbers or two points, and then a number",
            Dot | Cross | Distance => "two points",
            Length | Unit => "a point",
            _ => "numbers",
        }
    }

    /// `None` if the arguments, which are right in number, are of the wrong kinds.
    pub fn apply(self, builder: &mut Builder, arguments: &[Operand]) -> Option<Operand> {
        use Operand::{Number, Point};
        Some(match (self, arguments) {
            (If, &[Number(condition), a, b]) => a.zip(b, |a, b| builder.select(condition, a, b))?,
            (Lerp, &[a, b, Number(t)]) => {
                let rest = builder.binary(Binary::Subtract, Term::Constant(1.0), t);
                a.zip(b, |a, b| builder.dot(&[a, b], &[rest, t]))?
            }
            (Dot, [Point(a), Point(b)]) => Number(builder.dot(a, b)),
            (Cross, [Point(a), Point(b)]) => Point([(1, 2), (2, 0), (0, 1)].map(|(i, j)| {
                let products =
                    [(i, j), (j, i)].map(|(i, j)| builder.binary(Binary::Multiply, a[i], b[j]));
                builder.fold(Binary::Subtract, &products)
            })),
            (Length, [Point(a)]) => Number(builder.length(a)),
            (Distance, &[a @ Point(_), b]) => {
                let difference = Operator::Subtract.apply(builder, a, b)?;
                Number(builder.length(difference.terms()))
            }
            (Unit, &[a @ Point(terms)]) => {
                let length = builder.length(&terms);
                a.map(|term| builder.binary(Binary::Divide, term, length))
            }
            _ => {
                let number = |a: &Operand| if let Number(term) = a { Some(*term) } else { None };
                let numbers: Vec<Term> = arguments.iter().map(number).collect::<Option<_>>()?;
                Number(self.on_numbers(builder, &numbers)?)
            }
        })
    }

    fn on_numbers(self, builder: &mut Builder, numbers: &[Term]) -> Option<Term> {
        Some(match (self, numbers) {
            (Of(operation), &[x]) => builder.unary(operation, x),
            (OneOver(operation), &[x]) => {
                let divisor = builder.unary(operation, x);
                builder.binary(Binary::Divide, Term::Constant(1.0), divisor)
            }
            (Between(operation), _) => builder.fold(operation, numbers),
            (Convert(times, over), &[x]) => {
                let fraction = builder.binary(Binary::Divide, x, Term::Constant(over));
                builder.binary(Binary::Multiply, fraction, Term::Constant(times))
            }
            (Log, &[x]) => builder.unary(Unary::Ln, x),
            (Log, &[x, Term::Constant(10.0)]) => builder.unary(Unary::Log10, x),
            (Log, &[x, base]) => {
                let logarithms = [x, base].map(|term| builder.unary(Unary::Log2, term));
                builder.fold(Binary::Divide, &logarithms)
            }
            (Mod, &[x, period]) => builder.modulo(x, period),
            (Clamp, &[x, low, high]) => {
                let raised = builder.binary(Binary::Max, x, low);
                builder.binary(Binary::Min, raised, high)
            }
            (Hypot, _) => builder.length(numbers),
            _ => return None,
        })
    }
}

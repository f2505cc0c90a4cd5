//! Formulas and a scope shared by the expression and sampling tests.

use std::rc::Rc;
use std::sync::Arc;

use glam::DVec3;

use super::expression::Expression;
use super::formula::Formula;
use super::scope::{ExprScope, ExprValue};
use crate::geometry::curve::{Bezier, Curve};

/// Together these formulas use every primitive operation. All are smooth at 0.37 and at 0.61.
#[rustfmt::skip]
pub const FORMULAS: [&str; 32] = [
    "-x^3 + x*x", "x^-2", "x^-3", "x^1.5", "2^x", "x^x", "(x + 1) / (x^2 - 2)", "abs(x^2 - 0.25)",
    "sqrt(1 + x^3)", "cbrt(x - 1)", "exp(-x^2)", "ln(x)", "log2(x) * log10(x)", "sin(3*x^2)",
    "cos(2*x)", "tan(x^2)", "sec(x)", "asin(x)", "acos(x^2)", "atan(2*x)", "sinh(x) - cosh(x^2)",
    "tanh(2*x)", "asinh(x)", "acosh(x + 1)", "atanh(x)", "atan2(sin(x), x - 1)", "x^2 % 0.3",
    "min(x^2, 1 - 2*x^3)", "max(x, 2*x^2)", "if(x < 0.5, x^2, sin(x))", "x * (x == 1) + (x >= 0)",
    "x * (floor(x) + ceil(x) + round(x) + sign(x))",
];

pub fn formula<const N: usize>(text: &str, parameters: [&str; N]) -> Formula<N> {
    Expression::parse(text).unwrap().compile(parameters, &TestScope).unwrap()
}

pub struct TestScope;

impl ExprScope for TestScope {
    type Error = &'static str;

    fn variable(&self, name: &str) -> Result<Option<ExprValue>, Self::Error> {
        Ok(match name {
            "r" | "radius" => Some(ExprValue::Number(2.0)),
            "θ" => Some(ExprValue::Number(std::f64::consts::FRAC_PI_2)),
            "A" => Some(ExprValue::Point(DVec3::new(3.0, 4.0, 0.0))),
            "circular" => return Err("circular"),
            _ => None,
        })
    }

    fn curve(&self, id: &str) -> Result<Option<Arc<dyn Curve>>, Self::Error> {
        let up = match id {
            "arch" => DVec3::Y,
            "upright-arch" => DVec3::Z,
            _ => return Ok(None),
        };
        Ok(Some(Arc::new(
            Bezier::new(&[DVec3::ZERO, DVec3::X + 2.0 * up, 2.0 * DVec3::X]).unwrap(),
        )))
    }

    /// As many points along the x axis as the second id has letters after its first.
    fn common_points(&self, [_, id]: [&str; 2]) -> Result<Rc<[DVec3]>, Self::Error> {
        Ok((1..id.len()).map(|x| DVec3::X * x as f64).collect())
    }

    fn variable_names(&self) -> Vec<String> {
        ["r", "radius", "θ", "A"].map(String::from).into()
    }

    fn curve_ids(&self) -> Vec<String> {
        ["arch", "upright-arch"].map(String::from).into()
    }
}

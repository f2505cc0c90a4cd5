use super::ast::ExprNode;
use super::error::{EvalError, ExprError};
use super::formula::Formula;
use super::lower::{Lowering, expect_number};
use super::parser;
use super::scope::{ExprScope, ExprValue};

/// A parsed expression, whose names are not yet resolved.
#[derive(Clone, Debug)]
pub struct Expression {
    text: Box<str>,
    root: ExprNode,
}

impl Expression {
    pub fn parse(text: &str) -> Result<Self, ExprError> {
        Ok(Self { root: parser::parse(text)?, text: text.into() })
    }

    /// The names of the variables and constants that the expression uses.
    pub fn names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        self.root.for_each_name(&mut |span| names.push(&self.text[span]));
        names
    }

    /// Evaluates the expression. A result that is not finite is an error. Variables in `scope`
    /// shadow built-in constants.
    pub fn evaluate<S: ExprScope + ?Sized>(
        &self,
        scope: &S,
    ) -> Result<ExprValue, EvalError<S::Error>> {
        let result = Lowering::new(&self.text, &[], scope).lower_root(&self.root)?;
        Ok(result.constant().expect("without parameters, every operation folds"))
    }

    /// Compiles the expression, which must be a number, to a function of `parameters`. Parameters
    /// shadow variables and constants.
    pub fn compile<const N: usize, S: ExprScope + ?Sized>(
        &self,
        parameters: [&str; N],
        scope: &S,
    ) -> Result<Formula<N>, EvalError<S::Error>> {
        let mut lowering = Lowering::new(&self.text, &parameters, scope);
        let result = expect_number(lowering.lower_root(&self.root)?, &self.root)?;
        Ok(lowering.builder.finish(result))
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;
    use crate::geometry::expr::testing::{TestScope, formula};

    fn evaluate(text: &str) -> Result<ExprValue, EvalError<&'static str>> {
        Expression::parse(text)?.evaluate(&TestScope)
    }

    #[test]
    fn numbers() {
        for (text, expected) in [
            ("1 + 2 * 3 - 4 / 8", 6.5),
            ("8 - 3 - 2", 3.0),
            ("-r^2", -4.0),
            ("2^3^2", 512.0),
            ("2^-1 + .5e1 + 1E-1*10", 6.5),
            ("−7 % 3", 2.0),
            ("θ / π + tau / pi", 2.5),
            ("(0 < r <= 2) + (3 > r > 1.5) + (1 < 3 < r) + (r != 2) + (r >= 2) + (r == 2)", 4.0),
            ("if(r > 1, 5, point(arch, 9))", 5.0),
            ("min(3, r, 4) + max(-1, -2) + clamp(7, 0, 1)", 2.0),
            ("log(1000, 10) + log(8, 2) + log(e) + ln(1) + log2(4) + log10(0.1)", 8.0),
            ("deg(atan2(1, -1)) + cos(rad(180))", 134.0),
            ("floor(-1.5) + 10*ceil(1.2) + 100*round(2.5) + sign(0) + cbrt(-8)", 316.0),
            ("hypot(2, 3, 6) + length(A) + distance(A, [3, 0]) + dot(A, [1, 1])", 23.0),
            ("lerp(2, 4, 0.25) + A.y + exp(-1/0)", 6.5),
        ] {
            assert_eq!(evaluate(text), Ok(ExprValue::Number(expected)), "{text}");
        }
    }

    #[test]
    fn points() {
        for (text, expected) in [
            ("-A + 2 * [1, 1, 1] - [r, 0] / 2", [-2.0, -2.0, 2.0]),
            ("cross([1, 0], [0, r])", [0.0, 0.0, 2.0]),
            ("unit(A)", [0.6, 0.8, 0.0]),
            ("lerp(A, [1, 0], 0.5)", [2.0, 2.0, 0.0]),
            ("point(arch, 0.5)", [1.0, 1.0, 0.0]),
            ("derivative('arch', 0)", [2.0, 4.0, 0.0]),
            ("tangent( arch , 1/2)", [1.0, 0.0, 0.0]),
            ("normal(arch, 0.5)", [0.0, 1.0, 0.0]),
            ("intersect(a, bb) + intersect('a', b-b , r - 1)", [3.0, 0.0, 0.0]),
            ("normal(upright-arch, 0.5)", [0.0, 0.0, -1.0]),
        ] {
            assert_eq!(evaluate(text), Ok(ExprValue::Point(DVec3::from(expected))), "{text}");
        }
    }

    #[test]
    fn errors_have_a_span_a_message_and_help() {
        for (text, span, message, help) in [
            ("2 * raduis", 4..10, "unknown name `raduis`", "did you mean `radius`?"),
            ("q", 0..1, "unknown name `q`", "define it under [vars]"),
            ("arch", 0..4, "unknown name `arch`", "it is a curve: write `point(arch, t)`"),
            ("point(arc, 0)", 6..9, "no curve has the id `arc`", "did you mean `arch`?"),
            ("point(arch, r)", 12..13, "the parameter 2 is outside", "use a value from 0 to 1"),
            ("atan(1/0) + 2*sqrt(-r)", 14..22, "`sqrt(-r)` has no finite value", "look for"),
            ("intersect(a, b)", 0..15, "`a` and `b` do not meet", "move or extend"),
            ("intersect(a, bbb)", 0..17, "`a` and `bbb` meet in 2 points", "choose one with"),
            ("intersect(a, bb, 1)", 17..18, "`a` and `bb` meet in 1 point, so", "use 0"),
            ("intersect(a, bbb, 0.5)", 18..21, "`a` and `bbb` meet in 2", "use a whole number"),
            ("A + 1", 0..5, "this operator cannot combine a point with a number", "points can"),
            ("sin(A)", 0..6, "`sin` takes numbers, but is given a point", "a point is written"),
            ("[A, 1]", 1..2, "expected a number, but this is a point", "take one coordinate"),
        ] {
            let Err(EvalError::Expression(error)) = evaluate(text) else { panic!("{text}") };
            assert_eq!(error.span, span, "{text}");
            assert!(
                error.message.starts_with(message) && error.help.starts_with(help),
                "{error:?}"
            );
        }
    }

    #[test]
    fn a_scope_error_is_propagated() {
        assert_eq!(evaluate("1 + circular"), Err(EvalError::Scope("circular")));
    }

    #[test]
    fn a_parameter_shadows_a_variable_and_works_inside_points() {
        let formula = formula("if(r < 1, A, unit([r, 4])).x + point(arch, 1).x", ["r"]);
        assert_eq!([0.0, 3.0].map(|r| formula.eval([r])), [5.0, 2.6]);
        assert!(Expression::parse("point(arch, t).x").unwrap().compile(["t"], &TestScope).is_err());
    }
}

//! Lowers a syntax tree to formula instructions, resolving names and checking types.

use std::f64::consts::{E, PI, TAU};
use std::ops::Range;

use super::arithmetic::UnaryOp;
use super::ast::{ExprKind, ExprNode};
use super::builder::{FormulaBuilder, Term};
use super::builtin::Builtin;
use super::curve_query::CurveQuery;
use super::error::{EvalError, ExprError};
use super::operand::{Operand, Operator};
use super::scope::{ExprScope, ExprValue};
use crate::base::error::{abbreviate, did_you_mean};

const CONSTANTS: [(&str, f64); 5] = [("pi", PI), ("π", PI), ("tau", TAU), ("τ", TAU), ("e", E)];

/// How many argument types an error message lists.
const MAX_LISTED_ARGUMENTS: usize = 4;

type LoweringResult<S, T = Operand> = Result<T, EvalError<<S as ExprScope>::Error>>;

/// The state of lowering one expression.
pub struct Lowering<'a, S: ?Sized> {
    text: &'a str,
    parameters: &'a [&'a str],
    scope: &'a S,
    pub builder: FormulaBuilder,
    /// The byte range of the innermost subexpression that made a constant infinite or NaN.
    non_finite_span: Option<Range<usize>>,
}

impl<'a, S: ExprScope + ?Sized> Lowering<'a, S> {
    pub fn new(text: &'a str, parameters: &'a [&'a str], scope: &'a S) -> Self {
        Self { text, parameters, scope, builder: FormulaBuilder::default(), non_finite_span: None }
    }

    /// Lowers a whole expression. Intermediate constants may be infinite, as in `atan(1/0)`, but a
    /// result that is not finite is an error.
    pub fn lower_root(&mut self, node: &ExprNode) -> LoweringResult<S> {
        let result = self.lower(node)?;
        let Some(span) = self.non_finite_span.take() else { return Ok(result) };
        let message = format!("`{}` has no finite value", self.excerpt(&span));
        let help =
            "look for a division by zero, an overflow or an argument outside a function's domain";
        Err(ExprError::new(span, message, help).into())
    }

    fn lower(&mut self, node: &ExprNode) -> LoweringResult<S> {
        let earlier = self.non_finite_span.take();
        let result = match &node.kind {
            ExprKind::Number(number) => ExprValue::Number(*number).into(),
            ExprKind::Name(name) => self.lower_name(name)?,
            ExprKind::Point(coordinates) => {
                let mut point = [Term::Constant(0.0); 3];
                for (term, coordinate) in point.iter_mut().zip(coordinates) {
                    *term = self.lower_number(coordinate)?;
                }
                Operand::Point(point)
            }
            ExprKind::Coordinate(point, axis) => self.lower_coordinate(point, *axis)?,
            ExprKind::Negation(operand) => {
                self.lower(operand)?.map(|term| self.builder.unary(UnaryOp::Negate, term))
            }
            ExprKind::Chain(first, operations) => {
                self.lower_chain(first, operations, node.span.start)?
            }
            ExprKind::Call(function, arguments) => {
                self.lower_call(*function, arguments, &node.span)?
            }
            ExprKind::CurveQuery(query, id, parameter) => {
                self.lower_curve_query(*query, id, parameter)?
            }
            ExprKind::Intersect(ids, index) => {
                self.lower_intersect(ids, index.as_deref(), &node.span)?
            }
        };
        // A finite result clears the error location of its operands. Otherwise the location of an
        // earlier sibling comes first, then that of an operand, then this node's.
        let is_finite =
            result.terms().iter().all(|term| term.constant().is_none_or(f64::is_finite));
        let own = (!is_finite).then(|| self.non_finite_span.take().unwrap_or(node.span.clone()));
        self.non_finite_span = earlier.or(own);
        Ok(result)
    }

    fn lower_number(&mut self, node: &ExprNode) -> LoweringResult<S, Term> {
        let result = self.lower(node)?;
        Ok(expect_number(result, node)?)
    }

    fn lower_name(&self, span: &Range<usize>) -> LoweringResult<S> {
        let name = &self.text[span.clone()];
        if let Some(index) = self.parameters.iter().position(|&parameter| parameter == name) {
            return Ok(Operand::Number(Term::Parameter(index)));
        }
        let constant = || {
            CONSTANTS.iter().find(|entry| entry.0 == name).map(|entry| ExprValue::Number(entry.1))
        };
        match self.scope.variable(name).map_err(EvalError::Scope)?.or_else(constant) {
            Some(value) => Ok(value.into()),
            None => Err(self.unknown_name(span).into()),
        }
    }

    fn unknown_name(&self, span: &Range<usize>) -> ExprError {
        let (name, variables) = (self.excerpt(span), self.scope.variable_names());
        let known = self.parameters.iter().copied().chain(variables.iter().map(String::as_str));
        // Any single letter is one typo away from any other, so suggest a one-letter name only if
        // it differs just in case.
        let known = known.chain(CONSTANTS.map(|entry| entry.0));
        let known =
            known.filter(|known| known.chars().count() > 1 || known.eq_ignore_ascii_case(&name));
        let help = if let Some((_, parameters)) = Builtin::from_name(&name) {
            format!("it is a function: write `{name}({parameters})`")
        } else if self.scope.curve_ids().contains(&name) {
            format!("it is a curve: write `point({name}, t)` for a point on it")
        } else if let Some(hint) = did_you_mean(&name, known) {
            hint
        } else if self.parameters.is_empty() {
            "define it under [vars]".into()
        } else {
            format!(
                "this formula is a function of `{}`; define other names under [vars]",
                self.parameters.join("` and `")
            )
        };
        ExprError::new(span.clone(), format!("unknown name `{name}`"), help)
    }

    fn lower_coordinate(&mut self, point: &ExprNode, axis: usize) -> LoweringResult<S> {
        let Operand::Point(terms) = self.lower(point)? else {
            let message = "expected a point, but this is a number";
            return Err(ExprError::new(
                point.span.clone(),
                message,
                "only points have coordinates",
            )
            .into());
        };
        Ok(Operand::Number(terms[axis]))
    }

    fn lower_chain(
        &mut self,
        first: &ExprNode,
        operations: &[(Operator, ExprNode)],
        start: usize,
    ) -> LoweringResult<S> {
        let mut left = self.lower(first)?;
        // `a < b < c` means that both comparisons hold.
        let mut all_hold = None;
        for (operator, node) in operations {
            let right = self.lower(node)?;
            let Some(result) = operator.apply(&mut self.builder, left, right) else {
                let message = format!(
                    "this operator cannot combine {} with {}",
                    left.type_name(),
                    right.type_name()
                );
                let help =
                    "points can be added, subtracted and scaled; see also `dot`, `cross` and `A.x`";
                return Err(ExprError::new(start..node.span.end, message, help).into());
            };
            if operator.is_comparison() {
                let both = all_hold
                    .and_then(|held| Operator::Multiply.apply(&mut self.builder, held, result));
                (left, all_hold) = (right, both.or(Some(result)));
            } else {
                left = result;
            }
        }
        Ok(all_hold.unwrap_or(left))
    }

    fn lower_call(
        &mut self,
        function: Builtin,
        nodes: &[ExprNode],
        span: &Range<usize>,
    ) -> LoweringResult<S> {
        let mut arguments = Vec::with_capacity(nodes.len());
        for node in nodes {
            arguments.push(self.lower(node)?);
            // With a constant condition, lower only the branch that is taken. The other may be
            // invalid, as `point(c, t)` is when `t` is outside the curve's domain.
            if let (Builtin::If, &[Operand::Number(Term::Constant(condition))]) =
                (function, &arguments[..])
            {
                return match condition {
                    0.0 => self.lower(&nodes[2]),
                    _ if condition.is_nan() => Ok(arguments[0]),
                    _ => self.lower(&nodes[1]),
                };
            }
        }
        function.apply(&mut self.builder, &arguments).ok_or_else(|| {
            let name = self.text[span.clone()].split('(').next().unwrap_or_default().trim_end();
            let types: Vec<&str> = arguments
                .iter()
                .take(MAX_LISTED_ARGUMENTS)
                .map(|argument| argument.type_name())
                .collect();
            let message = format!(
                "`{name}` takes {}, but is given {}",
                function.expected_arguments(),
                types.join(", ")
            );
            ExprError::new(span.clone(), message, "a point is written `[x, y]`, and its x is `A.x`")
                .into()
        })
    }

    fn lower_curve_query(
        &mut self,
        query: CurveQuery,
        id: &Range<usize>,
        parameter: &ExprNode,
    ) -> LoweringResult<S> {
        let Some(curve) = self.scope.curve(&self.text[id.clone()]).map_err(EvalError::Scope)?
        else {
            let (name, ids) = (self.excerpt(id), self.scope.curve_ids());
            let help = did_you_mean(&name, ids.iter().map(String::as_str))
                .unwrap_or_else(|| format!("give a curve `id = \"{name}\"`"));
            return Err(
                ExprError::new(id.clone(), format!("no curve has the id `{name}`"), help).into()
            );
        };
        let span = parameter.span.clone();
        let Some(t) = self.lower_number(parameter)?.constant() else {
            let message = "a position on a curve cannot depend on the formula's own parameter";
            return Err(
                ExprError::new(span, message, "use a fixed value, or `repeat` the object").into()
            );
        };
        let t = curve
            .check_parameter(t)
            .map_err(|error| ExprError::new(span, error.message(), error.help()))?;
        Ok(ExprValue::Point(query.evaluate(curve.as_ref(), t)).into())
    }

    fn lower_intersect(
        &mut self,
        ids: &[Range<usize>; 2],
        index: Option<&ExprNode>,
        span: &Range<usize>,
    ) -> LoweringResult<S> {
        let points = self.scope.common_points(ids.clone().map(|id| &self.text[id]));
        let points = points.map_err(EvalError::Scope)?;
        let both = format!("`{}` and `{}`", self.excerpt(&ids[0]), self.excerpt(&ids[1]));
        let fail = |span: &Range<usize>, message: String, help: &str| {
            Err(ExprError::new(span.clone(), message, help).into())
        };
        let Some(last) = points.len().checked_sub(1) else {
            return fail(span, format!("{both} do not meet"), "move or extend one of them");
        };
        let count = format!("{both} meet in {} point{}", last + 1, if last > 0 { "s" } else { "" });
        let choice = match index {
            None if last == 0 => 0.0,
            None => {
                let help = format!("choose one with a third argument, from 0 to {last}");
                return fail(span, count, &help);
            }
            Some(index) => match self.lower_number(index)?.constant() {
                Some(choice) if choice.fract() == 0.0 && (0.0..=last as f64).contains(&choice) => {
                    choice
                }
                Some(choice) => {
                    let range = format!("use a whole number from 0 to {last}");
                    let help = if last > 0 { &range } else { "use 0, or leave it out" };
                    return fail(
                        &index.span,
                        format!("{count}, so there is no number {choice}"),
                        help,
                    );
                }
                None => {
                    let message =
                        "the choice of a point cannot depend on the formula's own parameter";
                    let help = "use a fixed value, or `repeat` the object";
                    return fail(&index.span, message.into(), help);
                }
            },
        };
        Ok(ExprValue::Point(points[choice as usize]).into())
    }

    /// The source text in `span`, shortened for an error message.
    fn excerpt(&self, span: &Range<usize>) -> String {
        abbreviate(&self.text[span.clone()])
    }
}

/// Requires `result`, the lowered form of `node`, to be a number.
pub fn expect_number(result: Operand, node: &ExprNode) -> Result<Term, ExprError> {
    let Operand::Number(term) = result else {
        let help = "take one coordinate, as in `A.x`, or its `length`";
        return Err(ExprError::new(
            node.span.clone(),
            "expected a number, but this is a point",
            help,
        ));
    };
    Ok(term)
}

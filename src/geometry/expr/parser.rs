//! A scannerless recursive-descent parser for expressions.
//!
//! A run of operators of equal precedence is parsed in a loop. Only nesting recurses, and its depth
//! is limited, so no input can overflow the stack.

use std::ops::{Range, RangeInclusive};

use super::ast::{ExprKind, ExprNode};
use super::builtin::Builtin;
use super::curve_query::CurveQuery;
use super::error::ExprError;
use super::operand::Operator;
use crate::base::error::{abbreviate, did_you_mean};
use crate::base::limits;

type ExprParseResult<T = ExprNode> = Result<T, ExprError>;

/// The left-associative operators, from lowest precedence to highest. Within a level, `<=` must
/// come before its prefix `<`.
const PRECEDENCE: [&[(&str, Operator)]; 3] = [
    &[
        ("<=", Operator::LessOrEqual),
        (">=", Operator::GreaterOrEqual),
        ("<", Operator::Less),
        (">", Operator::Greater),
        ("==", Operator::Equal),
        ("!=", Operator::NotEqual),
    ],
    &[("+", Operator::Add), ("-", Operator::Subtract), ("−", Operator::Subtract)],
    &[("*", Operator::Multiply), ("/", Operator::Divide), ("%", Operator::Modulo)],
];

const INTERSECT: &str = "intersect";

pub fn parse(text: &str) -> ExprParseResult {
    let mut parser = ExprParser { text, position: 0, depth: 0 };
    let root = parser.binary_chain(0)?;
    if parser.rest().is_empty() { Ok(root) } else { Err(parser.unexpected("an operator")) }
}

struct ExprParser<'a> {
    text: &'a str,
    /// The byte offset just after the last token consumed.
    position: usize,
    /// The current nesting depth.
    depth: u64,
}

impl<'a> ExprParser<'a> {
    /// Parses operands joined by the operators of `PRECEDENCE[level]`. Level 0 is a whole
    /// expression.
    fn binary_chain(&mut self, level: usize) -> ExprParseResult {
        let Some(operators) = PRECEDENCE.get(level) else { return self.unary() };
        let (start, first) = (self.next_start(), self.binary_chain(level + 1)?);
        let mut operations = Vec::new();
        while let Some(&(_, operator)) = operators.iter().find(|(symbol, _)| self.eat(symbol)) {
            operations.push((operator, self.binary_chain(level + 1)?));
        }
        Ok(if operations.is_empty() {
            first
        } else {
            self.node(start, ExprKind::Chain(first.into(), operations))
        })
    }

    /// Parses a power with any leading signs. All recursion passes through here, so this is where
    /// the nesting depth is checked.
    fn unary(&mut self) -> ExprParseResult {
        let (start, limit) = (self.next_start(), limits::EXPRESSION_DEPTH);
        limit
            .check(self.depth)
            .map_err(|exceeded| ExprError::new(self.peek_span(), exceeded.message(), limit.help))?;
        self.depth += 1;
        let node = if self.eat("-") || self.eat("−") {
            let operand = self.unary()?;
            self.node(start, ExprKind::Negation(operand.into()))
        } else if self.eat("+") {
            self.unary()?
        } else {
            self.power()?
        };
        self.depth -= 1;
        Ok(node)
    }

    /// Parses a primary, an optional `.x`, `.y` or `.z`, and an optional right-associative `^`.
    fn power(&mut self) -> ExprParseResult {
        let (start, mut base) = (self.next_start(), self.primary()?);
        if self.eat(".") {
            let Some(axis) = ["x", "y", "z"].iter().position(|&axis| axis == self.peek_name())
            else {
                let message = "expected `x`, `y` or `z` after the dot";
                return Err(ExprError::new(
                    self.peek_span(),
                    message,
                    "a coordinate is written `A.x`",
                ));
            };
            self.position = self.peek_span().end;
            base = self.node(start, ExprKind::Coordinate(base.into(), axis));
        }
        if self.eat("**") {
            return Err(ExprError::new(
                self.position - 2..self.position,
                "unknown operator `**`",
                "a power is written `^`",
            ));
        } else if !self.eat("^") {
            return Ok(base);
        }
        let exponent = self.unary()?;
        Ok(self.node(start, ExprKind::Chain(base.into(), vec![(Operator::Power, exponent)])))
    }

    /// Parses a parenthesised expression, a point, a name, a call or a number.
    fn primary(&mut self) -> ExprParseResult {
        let start = self.next_start();
        let kind = if self.eat("(") {
            let inner = self.binary_chain(0)?;
            self.expect_closing(")")?;
            return Ok(inner);
        } else if self.eat("[") {
            let coordinates = self.comma_list("]")?;
            if !(2..=3).contains(&coordinates.len()) {
                let message =
                    format!("a point has 2 or 3 coordinates, but this has {}", coordinates.len());
                return Err(ExprError::new(
                    start..self.position,
                    message,
                    "write `[x, y]` or `[x, y, z]`",
                ));
            }
            ExprKind::Point(coordinates)
        } else if !self.peek_name().is_empty() {
            self.position = self.peek_span().end;
            let name = start..self.position;
            if self.eat("(") { self.call(name)? } else { ExprKind::Name(name) }
        } else if !self.peek_number().is_empty() {
            let span = self.peek_span();
            self.position = span.end;
            ExprKind::Number(self.text[span.clone()].parse().map_err(|_| {
                let message = format!("`{}` is not a number", abbreviate(&self.text[span.clone()]));
                ExprError::new(span, message, "numbers look like `2`, `0.5` or `1e-3`")
            })?)
        } else {
            return Err(self.unexpected_with("a value", "write a number, a name or a bracket here"));
        };
        Ok(self.node(start, kind))
    }

    /// Parses the rest of a call, after its opening parenthesis.
    fn call(&mut self, name_span: Range<usize>) -> ExprParseResult<ExprKind> {
        let name = &self.text[name_span.clone()];
        if let Some(query) = CurveQuery::from_name(name) {
            let id = self.curve_id(name)?;
            let parameter = self.binary_chain(0)?;
            self.expect_closing(")")?;
            return Ok(ExprKind::CurveQuery(query, id, parameter.into()));
        } else if name == INTERSECT {
            return self.intersect();
        }
        let Some((function, parameters)) = Builtin::from_name(name) else {
            let name = abbreviate(name);
            let known = Builtin::names().chain(CurveQuery::names()).chain([INTERSECT]);
            let help = match did_you_mean(&name, known) {
                Some(hint) if name.chars().count() > 1 => hint,
                _ => format!("for a product, write `{name}*(...)`"),
            };
            return Err(ExprError::new(name_span, format!("unknown function `{name}`"), help));
        };
        let (arguments, arity) = (self.comma_list(")")?, function.arity(parameters));
        if !arity.contains(&arguments.len()) {
            let message =
                format!("`{name}` takes {}, not {}", describe_arity(arity), arguments.len());
            let help = format!("write `{name}({parameters})`");
            return Err(ExprError::new(name_span.start..self.position, message, help));
        }
        Ok(ExprKind::Call(function, arguments))
    }

    /// Parses the arguments of `intersect`, and the closing parenthesis.
    fn intersect(&mut self) -> ExprParseResult<ExprKind> {
        let start = self.next_start();
        let first = self.id().filter(|_| self.eat(","));
        let Some(ids) = first.and_then(|first| Some([first, self.id()?])) else {
            let message = format!("`{INTERSECT}` takes two ids, and may take a number");
            let help = format!("write `{INTERSECT}(id, id)` or `{INTERSECT}(id, id, 0)`");
            return Err(ExprError::new(start..self.position.max(start), message, help));
        };
        let index = self.eat(",").then(|| self.binary_chain(0)).transpose()?;
        self.expect_closing(")")?;
        Ok(ExprKind::Intersect(ids, index.map(Box::new)))
    }

    /// Parses a curve id and the comma after it.
    fn curve_id(&mut self, function: &str) -> ExprParseResult<Range<usize>> {
        let start = self.next_start();
        self.id().filter(|_| self.eat(",")).ok_or_else(|| {
            let message = format!("`{function}` takes a curve's id and a parameter");
            ExprError::new(
                start..self.position.max(start),
                message,
                format!("write `{function}(id, t)`"),
            )
        })
    }

    /// Parses an id, which need not be a valid name, and may be quoted.
    fn id(&mut self) -> Option<Range<usize>> {
        let start = self.next_start();
        let id = match ["'", "\""].into_iter().find(|quote| self.eat(quote)) {
            Some(quote) => self.text[self.position..].find(quote).map(|length| {
                self.position += length + 1;
                start + 1..self.position - 1
            }),
            None => self.rest().find([',', ')']).map(|length| {
                self.position = start + self.rest()[..length].trim_end().len();
                start..self.position
            }),
        };
        id.filter(|id| !id.is_empty())
    }

    /// Parses comma-separated expressions, and then `closer`.
    fn comma_list(&mut self, closer: &str) -> ExprParseResult<Vec<ExprNode>> {
        let mut items = Vec::new();
        if !self.rest().starts_with(closer) {
            items.push(self.binary_chain(0)?);
            while self.eat(",") {
                items.push(self.binary_chain(0)?);
            }
        }
        self.expect_closing(closer).map(|()| items)
    }

    fn expect_closing(&mut self, closer: &str) -> ExprParseResult<()> {
        if self.eat(closer) { Ok(()) } else { Err(self.unexpected(&format!("`{closer}`"))) }
    }

    /// The error for an unexpected token after a complete value, with help for common mistakes.
    fn unexpected(&self, expected: &str) -> ExprError {
        let before = self.text[..self.position]
            .rsplit(|c| !is_name_char(c) && c != '.')
            .next()
            .unwrap_or("");
        let (before, found) = (abbreviate(before), abbreviate(&self.text[self.peek_span()]));
        let help = match found.chars().next() {
            None => "close the bracket".into(),
            Some(')' | ']') => "check that the brackets match".into(),
            Some('=') => "equality is written `==`".into(),
            Some(',') => "a point is written `[x, y]`, and a decimal `0.5`".into(),
            Some('²' | '³') => "a power is written `^`".into(),
            Some('°') => "functions take radians; `rad(30)` converts degrees".into(),
            Some(_) if Builtin::from_name(&before).is_some() => {
                format!("write `{before}({found})`")
            }
            Some(c) if is_name_char(c) || c == '(' || c == '[' => {
                format!("multiplication needs `*`, as in `{before}*{found}`")
            }
            Some(_) => "the operators are + - * / % ^ < <= > >= == !=".to_owned(),
        };
        self.unexpected_with(expected, &help)
    }

    fn unexpected_with(&self, expected: &str, help: &str) -> ExprError {
        let message = match &self.text[self.peek_span()] {
            "" => format!("expected {expected}, but the expression ends"),
            found => format!("expected {expected}, but found `{}`", abbreviate(found)),
        };
        ExprError::new(self.peek_span(), message, help)
    }

    fn node(&self, start: usize, kind: ExprKind) -> ExprNode {
        ExprNode { kind, span: start..self.position }
    }

    /// Consumes `symbol` if it comes next, after any whitespace.
    fn eat(&mut self, symbol: &str) -> bool {
        let Some(rest) = self.rest().strip_prefix(symbol) else { return false };
        self.position = self.text.len() - rest.len();
        true
    }

    fn rest(&self) -> &'a str {
        self.text[self.position..].trim_start()
    }

    fn next_start(&self) -> usize {
        self.text.len() - self.rest().len()
    }

    /// The byte range of the next token: a name, a number or a single character.
    fn peek_span(&self) -> Range<usize> {
        let character = self.rest().chars().next().map_or(0, char::len_utf8);
        let length = self.peek_name().len().max(self.peek_number().len()).max(character);
        self.next_start()..self.next_start() + length
    }

    fn peek_name(&self) -> &'a str {
        let rest = self.rest();
        if rest.starts_with(|c: char| c.is_ascii_digit()) { "" } else { prefix(rest, is_name_char) }
    }

    fn peek_number(&self) -> &'a str {
        let rest = self.rest();
        let mantissa = prefix(rest, |c| c.is_ascii_digit() || c == '.');
        let Some(exponent) = rest[mantissa.len()..].strip_prefix(['e', 'E']) else {
            return mantissa;
        };
        let unsigned = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
        match prefix(unsigned, |c| c.is_ascii_digit()).len() {
            digits if digits == 0 || mantissa.is_empty() => mantissa,
            digits => &rest[..rest.len() - unsigned.len() + digits],
        }
    }
}

fn is_name_char(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || c == '_'
}

fn prefix(text: &str, belongs: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !belongs(c)).unwrap_or(text.len())]
}

fn describe_arity(arity: RangeInclusive<usize>) -> String {
    match arity.into_inner() {
        (1, 1) => "1 argument".into(),
        (min, usize::MAX) => format!("{min} or more arguments"),
        (min, max) if min == max => format!("{min} arguments"),
        (min, max) => format!("{min} or {max} arguments"),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::testing::seeded;

    #[test]
    fn errors_have_a_span_a_message_and_help() {
        for (text, span, message, help) in [
            (
                "2x",
                1..2,
                "expected an operator, but found `x`",
                "multiplication needs `*`, as in `2*x`",
            ),
            ("θ ** 2", 3..5, "unknown operator `**`", "a power is written `^`"),
            ("sin x", 4..5, "expected an operator, but found `x`", "write `sin(x)`"),
            ("sqr(2)", 0..3, "unknown function `sqr`", "did you mean `sqrt`?"),
            ("x(1 - x)", 0..1, "unknown function `x`", "for a product, write `x*(...)`"),
            ("(1 + 2", 6..6, "expected `)`, but the expression ends", "close the bracket"),
            ("atan2(1)", 0..8, "`atan2` takes 2 arguments, not 1", "write `atan2(y, x)`"),
            ("1.2.3", 0..5, "`1.2.3` is not a number", "numbers look like `2`, `0.5` or `1e-3`"),
            (
                "point(c)",
                6..7,
                "`point` takes a curve's id and a parameter",
                "write `point(id, t)`",
            ),
            (
                "intersect(c)",
                10..11,
                "`intersect` takes two ids, and may take a number",
                "write `intersect(id, id)` or `intersect(id, id, 0)`",
            ),
            (
                "A.w",
                2..3,
                "expected `x`, `y` or `z` after the dot",
                "a coordinate is written `A.x`",
            ),
        ] {
            assert_eq!(parse(text).unwrap_err(), ExprError::new(span, message, help));
        }
    }

    #[test]
    fn deep_nesting_is_an_error() {
        for opening in ["(", "-", "2^", "[", "sin(", "point(c,"] {
            let error = parse(&opening.repeat(100_000)).unwrap_err();
            assert_eq!(error.message, "101 levels in an expression is past the limit of 100");
        }
    }

    proptest! {
        #![proptest_config(seeded(128))]

        #[test]
        fn spans_are_valid_for_any_text(pieces in prop::collection::vec(
            prop::sample::select(&["1", ".", "e", "−", "θ", " ", "(", ")", "[", ",", "'", "*", "point(", "intersect(", "²"][..]),
            0..8
        )) {
            let text = pieces.concat();
            let span = parse(&text).map_or_else(|error| error.span, |root| root.span);
            assert!(text.get(span).is_some());
        }
    }
}

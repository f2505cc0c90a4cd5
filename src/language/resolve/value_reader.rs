//! Reads one value of a document as a number, a length, a point, a keyword or a list.

use std::cell::Cell;
use std::fmt::Display;
use std::sync::Arc;

use glam::{DAffine3, DMat4, DVec3};

use super::context::ResolveContext;
use crate::base::error::{Diagnostic, abbreviate, did_you_mean};
use crate::base::limits::Limit;
use crate::geometry::expr::ExprValue;
use crate::language::schema::keywords::AXIS_DIRECTIONS;
use crate::language::schema::units;
use crate::language::syntax::{Node, NodeValue};

pub type ResolveResult<T> = Result<T, Diagnostic>;

/// Numbers stay below this, so that a product of three is still finite.
pub const MAX_MAGNITUDE: f64 = 1e100;

/// The longest length on the page, in CSS pixels.
const MAX_LENGTH: f64 = 1e6;

/// The environment in which values are evaluated at some place in a scene.
#[derive(Clone, Copy)]
pub struct Env<'a> {
    pub context: &'a ResolveContext<'a>,
    /// The counter of the innermost repeat.
    pub counter: Option<&'a LoopCounter<'a>>,
    /// From the enclosing group's coordinates to the world's. `None` is the identity.
    pub group_transform: Option<&'a Arc<DAffine3>>,
    /// Takes the place of `group_transform` in a group that has a projective step.
    pub group_map: Option<&'a DMat4>,
}

impl<'a> Env<'a> {
    pub fn top_level(context: &'a ResolveContext<'a>) -> Self {
        Self { context, counter: None, group_transform: None, group_map: None }
    }

    pub fn reader(self, node: Node<'a>) -> ValueReader<'a> {
        ValueReader { node, env: self }
    }

    /// Whether a value here has only one meaning, since it is in no repeat and no animation.
    pub fn is_read_once(self) -> bool {
        self.counter.is_none() && self.context.time.is_none()
    }

    /// The counters of the enclosing repeats, innermost first.
    pub fn counters(self) -> impl Iterator<Item = &'a LoopCounter<'a>> {
        std::iter::successors(self.counter, |counter| counter.outer)
    }
}

/// The variable of a repeat, at one of its steps.
pub struct LoopCounter<'a> {
    pub name: &'a str,
    value: f64,
    reads: Cell<u64>,
    outer: Option<&'a Self>,
}

impl<'a> LoopCounter<'a> {
    pub fn new(name: &'a str, value: f64, enclosing: Env<'a>) -> Self {
        Self { name, value, reads: Cell::default(), outer: enclosing.counter }
    }

    pub fn read(&self) -> f64 {
        self.reads.update(|count| count + 1);
        self.value
    }

    /// How many times it has been read, which tells whether a value depends on it.
    pub fn reads(&self) -> u64 {
        self.reads.get()
    }
}

/// A value, with the environment of its expressions.
#[derive(Clone, Copy)]
pub struct ValueReader<'a> {
    pub node: Node<'a>,
    pub env: Env<'a>,
}

impl<'a> ValueReader<'a> {
    pub fn flag(self) -> ResolveResult<bool> {
        match self.node.value() {
            NodeValue::Flag(flag) => Ok(flag),
            _ => Err(self.node.mismatch("true or false", "true, with no quotes")),
        }
    }

    pub fn text(self) -> ResolveResult<&'a str> {
        self.node.as_text().ok_or_else(|| self.node.mismatch("a string", "it in quotes"))
    }

    pub fn number(self) -> ResolveResult<f64> {
        match self.node.value() {
            NodeValue::Number(number) => self.check_magnitude(number),
            NodeValue::Text(text) => match self.evaluate(0..text.len())? {
                ExprValue::Number(number) => self.check_magnitude(number),
                ExprValue::Point(_) => {
                    Err(self.node.mismatch("a number", "one coordinate, as in P.x"))
                }
            },
            _ => Err(self.node.mismatch("a number", r#"2, or an expression such as "2 * pi""#)),
        }
    }

    /// A number that passes a test, which `expected` describes.
    pub fn number_where(
        self,
        expected: &str,
        is_valid: impl Fn(f64) -> bool,
    ) -> ResolveResult<f64> {
        self.ensure(self.number()?, expected, is_valid)
    }

    pub fn positive(self) -> ResolveResult<f64> {
        self.number_where("a number above 0", |number| number > 0.0)
    }

    pub fn fraction(self) -> ResolveResult<f64> {
        self.number_where("a number from 0 to 1", |number| (0.0..=1.0).contains(&number))
    }

    /// A number that is whole to within a rounding error.
    pub fn integer(self) -> ResolveResult<f64> {
        self.number_where("a whole number", |n| (n - n.round()).abs() < 1e-9).map(f64::round)
    }

    /// A whole number from `min` up. It saturates at `usize::MAX`.
    pub fn count(self, min: usize) -> ResolveResult<usize> {
        let expected = format_args!("a whole number from {min} up");
        self.ensure(self.integer()?, expected, |count| count >= min as f64)
            .map(|count| count as usize)
    }

    /// A length on the page, of either sign.
    pub fn offset(self) -> ResolveResult<f64> {
        let length = self.with_unit().unwrap_or_else(|| self.number())?;
        self.ensure(length, "a length within the limit of 1000000", |px| px.abs() <= MAX_LENGTH)
    }

    pub fn length(self) -> ResolveResult<f64> {
        self.ensure(self.offset()?, "a length that is not negative", |length| length >= 0.0)
    }

    pub fn positive_length(self) -> ResolveResult<f64> {
        self.ensure(self.offset()?, "a length above 0", |length| length > 0.0)
    }

    /// The value in CSS pixels, if this is a number or a bracketed expression followed by a unit.
    pub fn with_unit(self) -> Option<ResolveResult<f64>> {
        let (amount, pixels) = units::split(self.node.as_text()?)?;
        let inner = amount.trim().strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let is_bracketed = inner.is_some_and(|inner| {
            let depths = inner.chars().scan(0, |depth, c| {
                *depth += i32::from(c == '(') - i32::from(c == ')');
                Some(*depth)
            });
            depths.min().is_none_or(|depth| depth >= 0)
        });
        (is_bracketed || amount.trim().parse::<f64>().is_ok()).then(|| {
            match self.evaluate(0..amount.len())? {
                ExprValue::Number(amount) => self.check_magnitude(amount * pixels),
                ExprValue::Point(_) => Err(self.node.mismatch("a length", r#""2mm""#)),
            }
        })
    }

    pub fn point(self) -> ResolveResult<DVec3> {
        let mismatch = || self.node.mismatch("a point", "[x, y] or [x, y, z]");
        match self.node.value() {
            NodeValue::List(2 | 3) => {
                let mut point = DVec3::ZERO;
                for (axis, coordinate) in self.node.children().enumerate() {
                    point[axis] = self.env.reader(coordinate).number()?;
                }
                Ok(point)
            }
            NodeValue::Text(text) => match self.evaluate(0..text.len())? {
                ExprValue::Point(point) => {
                    self.check_magnitude(point.abs().max_element()).map(|_| point)
                }
                ExprValue::Number(_) => Err(mismatch()),
            },
            _ => Err(mismatch()),
        }
    }

    /// A point, or one number for all three coordinates.
    pub fn point_or_number(self) -> ResolveResult<ExprValue> {
        match self.node.value() {
            NodeValue::List(_) => self.point().map(ExprValue::Point),
            _ => self
                .number()
                .map(ExprValue::Number)
                .or_else(|error| self.point().map(ExprValue::Point).or(Err(error))),
        }
    }

    /// A unit vector, given by any vector that is not zero or by the name of an axis.
    pub fn direction(self) -> ResolveResult<DVec3> {
        let vector = self.find_keyword(&AXIS_DIRECTIONS).map_or_else(|| self.point(), Ok)?;
        (vector / vector.abs().max_element()).try_normalize().ok_or_else(|| {
            self.node
                .error("a direction cannot be zero", r#"write a vector such as [0, 0, 1], or "z""#)
        })
    }

    /// The meaning of this, if it is one of `keywords`.
    pub fn find_keyword<T: Clone>(self, keywords: &[(&str, T)]) -> Option<T> {
        let text = self.node.as_text()?;
        let found = keywords.iter().find(|(keyword, _)| keyword.eq_ignore_ascii_case(text));
        found.map(|(_, meaning)| meaning.clone())
    }

    pub fn keyword<T: Clone>(self, keywords: &[(&str, T)]) -> ResolveResult<T> {
        self.find_keyword(keywords)
            .ok_or_else(|| self.unknown_name("value", keywords.iter().map(|it| it.0)))
    }

    /// The error for a `noun` that is none of `names`.
    pub fn unknown_name<'n>(
        self,
        noun: &str,
        names: impl Iterator<Item = &'n str> + Clone,
    ) -> Diagnostic {
        let listed = || names.clone().take(48).collect::<Vec<_>>().join(", ");
        let Some(text) = self.node.as_text() else {
            return self.node.mismatch("a word in quotes", &format!("one of: {}", listed()));
        };
        let help = match did_you_mean(text, names.clone()) {
            Some(suggestion) => suggestion,
            None if listed().is_empty() => format!("no {noun} is defined: add it, or remove this"),
            None => format!("use one of: {}", listed()),
        };
        self.node.error(format!("unknown {noun} `{}`", abbreviate(text)), help)
    }

    pub fn items(self) -> ResolveResult<impl ExactSizeIterator<Item = Self> + Clone> {
        if !self.node.is_list() {
            return Err(self
                .node
                .mismatch("a list", "[...]; in TOML, [[name]] begins a table in a list"));
        }
        Ok(self.node.children().map(move |node| self.env.reader(node)))
    }

    /// The items of a list, or else the value itself.
    pub fn one_or_many(self) -> impl Iterator<Item = Self> {
        self.node.one_or_many().map(move |node| self.env.reader(node))
    }

    /// Refuses a list that is longer than `limit`.
    pub fn check_length(self, limit: Limit) -> ResolveResult<Self> {
        let length = if self.node.is_list() { self.node.children().len() } else { 0 };
        limit.check(length as u64).map(|()| self).map_err(|error| self.node.locate(error))
    }

    pub fn list<T>(self, read: impl Fn(Self) -> ResolveResult<T>) -> ResolveResult<Vec<T>> {
        let items = self.items()?;
        let mut list = Vec::with_capacity(items.len());
        for item in items {
            list.push(read(item)?);
        }
        Ok(list)
    }

    pub fn numbers(self) -> ResolveResult<Vec<f64>> {
        self.list(Self::number)
    }

    pub fn pair<T>(self, read: impl Fn(Self) -> ResolveResult<T>) -> ResolveResult<[T; 2]> {
        let mut items = self.node.children().map(|node| self.env.reader(node));
        match (self.node.value(), items.next(), items.next()) {
            (NodeValue::List(2), Some(first), Some(second)) => Ok([read(first)?, read(second)?]),
            _ => Err(self.node.mismatch("a list of two", "[a, b]")),
        }
    }

    /// A pair, or one value that stands for both.
    pub fn one_or_two<T: Copy>(
        self,
        read: impl Fn(Self) -> ResolveResult<T>,
    ) -> ResolveResult<[T; 2]> {
        if self.node.is_list() { self.pair(read) } else { read(self).map(|both| [both; 2]) }
    }

    pub fn range(self) -> ResolveResult<[f64; 2]> {
        let [start, end] = self.pair(Self::number)?;
        // A range only a few rounding errors long has too few distinct points to sample.
        if end - start > (1e-14 * start.abs()).max(1.0 / MAX_MAGNITUDE) {
            return Ok([start, end]);
        }
        let message = format!("a range must increase, but this runs from {start:?} to {end:?}");
        Err(self.node.error(message, "write [least, greatest]"))
    }

    pub fn check_magnitude(self, number: f64) -> ResolveResult<f64> {
        self.ensure(number, "a finite number within the limit of 1e100", |n| {
            n.abs() <= MAX_MAGNITUDE
        })
    }

    /// Holds numbers that came from a file or a string to the same limit as those of a scene.
    pub fn check_magnitudes(self, numbers: impl Iterator<Item = f64>) -> ResolveResult<()> {
        self.check_magnitude(numbers.map(f64::abs).fold(0.0, f64::max)).map(drop)
    }

    /// Refuses a `number` that was read from this, unless it passes the test that `expected`
    /// describes.
    pub fn ensure(
        self,
        number: f64,
        expected: impl Display,
        is_valid: impl Fn(f64) -> bool,
    ) -> ResolveResult<f64> {
        if is_valid(number) {
            return Ok(number);
        }
        let found = format!("{number:?}");
        let message = format!("expected {expected}, but this is {}", found.trim_end_matches(".0"));
        Err(self.node.error(message, format!("use {expected}")))
    }
}

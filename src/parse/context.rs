//! What one reading of a script has found so far.

use std::cell::{Cell, RefCell};
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use glam::DVec3;

use super::ids::Ids;
use crate::document::{Node, Place};
use crate::error::Diagnostic;
use crate::expr::{ExprError, Expression, Value};
use crate::input::Files;
use crate::text::Font;

/// More would bury the first, which is the likeliest to be the real one.
const MOST_REPORTS: usize = 20;

pub struct Context<'a> {
    pub files: &'a Files,
    pub variables: BTreeMap<&'a str, Variable<'a>>,
    pub time: Option<f64>,
    pub was_time_read: Cell<bool>,
    /// The variables that are being worked out, outermost first.
    pub pending: RefCell<Vec<String>>,
    pub ids: RefCell<Ids>,
    /// How often a curve has been wanted that is not there yet.
    pub misses: Cell<usize>,
    pub errors: Reports,
    pub warnings: Reports,
    warned: RefCell<BTreeSet<Place>>,
    fonts: RefCell<BTreeMap<PathBuf, Font>>,
    /// By their string and their bytes in it.
    expressions: RefCell<BTreeMap<(Place, usize, usize), Rc<Expression>>>,
}

impl<'a> Context<'a> {
    pub fn new(
        files: &'a Files,
        variables: BTreeMap<&'a str, Variable<'a>>,
        time: Option<f64>,
        ids: Ids,
    ) -> Self {
        Self {
            files,
            variables,
            time,
            was_time_read: Cell::default(),
            pending: RefCell::default(),
            ids: ids.into(),
            misses: Cell::default(),
            errors: Reports::default(),
            warnings: Reports::default(),
            warned: RefCell::default(),
            fonts: RefCell::default(),
            expressions: RefCell::default(),
        }
    }

    /// Warns of a node once, however many copies a repeat makes of it.
    pub fn warn(&self, node: Node, message: impl Display, help: &str) {
        if !self.warnings.is_full() && self.warned.borrow_mut().insert(node.place()) {
            self.warnings
                .add(node.locate(Diagnostic::warning(message.to_string()).with_help(help)));
        }
    }

    pub fn miss(&self) {
        self.misses.update(|count| count + 1);
    }

    /// The font in a file, which is read once however many labels use it.
    pub fn font(&self, path: &Path) -> Result<Font, Diagnostic> {
        let mut fonts = self.fonts.borrow_mut();
        if !fonts.contains_key(path) {
            fonts.insert(path.to_owned(), Font::new(self.files.bytes(path)?)?);
        }
        Ok(fonts[path].clone())
    }

    /// An expression inside a repeat, which is parsed once however many copies use it.
    pub fn repeated_expression(
        &self,
        string: Node,
        part: Range<usize>,
    ) -> Result<Rc<Expression>, ExprError> {
        let mut expressions = self.expressions.borrow_mut();
        Ok(match expressions.entry((string.place(), part.start, part.end)) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(new) => {
                let text = &string.as_text().unwrap_or("")[part];
                new.insert(Expression::parse(text)?.into()).clone()
            }
        })
    }
}

/// An entry of `[vars]`, which is worked out when it is first used.
pub struct Variable<'a> {
    pub node: Node<'a>,
    pub value: RefCell<Option<Result<Definition, Diagnostic>>>,
    /// Whether it needs a curve which is not there yet.
    pub is_waiting: Cell<bool>,
}

impl<'a> Variable<'a> {
    pub fn new(node: Node<'a>) -> Self {
        Self { node, value: RefCell::default(), is_waiting: Cell::default() }
    }
}

#[derive(Clone)]
pub enum Definition {
    Value(Value),
    Points(Arc<[DVec3]>),
}

/// Diagnostics, each once.
#[derive(Default)]
pub struct Reports {
    kept: RefCell<Vec<Diagnostic>>,
    count: Cell<usize>,
}

impl Reports {
    pub fn add(&self, report: Diagnostic) {
        self.count.update(|count| count + 1);
        let mut reports = self.kept.borrow_mut();
        if reports.len() < MOST_REPORTS && !reports.contains(&report) {
            reports.push(report);
        }
    }

    /// The value, or nothing once its error has been added.
    pub fn attempt<T>(&self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.add(error)).ok()
    }

    /// How many have been added, repeats and those past the most included.
    pub fn count(&self) -> usize {
        self.count.get()
    }

    pub fn is_full(&self) -> bool {
        self.kept.borrow().len() == MOST_REPORTS
    }

    /// In the order of the source.
    pub fn take(&self) -> Vec<Diagnostic> {
        let mut reports = self.kept.take();
        reports.sort_by(|a, b| (a.file(), a.position()).cmp(&(b.file(), b.position())));
        reports
    }
}

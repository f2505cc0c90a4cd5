//! The state of one pass over a scene: its variables, ids, caches and diagnostics.

use std::cell::{Cell, RefCell};
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use glam::DVec3;

use super::ids::IdTable;
use crate::base::error::{Diagnostic, NodeId};
use crate::geometry::expr::{ExprError, ExprValue, Expression};
use crate::import::Files;
use crate::language::syntax::Node;
use crate::text::Font;

/// More would hide the first one, which is the most likely to be the real cause.
pub(super) const MAX_DIAGNOSTICS: usize = 20;

pub struct ResolveContext<'a> {
    pub files: &'a Files,
    pub variables: BTreeMap<&'a str, Variable<'a>>,
    pub time: Option<f64>,
    pub was_time_read: Cell<bool>,
    /// The variables that are being evaluated, outermost first.
    pub variable_stack: RefCell<Vec<String>>,
    pub ids: RefCell<IdTable>,
    /// How many times a curve has been looked up before it was defined.
    pub unresolved_references: Cell<usize>,
    pub errors: DiagnosticList,
    pub warnings: DiagnosticList,
    warned: RefCell<BTreeSet<NodeId>>,
    fonts: RefCell<BTreeMap<PathBuf, Font>>,
    /// Parsed expressions, keyed by their string node and their byte range in it.
    expressions: RefCell<BTreeMap<(NodeId, usize, usize), Rc<Expression>>>,
}

impl<'a> ResolveContext<'a> {
    pub fn new(
        files: &'a Files,
        variables: BTreeMap<&'a str, Variable<'a>>,
        time: Option<f64>,
        ids: IdTable,
    ) -> Self {
        Self {
            files,
            variables,
            time,
            was_time_read: Cell::default(),
            variable_stack: RefCell::default(),
            ids: ids.into(),
            unresolved_references: Cell::default(),
            errors: DiagnosticList::default(),
            warnings: DiagnosticList::default(),
            warned: RefCell::default(),
            fonts: RefCell::default(),
            expressions: RefCell::default(),
        }
    }

    /// Warns about a node once, however many copies a repeat makes of it.
    pub fn warn(&self, node: Node, message: impl Display, help: &str) {
        if !self.warnings.is_full() && self.warned.borrow_mut().insert(node.id()) {
            self.warnings
                .add(node.locate(Diagnostic::warning(message.to_string()).with_help(help)));
        }
    }

    pub fn count_unresolved_reference(&self) {
        self.unresolved_references.update(|count| count + 1);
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
        Ok(match expressions.entry((string.id(), part.start, part.end)) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(new) => {
                let text = &string.as_text().unwrap_or("")[part];
                new.insert(Expression::parse(text)?.into()).clone()
            }
        })
    }
}

/// An entry of `[vars]`, which is evaluated when it is first used.
pub struct Variable<'a> {
    pub node: Node<'a>,
    pub value: RefCell<Option<Result<VariableValue, Diagnostic>>>,
    /// Whether it refers to a curve that is not defined yet.
    pub is_deferred: Cell<bool>,
}

impl<'a> Variable<'a> {
    pub fn new(node: Node<'a>) -> Self {
        Self { node, value: RefCell::default(), is_deferred: Cell::default() }
    }
}

#[derive(Clone)]
pub enum VariableValue {
    Value(ExprValue),
    Points(Arc<[DVec3]>),
}

/// A list of diagnostics that drops duplicates, and any past [`MAX_DIAGNOSTICS`].
#[derive(Default)]
pub struct DiagnosticList {
    kept: RefCell<Vec<Diagnostic>>,
    count: Cell<usize>,
}

impl DiagnosticList {
    pub fn add(&self, diagnostic: Diagnostic) {
        self.count.update(|count| count + 1);
        let mut diagnostics = self.kept.borrow_mut();
        if diagnostics.len() < MAX_DIAGNOSTICS && !diagnostics.contains(&diagnostic) {
            diagnostics.push(diagnostic);
        }
    }

    /// Returns the value, or adds the error and returns `None`.
    pub fn ok_or_report<T>(&self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.add(error)).ok()
    }

    /// How many have been added, including those that were dropped.
    pub fn count(&self) -> usize {
        self.count.get()
    }

    pub fn is_full(&self) -> bool {
        self.kept.borrow().len() == MAX_DIAGNOSTICS
    }

    /// Empties the list, and returns its diagnostics in source order.
    pub fn take(&self) -> Vec<Diagnostic> {
        let mut diagnostics = self.kept.take();
        diagnostics.sort_by(|a, b| (a.file(), a.position()).cmp(&(b.file(), b.position())));
        diagnostics
    }
}

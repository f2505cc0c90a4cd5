//! What one reading of a script has found so far.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::DVec3;

use crate::Diagnostic;
use crate::document::Node;
use crate::expr::Value;
use crate::input::Files;
use crate::scene::Placed;
use crate::text::Font;

/// More would bury the first, which is the likeliest to be the real one.
const MOST_REPORTS: usize = 20;

pub struct Context<'a> {
    pub files: &'a Files,
    pub variables: BTreeMap<&'a str, Variable<'a>>,
    pub time: Option<f64>,
    /// The variables that are being worked out, outermost first.
    pub pending: RefCell<Vec<String>>,
    /// What each id last named.
    pub ids: RefCell<BTreeMap<Arc<str>, Named>>,
    /// The ids that were used before they named a curve.
    pub missed: RefCell<BTreeSet<String>>,
    pub misses: Cell<usize>,
    pub errors: Reports,
    pub warnings: Reports,
    fonts: RefCell<BTreeMap<PathBuf, Font>>,
}

impl<'a> Context<'a> {
    pub fn new(
        files: &'a Files,
        variables: BTreeMap<&'a str, Variable<'a>>,
        time: Option<f64>,
        ids: BTreeMap<Arc<str>, Named>,
    ) -> Self {
        let (pending, missed, misses, errors, warnings, fonts) = Default::default();
        Self {
            files,
            variables,
            time,
            pending,
            ids: ids.into(),
            missed,
            misses,
            errors,
            warnings,
            fonts,
        }
    }

    /// The font in a file, which is read once however many labels use it.
    pub fn font(&self, path: &Path) -> Result<Font, Diagnostic> {
        let mut fonts = self.fonts.borrow_mut();
        if !fonts.contains_key(path) {
            fonts.insert(path.to_owned(), Font::new(self.files.bytes(path)?)?);
        }
        Ok(fonts[path].clone())
    }
}

/// An entry of `[vars]`, which is worked out when it is first used.
pub struct Variable<'a> {
    pub node: Node<'a>,
    pub value: RefCell<Option<Result<Definition, Diagnostic>>>,
}

impl<'a> Variable<'a> {
    pub fn new(node: Node<'a>) -> Self {
        Self { node, value: RefCell::default() }
    }
}

#[derive(Clone)]
pub enum Definition {
    Value(Value),
    Points(Arc<[DVec3]>),
}

#[derive(Clone)]
pub enum Named {
    /// In world coordinates.
    Curve(Placed),
    NotACurve,
    /// An object with this error, which its users repeat so that it is reported once.
    Failed(Diagnostic),
    /// An object that needs a curve which is not there yet.
    Waiting,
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

    /// Adds a report that is costly to make, as one with a place in a large file is.
    pub fn add_with(&self, report: impl FnOnce() -> Diagnostic) {
        if self.count() < 5 * MOST_REPORTS {
            self.add(report());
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

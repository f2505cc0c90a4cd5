//! Tables of numbers, as spreadsheets, instruments and people save them.

mod options;

use std::path::Path;

use glam::DVec3;
pub use options::{Column, Decimal, Delimiter, Encoding, TableOptions};

use crate::Diagnostic;

/// Heights over a grid of at least two by two.
#[derive(Clone, Debug, PartialEq)]
pub struct Heights {
    /// Where each column lies, increasing. A bare matrix has 0, 1, 2, ...
    pub x: Vec<f64>,
    /// Where each row lies, likewise.
    pub y: Vec<f64>,
    /// The height at `x[i]`, `y[j]` is `z[j * x.len() + i]`. NaN is a hole.
    pub z: Vec<f64>,
    /// Whether `x` and `y` come from the file.
    pub has_coordinates: bool,
}

/// A parsed table.
pub struct Table;

impl Table {
    pub fn parse(path: &Path, _: Vec<u8>, _: TableOptions) -> Result<Self, Diagnostic> {
        Err(Diagnostic::error("tables cannot be read yet").in_file(path))
    }

    /// A point a row, from two or three `columns`, or from the default ones if there are none.
    /// A row with an empty or NaN cell gives `DVec3::NAN`.
    pub fn points(&self, _columns: &[Column]) -> Result<Vec<DVec3>, Diagnostic> {
        Err(Diagnostic::error("tables cannot be read yet"))
    }

    /// A matrix of heights, or with three `columns`, rows of x, y and z that fill a grid.
    pub fn heights(&self, _columns: &[Column]) -> Result<Heights, Diagnostic> {
        Err(Diagnostic::error("tables cannot be read yet"))
    }
}

//! A grid of heights, and the tests of coordinates that all its layouts share.

use super::text::TableText;
use crate::base::error::Diagnostic;
use crate::base::limits;

/// Heights over a grid of at least two by two.
#[derive(Clone, Debug, PartialEq)]
pub struct HeightGrid {
    /// The x coordinate of each column, increasing. A bare matrix has 0, 1, 2, ...
    pub x: Vec<f64>,
    /// The y coordinate of each row, increasing.
    pub y: Vec<f64>,
    /// The height at `x[i]`, `y[j]` is `z[j * x.len() + i]`. NaN is a hole.
    pub z: Vec<f64>,
    /// Whether `x` and `y` come from the file.
    pub has_coordinates: bool,
}

impl HeightGrid {
    /// The heights at `x[index]`, from the first row to the last.
    pub(super) fn column(&self, index: usize) -> Vec<f64> {
        self.z[index..].iter().step_by(self.x.len()).copied().collect()
    }

    /// The heights at `y[index]`.
    pub(super) fn row(&self, index: usize) -> &[f64] {
        &self.z[index * self.x.len()..][..self.x.len()]
    }
}

/// 0, 1, 2 and so on: the coordinates of a matrix that has none of its own.
pub fn indices(count: usize) -> Vec<f64> {
    (0..count).map(|k| k as f64).collect()
}

/// Whether `coordinates` strictly increase or strictly decrease. NaN makes this false.
pub fn is_ordered(coordinates: &[f64]) -> bool {
    coordinates.is_sorted_by(|a, b| a < b) || coordinates.is_sorted_by(|a, b| a > b)
}

/// Whether there are three `values` or more, at equal steps that are not zero.
pub fn is_evenly_spaced(values: &[f64]) -> bool {
    let &[first, second, _, ..] = values else { return false };
    let step = second - first;
    values.windows(2).all(|pair| (pair[1] - pair[0] - step).abs() < 0.01 * step.abs())
}

pub fn check_size(text: &TableText, columns: usize, rows: usize) -> Result<(), Diagnostic> {
    if columns < 2 || rows < 2 {
        let message =
            format!("a surface needs 2 by 2 heights or more, but has {columns} by {rows}");
        return Err(text.error(message, "if the rows are split wrongly, give the `delimiter`"));
    }
    let triangles = 2 * (columns as u64 - 1) * (rows as u64 - 1);
    let checked = limits::TRIANGLES.check(triangles);
    checked.map_err(|error| text.error(error.message(), "thin out the data"))
}

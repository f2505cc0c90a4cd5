//! Reads a table as points or as a grid of heights.

use std::path::Path;
use std::sync::Arc;

use glam::DVec3;

use super::columns::{self, is_index, named_axes};
use super::heights::{self, HeightGrid};
use super::numbers::NumberReader;
use super::options::{Column, TableOptions};
use super::structure::{TableBody, TableStructure};
use super::text::TableText;
use super::warnings;
use crate::base::error::Diagnostic;

/// A table file that has been decoded, and whose cells have not been parsed yet.
pub struct DataTable(TableText);

/// The data read from a table, with warnings where the table may have been misinterpreted.
#[derive(Debug)]
pub struct TableData<T: ?Sized> {
    pub data: Arc<T>,
    pub warnings: Vec<Diagnostic>,
}

impl DataTable {
    pub fn parse(path: &Path, bytes: Vec<u8>, options: TableOptions) -> Result<Self, Diagnostic> {
        TableText::new(path, bytes, options).map(Self)
    }

    /// Reads one point from each row, using two or three `columns`, or the default ones if
    /// `columns` is empty.
    ///
    /// A row with an empty or NaN cell gives `DVec3::NAN`. It is an error if every row does.
    pub fn points(&self, columns: &[Column]) -> Result<TableData<[DVec3]>, Diagnostic> {
        if !matches!(columns.len(), 0 | 2 | 3) {
            return Err(column_count_error("points need 2 or 3", columns));
        }
        let structure = TableStructure::new(&self.0)?;
        let (body, mut indices) = columns::find(&structure, columns)?;
        if columns.is_empty() {
            indices = default_columns(&structure, &body)?;
        }
        let mut points = Vec::new();
        NumberReader::new(&structure, &body, &indices, body.first_row)?.for_each(|_, values| {
            let point = DVec3::new(values[0], values[1], values.get(2).copied().unwrap_or(0.0));
            points.push(if point.is_nan() { DVec3::NAN } else { point });
        })?;
        if points.iter().all(|point| point.is_nan()) {
            let help = "one of them is empty: check `columns`";
            return Err(self.0.error("no row has a number in each of the columns", help));
        }
        Ok(TableData {
            data: points.into(),
            warnings: warnings::skipped_rows(&structure, &body, columns),
        })
    }

    /// Reads a matrix of heights, or with three `columns`, rows of x, y and z that fill a grid.
    pub fn heights(&self, columns: &[Column]) -> Result<TableData<HeightGrid>, Diagnostic> {
        let structure = TableStructure::new(&self.0)?;
        if !matches!(columns.len(), 0 | 3) {
            return Err(column_count_error("heights need 3", columns));
        }
        if columns.is_empty()
            && let Some(heights) = heights::from_bordered_matrix(&structure)?
        {
            return Ok(TableData {
                data: heights.into(),
                warnings: warnings::skipped_lines(&structure),
            });
        }
        let (body, indices) = columns::find(&structure, columns)?;
        let heights = match columns {
            [] => heights::from_whole_body(&structure, &body)?,
            _ => heights::from_rows(&structure, &body, &indices)?,
        };
        let mut warnings = warnings::skipped_rows(&structure, &body, columns);
        warnings.extend(warnings::coordinates_in_first_column(&structure, &body, &heights));
        warnings.extend(warnings::incomplete_border(&structure, &body, &heights));
        Ok(TableData { data: heights.into(), warnings })
    }
}

/// The mistake is in the scene and not in the table, so the caller supplies the location.
fn column_count_error(need: &str, columns: &[Column]) -> Diagnostic {
    Diagnostic::error(format!("{need} columns, not {}", columns.len()))
        .with_help("list them in the order x, y, z")
}

/// The columns named x, y and z, or else the numeric columns if there are just two or three.
fn default_columns(structure: &TableStructure, body: &TableBody) -> Result<Vec<usize>, Diagnostic> {
    if let Some(indices) = named_axes(body) {
        return Ok(indices);
    }
    let mut indices = structure.numeric_columns.clone();
    if indices.len() > 2 {
        indices.retain(|&column| !is_index(body, column));
    }
    let (message, help) = match indices.len() {
        2 | 3 => return Ok(indices),
        1 => (
            "the table has only one column of numbers".to_owned(),
            "points need two: check the cells, or give the `delimiter`",
        ),
        count => (
            format!("the table has {count} columns of numbers"),
            "choose two or three, as in `columns = [1, 2]`",
        ),
    };
    Err(structure.text.error_at(structure.rows[body.first_row].line, message, help))
}

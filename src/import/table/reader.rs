//! Reads a table as points or as a grid of heights.

use std::path::Path;
use std::sync::Arc;

use glam::DVec3;

use super::columns::{self, named_axes};
use super::grid::HeightGrid;
use super::options::{Column, TableOptions};
use super::structure::{TableBody, TableStructure};
use super::text::TableText;
use super::{border, matrix, points, warnings, xyz};
use crate::base::error::Diagnostic;

/// A table file that has been decoded, and whose cells have not been parsed yet.
pub struct DataTable(TableText);

/// The data read from a table, with warnings where the table may have been misinterpreted.
#[derive(Debug)]
pub struct TableData<T: ?Sized> {
    pub data: Arc<T>,
    pub warnings: Vec<Diagnostic>,
    /// A warning that applies only if the points are joined into a line.
    pub line_warning: Option<Diagnostic>,
}

impl DataTable {
    pub fn parse(path: &Path, bytes: Vec<u8>, options: TableOptions) -> Result<Self, Diagnostic> {
        TableText::new(path, bytes, options).map(Self)
    }

    /// Reads one point from each row, using two or three `columns`, or the default ones if
    /// `columns` is empty.
    ///
    /// A row with a missing value gives `DVec3::NAN`. It is an error if every row does.
    pub fn points(&self, columns: &[Column]) -> Result<TableData<[DVec3]>, Diagnostic> {
        if !matches!(columns.len(), 0 | 2 | 3) {
            return Err(column_count_error("points need 2 or 3", columns));
        }
        let structure = TableStructure::new(&self.0)?;
        let (body, mut indices) = columns::find(&structure, columns)?;
        let mut warnings = warnings::doubtful_rows(&structure, &body, columns);
        if columns.is_empty() {
            indices = points::default_columns(&structure, &body, &mut warnings)?;
        }
        let (points, line_warning) = points::read(&structure, &body, &indices, &mut warnings)?;
        Ok(TableData { data: points.into(), warnings, line_warning })
    }

    /// Reads a matrix of heights, or with three `columns`, rows of x, y and z that fill a grid.
    pub fn heights(&self, columns: &[Column]) -> Result<TableData<HeightGrid>, Diagnostic> {
        let structure = TableStructure::new(&self.0)?;
        if !matches!(columns.len(), 0 | 3) {
            return Err(column_count_error("heights need 3", columns));
        }
        let mut warnings = Vec::new();
        let heights = if columns.is_empty()
            && let Some(heights) = bordered_heights(&structure, &mut warnings)?
        {
            warnings.extend(warnings::skipped_lines(&structure));
            heights
        } else {
            let (body, indices) = columns::find(&structure, columns)?;
            warnings.extend(warnings::doubtful_rows(&structure, &body, columns));
            match columns {
                [] => default_heights(&structure, &body, &mut warnings)?,
                _ => xyz::read(&structure, &body, &indices, &mut warnings)?,
            }
        };
        Ok(TableData { data: heights.into(), warnings, line_warning: None })
    }
}

/// The mistake is in the scene and not in the table, so the caller supplies the location.
fn column_count_error(need: &str, columns: &[Column]) -> Diagnostic {
    Diagnostic::error(format!("{need} columns, not {}", columns.len()))
        .with_help("list them in the order x, y, z")
}

/// Reads a bordered matrix, unless it is rows of x, y and z below pandas' default names, 0, 1 and
/// 2.
fn bordered_heights(
    structure: &TableStructure,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Option<HeightGrid>, Diagnostic> {
    let Some(matrix) = border::read(structure, warnings)? else { return Ok(None) };
    if !matrix.has_coordinates
        && matrix.x.len() == 3
        && let Ok(body) = structure.detect_body()
        && let Ok(Some(rows)) = xyz::detect(
            structure,
            &body,
            &matrix::data_columns(structure, &body),
            matrix.y.len(),
            &mut Vec::new(),
        )
    {
        return Ok(Some(rows));
    }
    Ok(Some(matrix))
}

/// Reads a table for which the scene selects no columns, as rows of x, y and z or as a bare matrix.
fn default_heights(
    structure: &TableStructure,
    body: &TableBody,
    warnings: &mut Vec<Diagnostic>,
) -> Result<HeightGrid, Diagnostic> {
    if let Some(columns) = named_axes(body).filter(|columns| columns.len() == 3) {
        return xyz::read(structure, body, &columns, warnings);
    }
    let (columns, count) = (matrix::data_columns(structure, body), structure.count_rows(body));
    match xyz::detect(structure, body, &columns, count, warnings)? {
        Some(heights) => Ok(heights),
        None => matrix::read(structure, body, &columns, count, warnings),
    }
}

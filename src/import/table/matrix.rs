//! Reads a bare matrix of heights. It may have names along its top and down its side, which are
//! passed over.

use std::iter::repeat_n;

use super::cell::{is_missing_marker, is_number};
use super::grid::{HeightGrid, check_size, indices};
use super::margins;
use super::numbers::NumberReader;
use super::rows::{BlankRows, TableRow};
use super::structure::{TableBody, TableStructure};
use super::text::TableText;
use crate::base::error::Diagnostic;

/// The columns from the first to the last that has a number in any row, less those of row names.
pub fn data_columns(structure: &TableStructure, body: &TableBody) -> Vec<usize> {
    let (mut start, mut end) = (structure.numeric_columns[0], structure.width());
    let first = &structure.rows[body.first_row];
    let length = first.cells.len();
    let (mut rows, mut row) = (structure.text.rows_from(first.line), TableRow::default());
    while (start > 0 || end < length) && rows.read(&mut row) {
        let has_number = |column: &usize| is_number(row.cell(*column));
        start = (0..start.min(row.cells.len())).find(has_number).unwrap_or(start);
        end = (end..length.min(row.cells.len())).rfind(has_number).map_or(end, |last| last + 1);
    }
    // A column of nothing but `NA` is a column of holes.
    let is_missing = |column: &usize| {
        structure.sample(body).iter().all(|row| is_missing_marker(row.cell(*column)))
    };
    start -= (0..start).rev().take_while(is_missing).count();
    end += (end..length).take_while(is_missing).count();
    (start.max(structure.row_name_columns(body))..end).collect()
}

/// Reads the matrix in `columns`, which has at most `count` rows that are not blank.
pub fn read(
    structure: &TableStructure,
    body: &TableBody,
    mut columns: &[usize],
    count: usize,
    warnings: &mut Vec<Diagnostic>,
) -> Result<HeightGrid, Diagnostic> {
    let (text, mut body, mut doubts) = (structure.text, body.clone(), Vec::new());
    if margins::starts_with_header(structure, &body, columns, &mut doubts)? {
        let names = structure.rows[body.first_row].cells.clone();
        body = TableBody { names, first_row: body.first_row + 1 };
    }
    if let [rest @ .., last] = columns
        && margins::has_total_column(structure, &body, *last)
    {
        columns = rest;
    }
    if margins::starts_with_row_names(structure, &body, columns, &mut doubts) {
        columns = &columns[1..];
    }
    let width = columns.len();
    check_size(text, width, count)?;

    let (mut z, mut blanks) = (Vec::new(), Vec::new());
    let numbers = NumberReader::new(structure, &body, columns, body.first_row)?;
    let summary = numbers.for_each(|row, values| {
        blanks.push(row.blank_above);
        z.extend(values);
    })?;
    blanks.push(summary.blank_below);
    warnings.extend(summary.warning);
    match text.options.skip_blank_rows {
        Some(true) => {}
        Some(false) => z = with_rows_of_holes(text, &z, width, &blanks)?,
        None => warnings.extend(skipped_holes(text, &blanks)),
    }
    let rows = z.len() / width;
    check_size(text, width, rows)?;

    let heights = HeightGrid { x: indices(width), y: indices(rows), z, has_coordinates: false };
    // A whole border explains any doubt about its row or its column.
    warnings.extend(
        margins::border_as_heights(structure, &body, &heights).map_or(doubts, |it| vec![it]),
    );
    Ok(heights)
}

/// Inserts a row of holes for each row of empty cells. `blanks` has the blank rows above each row
/// of `z`, and then those below the last.
fn with_rows_of_holes(
    text: &TableText,
    z: &[f64],
    width: usize,
    blanks: &[BlankRows],
) -> Result<Vec<f64>, Diagnostic> {
    let added: usize = blanks.iter().map(|blank| blank.delimited).sum();
    check_size(text, width, z.len() / width + added)?;
    let (mut rows, mut all) = (z.chunks(width), Vec::new());
    for blank in blanks {
        all.extend(repeat_n(f64::NAN, blank.delimited * width));
        all.extend(rows.next().unwrap_or_default());
    }
    Ok(all)
}

/// Warns of a row of empty cells that may be a row of holes, which is how pandas writes one.
fn skipped_holes(text: &TableText, blanks: &[BlankRows]) -> Option<Diagnostic> {
    let [above, inner @ .., below] = blanks else { return None };
    // Spreadsheets often leave empty rows at one end, but seldom at both.
    let at_both_ends = (above.delimited > 0 && below.delimited > 0).then_some(above);
    let line = at_both_ends.or(inner.iter().find(|blank| blank.delimited > 0))?.first?;
    let message = format!("row {} has only empty cells, and is skipped", text.row_number(line));
    let help = "add `skip_blank_rows = false` if it is a row of holes, \
                or `skip_blank_rows = true` if it is not";
    Some(text.warning_at(line, message, help))
}

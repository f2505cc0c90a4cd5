//! Finds the columns of a table that hold numbers.

use super::cell::{is_label, is_missing_marker, is_number};
use super::rows::TableRow;
use super::text::TableText;

pub fn has_number(row: &TableRow) -> bool {
    row.cells.iter().any(|cell| is_number(cell))
}

/// Finds the columns in which at least half the cells are numbers. Only the later rows count, since
/// the earlier ones may be a preamble.
pub fn find_numeric_columns(rows: &[TableRow]) -> Vec<usize> {
    let rows: Vec<&TableRow> = rows.iter().filter(|row| has_number(row)).collect();
    let mut lengths: Vec<usize> = rows.iter().map(|row| row.cells.len()).collect();
    lengths.sort_unstable();
    let median_length = lengths.get(lengths.len() / 2).copied().unwrap_or(0);
    let is_numeric = |&column: &usize| {
        let cells = rows.iter().rev().map(|row| row.cell(column));
        let cells = cells.filter(|cell| !is_gap(cell));
        let later = cells.take((rows.len() / 2).max(8));
        let numbers = later.clone().filter(|cell| is_number(cell)).count();
        numbers > 0 && 2 * numbers >= later.count()
    };
    let mut numeric: Vec<usize> = (0..median_length).filter(is_numeric).collect();
    // An instrument may write its settings beside the units, above columns that are otherwise
    // empty.
    let is_data = |row: &TableRow| !numeric.iter().any(|&column| is_label(row.cell(column)));
    let data: Vec<&TableRow> = rows.iter().copied().filter(|row| is_data(row)).collect();
    if data.len() > 1 {
        numeric.retain(|&column| data.iter().any(|row| is_number(row.cell(column))));
    }
    numeric
}

/// Finds the columns whose first number comes after the `sample`, as that of a long rolling mean
/// does.
pub fn find_late_columns(text: &TableText, sample: &[TableRow]) -> Vec<usize> {
    let Some(last) = sample.last() else { return Vec::new() };
    // A column with neither a heading nor a marker is only a delimiter at the end of each row.
    let may_start_late = |&column: &usize| {
        let cells = || sample.iter().map(|row| row.cell(column));
        cells().skip(sample.len() / 2).all(is_gap)
            && !cells().any(is_number)
            && !cells().all(str::is_empty)
    };
    let mut pending: Vec<usize> = (0..last.cells.len()).filter(may_start_late).collect();
    let (mut rows, mut row, mut found) =
        (text.rows_from(last.line), TableRow::default(), Vec::new());
    while !pending.is_empty() && rows.read(&mut row) {
        let started = pending.extract_if(.., |&mut column| !is_gap(row.cell(column)));
        found.extend(started.filter(|&column| is_number(row.cell(column))));
    }
    found
}

fn is_gap(cell: &str) -> bool {
    cell.is_empty() || is_missing_marker(cell)
}

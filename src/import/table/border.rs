//! Reads a bordered matrix, which has x coordinates along its top and y coordinates down its side.
//! A pivot table with numeric labels is one.

use super::cell::{is_label, is_number, is_text};
use super::grid::{HeightGrid, check_size, indices, is_ordered};
use super::labels::{is_index_name_row, is_row_name_heading, is_total_label};
use super::numbers::NumberReader;
use super::options::Delimiter;
use super::rows::TableRow;
use super::structure::{TableBody, TableStructure};
use crate::base::error::Diagnostic;

/// The row of x coordinates.
struct Border {
    /// Its index in [`TableStructure::rows`].
    row: usize,
    /// How many cells it lacks at its start: 1 if the corner is left out, as R does.
    shift: usize,
}

/// Returns `None` if the table is not a bordered matrix.
pub fn read(
    structure: &TableStructure,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Option<HeightGrid>, Diagnostic> {
    let Some(Border { row, shift }) = find_border(structure) else { return Ok(None) };
    let top = &structure.rows[row];
    let has_index_name =
        row + 2 < structure.rows.len() && is_index_name_row(&structure.rows[row + 1]);
    let first_row = row + 1 + usize::from(has_index_name);
    let body = TableBody { names: Vec::new(), first_row };
    let end = structure.width().max(top.filled_len() + shift) - usize::from(ends_with_total(top));
    let columns: Vec<usize> = (corner(structure)..end).collect();
    let numbers = NumberReader::new(structure, &body, &columns, row)?;
    let x = columns[1..].iter().map(|&k| numbers.value(top.cell(k - shift), k - shift));
    let mut x = x.collect::<Result<Vec<_>, _>>()?;
    check_size(structure.text, x.len(), structure.count_rows(&body))?;
    let (mut y, mut z) = (Vec::new(), Vec::new());
    let summary = numbers.for_each(|_, values| {
        y.push(values[0]);
        z.extend(&values[1..]);
    })?;
    warnings.extend(summary.warning);
    if !(is_ordered(&x) && is_ordered(&y)) {
        let message =
            "the coordinates along the top and the side have a gap, or are not in order".to_owned();
        let help = "fill and sort them, or add `header = false` if these cells are heights";
        return Err(structure.text.error_at(top.line, message, help));
    }
    check_size(structure.text, x.len(), y.len())?;
    if y[0] > y[1] {
        y.reverse();
        x.reverse();
        z.reverse();
    }
    if x[0] > x[1] {
        x.reverse();
        z.chunks_mut(x.len()).for_each(<[f64]>::reverse);
    }
    // pandas numbers the rows and columns of a matrix that has no coordinates.
    let has_coordinates = x != indices(x.len()) || y != indices(y.len());
    Ok(Some(HeightGrid { x, y, z, has_coordinates }))
}

/// The column of y coordinates. It is the first numeric one, unless pandas has put a new index in
/// front of it, as in `,Unnamed: 0,10,20`.
fn corner(structure: &TableStructure) -> usize {
    let first = structure.numeric_columns[0];
    let Some(above) = structure.rows[..structure.first_data_row].last() else { return first };
    let is_heading = |&k: &usize| is_label(above.cell(k)) && is_number(above.cell(k + 1));
    let after_index =
        (first..above.cells.len()).find(|&k| !is_row_name_heading(above.cell(k)) || is_heading(&k));
    after_index.filter(is_heading).unwrap_or(first)
}

fn ends_with_total(row: &TableRow) -> bool {
    matches!(row.cells[..row.filled_len()], [_, _, .., last] if is_total_label(last))
}

/// Finds the row that has numbers in every column but the corner and a column of totals.
fn find_border(structure: &TableStructure) -> Option<Border> {
    let TableStructure { text, rows, first_data_row: data_row, .. } = structure;
    let (data_row, corner, width) = (*data_row, corner(structure), structure.width());
    if text.options.header == Some(false) || text.options.row_names == Some(false) {
        return None;
    }
    let has_numbers = |row: &TableRow, shift: usize| {
        let end = width.max(row.filled_len() + shift) - usize::from(ends_with_total(row));
        end > corner + 2 && (corner + 1..end.min(width)).all(|k| is_number(row.cell(k - shift)))
    };
    let is_labelled = |row: &TableRow| {
        let label = row.cell(corner);
        (is_text(label) || label.is_empty() && ends_with_total(row)) && has_numbers(row, 0)
    };
    // A row with a few bad coordinates still counts as the border, so that the error points at the
    // bad cell.
    let is_partial_border = |row: &TableRow| {
        let numbers = (corner + 1..width).filter(|&k| is_number(row.cell(k))).count();
        width > corner + 3 && is_text(row.cell(corner)) && 2 * numbers >= width - corner
    };
    let lacks_corner = |k: usize| {
        let is_short = |row: &TableRow| row.cells.len() == rows[k].cells.len() + 1;
        let is_shifted = text.delimiter == Delimiter::Spaces && k < data_row
            || rows[k + 1..].iter().all(is_short) && structure.data_from(k + 1).len() > 1;
        corner == 0 && is_shifted && has_numbers(&rows[k], 1)
    };
    let above = rows[..data_row]
        .iter()
        .rposition(|row| !is_index_name_row(row))
        .filter(|k| k + 2 >= data_row);
    let is_declared = text.options.header == Some(true)
        && corner == 0
        && rows[..data_row].last().is_none_or(|row| row.filled_len() < width);
    // Below a name for every column, an empty first cell is a hole.
    let names_all_columns = |row: &TableRow| {
        (corner..width).all(|k| is_label(row.cell(k))) && row.cell(width - 1) != row.cell(width - 2)
    };
    let has_empty_corner = rows[data_row].cell(corner).is_empty()
        && width > corner + 1
        && !rows[..data_row].last().is_some_and(names_all_columns);
    let has_bare_corner = is_declared || has_empty_corner;

    let labelled =
        (structure.first_mixed_row()..data_row).chain(above).find(|&k| is_labelled(&rows[k]));
    let border = if let Some(row) = labelled.or(above.filter(|&k| is_partial_border(&rows[k]))) {
        Border { row, shift: 0 }
    } else if let Some(row) = above.into_iter().chain([data_row]).find(|&k| lacks_corner(k)) {
        Border { row, shift: 1 }
    } else if has_bare_corner && has_numbers(&rows[data_row], 0) {
        Border { row: data_row, shift: 0 }
    } else {
        return None;
    };
    (border.row + 1 < rows.len()).then_some(border)
}

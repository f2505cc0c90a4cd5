//! Reads one point from each row of a table.

use glam::DVec3;

use super::columns::named_axes;
use super::labels::{is_float, numbers_rows};
use super::numbers::NumberReader;
use super::options::Delimiter;
use super::structure::{TableBody, TableStructure};
use crate::base::error::Diagnostic;

/// A step across a blank row is suspect if it is this many times as long as any other.
const JUMP_RATIO: f64 = 1.5;

/// The columns named x, y and z, or else the numeric columns if there are just two or three. Row
/// names are left out as long as two columns remain.
pub fn default_columns(
    structure: &TableStructure,
    body: &TableBody,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<usize>, Diagnostic> {
    let is_declared = structure.text.options.row_names == Some(true);
    if let Some(indices) = named_axes(body).filter(|it| !(is_declared && it.contains(&0))) {
        return Ok(indices);
    }
    let (numeric, labels) = (&structure.numeric_columns, structure.row_name_columns(body));
    let skipped =
        numeric.partition_point(|&column| column < labels).min(numeric.len().saturating_sub(2));
    let indices = &numeric[skipped..];
    let (message, help) = match indices.len() {
        2 | 3 => {
            warnings.extend(row_numbers_as_x(structure, body, indices));
            return Ok(indices.to_vec());
        }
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

/// Warns if x only numbers the rows, while there is another column that it could have been.
fn row_numbers_as_x(
    structure: &TableStructure,
    body: &TableBody,
    columns: &[usize],
) -> Option<Diagnostic> {
    let (text, rows, x) = (structure.text, structure.sample(body), columns[0]);
    if text.options.row_names.is_some() || rows.len() < 3 || !numbers_rows(rows, x) {
        return None;
    }
    let is_mostly_floats = |column: usize| {
        2 * rows.iter().filter(|row| is_float(row.cell(column))).count() > rows.len()
    };
    let help = match *columns {
        // Without a header, whole numbers may well be coordinates that were typed in.
        [_, y, _] if body.names.is_empty() && !is_mostly_floats(y) => {
            return None;
        }
        [0, _, _] => "add `row_names = true` to leave it out, or `row_names = false` if it is x",
        [_, _, _] => "choose the `columns`",
        [_, y] if x < structure.row_name_columns(body) && y > x + 1 => {
            "if another column is x, write it as plain numbers; if not, add `row_names = true`"
        }
        _ => return None,
    };
    let message = format!("column {} is read as x, but only numbers the rows", x + 1);
    Some(text.warning_at(body.names.get(x).copied().unwrap_or(rows[0].cell(x)), message, help))
}

/// Returns the points, and a warning for a line through them if it would join separate blocks of
/// rows.
pub fn read(
    structure: &TableStructure,
    body: &TableBody,
    columns: &[usize],
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Vec<DVec3>, Option<Diagnostic>), Diagnostic> {
    let text = structure.text;
    let (mut points, mut blank_rows) = (Vec::new(), Vec::new());
    let summary =
        NumberReader::new(structure, body, columns, body.first_row)?.for_each(|row, values| {
            if let Some(blank) = row.blank_above.first.filter(|_| !points.is_empty()) {
                match text.options.skip_blank_rows {
                    Some(true) => {}
                    Some(false) => points.push(DVec3::NAN),
                    None => blank_rows.push((points.len(), blank)),
                }
            }
            let point = DVec3::new(values[0], values[1], values.get(2).copied().unwrap_or(0.0));
            points.push(if point.is_nan() { DVec3::NAN } else { point });
        })?;
    if points.iter().all(|point| point.is_nan()) {
        let help = "one of them is empty: check `columns`";
        return Err(text.error("no row has a number in each of the columns", help));
    }
    warnings.extend(summary.warning);
    let line_warning = likely_break(&points, &blank_rows, text.delimiter).map(|line| {
        let message =
            format!("row {} is blank, but the line goes on across it", text.row_number(line));
        let help = "add `skip_blank_rows = false` to break the line there, \
                    or `skip_blank_rows = true` to keep it whole";
        text.warning_at(line, message, help)
    });
    Ok((points, line_warning))
}

/// The first of `blank_rows` that is probably meant to break a line. Each comes with the index of
/// the point below it.
///
/// In a file of gnuplot's form, that is any blank row between two runs of points. In others, blank
/// rows are often mere spacing, so the line must also jump.
fn likely_break<'a>(
    points: &[DVec3],
    blank_rows: &[(usize, &'a str)],
    delimiter: Delimiter,
) -> Option<&'a str> {
    if blank_rows.is_empty() {
        return None;
    }
    let starts_run = |k: usize| {
        k == 0 || k == points.len() || blank_rows.binary_search_by_key(&k, |row| row.0).is_ok()
    };
    let step = |k: usize| (points[k] - points[k - 1]).abs();
    let steps = (1..points.len()).filter(|&k| !starts_run(k)).map(step);
    let longest = steps.filter(|step| !step.is_nan()).fold(DVec3::ZERO, DVec3::max);
    let is_break = |k: usize| {
        let is_jump = step(k).cmpgt(JUMP_RATIO * longest).any();
        !starts_run(k - 1)
            && !starts_run(k + 1)
            && !step(k).is_nan()
            && (is_jump || matches!(delimiter, Delimiter::Spaces | Delimiter::Byte(b'\t')))
    };
    blank_rows.iter().find(|row| is_break(row.0)).map(|row| row.1)
}

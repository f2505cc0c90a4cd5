//! Warnings for tables in which the default interpretation may have skipped data, or read something
//! else as data. They are not errors because the default is nearly always right.

use super::cell::{is_number, starts_with_number};
use super::heights::{HeightGrid, is_ordered};
use super::options::Column;
use super::rows::{RowReader, TableRow, strip_comment_marker};
use super::structure::{TableBody, TableStructure};
use crate::base::error::Diagnostic;

/// The fewest values whose even spacing is significant. Fewer are often evenly spaced by chance.
const MIN_EVEN_STEPS: usize = 4;

/// Warns of rows that are not part of `body` but may be data.
pub fn skipped_rows(
    structure: &TableStructure,
    body: &TableBody,
    columns: &[Column],
) -> Vec<Diagnostic> {
    let is_named = columns.iter().any(|column| matches!(column, Column::Name(_)));
    let mut warnings = skipped_lines(structure);
    warnings.extend(data_above_body(structure, body, is_named));
    warnings
}

/// Warns of lines that look like data but are skipped because they are in a comment or in quotes.
pub fn skipped_lines(structure: &TableStructure) -> Vec<Diagnostic> {
    [data_in_comment(structure), data_in_quotes(structure)].into_iter().flatten().collect()
}

/// Warns of a row that is skipped as a comment because its label starts with a comment marker, as
/// `#2` and `% fat` do.
fn data_in_comment(structure: &TableStructure) -> Option<Diagnostic> {
    let (text, first) = (structure.text, &structure.rows[structure.first_data_row]);
    if structure.numeric_columns[0] == 0 || text.options.comments.is_some() {
        return None;
    }
    // If the labels start with digits, as dates do, a row with a marker before such a label was
    // commented out on purpose.
    let is_like_others =
        |rest: &str| [rest.trim(), first.cell(0)].into_iter().all(starts_with_number);
    let may_be_label =
        |line: &&str| strip_comment_marker(line).is_some_and(|rest| !is_like_others(rest));
    let line = lines(structure).filter(may_be_label).find(|line| is_like_data(structure, line))?;
    let row = text.row_number(line);
    let message = format!("row {row} looks like data, but is skipped as a comment");
    let help = "add `comments = false` if it is data, or `comments = true` if it is not";
    Some(text.warning_at(line, message, help))
}

/// Warns of rows that became part of a quoted cell, because a stray quote extends to the next one.
fn data_in_quotes(structure: &TableStructure) -> Option<Diagnostic> {
    let text = structure.text;
    let opens_quote = |line: &&str| line.bytes().filter(|&byte| byte == b'"').count() % 2 == 1;
    let quoted_data_line = |line| {
        let mut row = TableRow::default();
        (is_like_data(structure, line) && text.rows_from(line).read(&mut row)).then_some(())?;
        row.line
            .lines()
            .skip(1)
            .find(|inner| is_like_data(structure, inner))
            .map(|inner| (line, inner))
    };
    let (line, inner) = lines(structure).filter(opens_quote).find_map(quoted_data_line)?;
    let [row, opening] = [inner, line].map(|line| text.row_number(line));
    let message = format!(
        "row {row} is not read as data, because it is inside a quote that opens in row {opening}"
    );
    Some(text.warning_at(inner, message, "if it is data, close that quote or remove it"))
}

/// The lines of the table, starting at the row above the first data row if there is one.
fn lines<'a>(structure: &TableStructure<'a>) -> impl Iterator<Item = &'a str> {
    let top = structure.first_data_row.checked_sub(1).map(|header| structure.rows[header].line);
    top.map_or(structure.text.rows(), |line| structure.text.rows_from(line)).rest.lines()
}

/// Whether `line` has as many cells as the first data row, and numbers in all numeric columns.
fn is_like_data(structure: &TableStructure, line: &str) -> bool {
    let mut row = TableRow::default();
    RowReader { rest: line, has_comments: false, ..structure.text.rows() }.read(&mut row)
        && row.cells.len() == structure.rows[structure.first_data_row].cells.len()
        && structure.numeric_columns.iter().all(|&column| is_number(row.cell(column)))
}

/// Warns if the row above the body may be data. A first data row that has units in its cells, or
/// lacks a cell, is mistaken for a header or a title.
///
/// `is_named` says that the scene selects columns by name, which confirms the header row.
fn data_above_body(
    structure: &TableStructure,
    body: &TableBody,
    is_named: bool,
) -> Option<Diagnostic> {
    let (text, above) = (structure.text, &structure.rows[body.first_row.checked_sub(1)?]);
    let is_header =
        body.names.last().zip(above.cells.last()).is_some_and(|(a, b)| std::ptr::eq(*a, *b));
    let is_confirmed = text.options.header == Some(true) || is_named && is_header;
    let cells =
        structure.numeric_columns.iter().filter_map(|&column| above.cells.get(column).copied());
    if is_confirmed || cells.clone().count() < 2 || !cells.into_iter().all(starts_with_number) {
        return None;
    }
    let row = text.row_number(above.line);
    let message = format!("row {row} is not read as data, though its cells start with numbers");
    let key =
        if body.names.is_empty() { format!("skip = {row}") } else { "header = true".to_owned() };
    let help = format!("if it is data, give it a plain number in each column; if not, add `{key}`");
    Some(text.warning_at(above.line, message, help))
}

/// Warns if the first column of a matrix looks like y coordinates. It is read as heights when the
/// header row holds words and not x coordinates.
pub fn coordinates_in_first_column(
    structure: &TableStructure,
    body: &TableBody,
    heights: &HeightGrid,
) -> Option<Diagnostic> {
    let heading = body.names.get(structure.numeric_columns[0])?;
    let is_evenly_spaced = |column: usize| {
        let values = heights.column(column);
        let step = values[1] - values[0];
        values.windows(2).all(|pair| (pair[1] - pair[0] - step).abs() < 0.01 * step.abs())
    };
    // If the next column is evenly spaced too, the heights may simply be those of a plane.
    let is_suspicious = !heights.has_coordinates
        && heights.y.len() >= MIN_EVEN_STEPS
        && is_evenly_spaced(0)
        && !is_evenly_spaced(1);
    (is_suspicious && !heading.is_empty() && structure.text.options.header.is_none()).then(|| {
        let message = "this column is drawn as heights, but is evenly spaced like coordinates";
        let help = "if it holds coordinates, give the other columns numeric headings; \
                    if not, add `header = true`";
        structure.text.warning_at(heading, message.to_owned(), help)
    })
}

/// Warns if the first row and column of a matrix look like coordinates. When an x coordinate is
/// missing they are read as heights, and the empty cells as holes.
pub fn incomplete_border(
    structure: &TableStructure,
    body: &TableBody,
    heights: &HeightGrid,
) -> Option<Diagnostic> {
    let HeightGrid { x, z, has_coordinates, .. } = heights;
    if *has_coordinates || !z[0].is_nan() || structure.text.options.header.is_some() {
        return None;
    }
    let top: Vec<f64> = z[1..x.len()].iter().copied().filter(|at| !at.is_nan()).collect();
    let side = heights.column(0);
    [&top, &side[1..]].iter().all(|at| at.len() > 1 && is_ordered(at)).then(|| {
        let message =
            "this row and the first column look like coordinates, but are drawn as heights";
        let help = "if they hold coordinates, fill the gaps; if not, add `header = false`";
        structure.text.warning_at(structure.rows[body.first_row].line, message.to_owned(), help)
    })
}

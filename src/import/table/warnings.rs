//! Warnings for tables in which the default interpretation may have skipped data, or read something
//! else as data. They are not errors because the default is nearly always right.

use super::cell::{is_number, starts_with_number};
use super::labels::{self, Likelihood};
use super::options::Column;
use super::rows::{RowReader, TableRow, strip_comment_marker};
use super::structure::{TableBody, TableStructure};
use crate::base::error::Diagnostic;

/// Warns of rows that are not part of `body` but may be data, and of a header that may be misread.
pub fn doubtful_rows(
    structure: &TableStructure,
    body: &TableBody,
    columns: &[Column],
) -> Vec<Diagnostic> {
    let is_named = columns.iter().any(|column| matches!(column, Column::Name(_)));
    let mut warnings = skipped_lines(structure);
    warnings.extend(data_above_body(structure, body, is_named));
    warnings.extend(default_names_as_data(structure, body));
    if is_named || columns.is_empty() {
        warnings.extend(doubtful_short_header(structure, body));
    }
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
    // A row of plain numbers is only taken for a header on good evidence.
    let is_plain = structure
        .numeric_columns
        .iter()
        .skip(1)
        .filter_map(|&k| above.cells.get(k))
        .all(|cell| is_number(cell));
    let is_confirmed = text.options.header == Some(true) || is_header && (is_named || is_plain);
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

/// Warns if it is not clear whether the row above the body is a header that has no name for a first
/// column of row names.
fn doubtful_short_header(structure: &TableStructure, body: &TableBody) -> Option<Diagnostic> {
    let (text, above) = (structure.text, &structure.rows[body.first_row.checked_sub(1)?]);
    if text.options.row_names.is_some()
        || text.options.header == Some(false)
        || above.cells.iter().any(|cell| is_number(cell))
    {
        return None;
    }
    let reading = match labels::short_header(above, structure.sample(body), text.delimiter) {
        Likelihood::Likely => "row names",
        Likelihood::Unlikely => "data",
        Likelihood::Certain | Likelihood::Impossible => return None,
    };
    let row = text.row_number(above.line);
    let message = format!(
        "row {row} is one cell shorter than the rows below it, whose first column is read as {reading}"
    );
    let help = "add `row_names = true` if that column labels the rows, or `row_names = false` if it is data";
    Some(text.warning_at(above.line, message, help))
}

/// Warns if the first row of data is 0, 1, 2 and so on, which are pandas' default column names, and
/// is unlike the rows below it.
fn default_names_as_data(structure: &TableStructure, body: &TableBody) -> Option<Diagnostic> {
    let (text, [top, rows @ ..]) = (structure.text, structure.sample(body)) else { return None };
    let next = rows.first()?;
    if text.options.header.is_some()
        || !body.names.is_empty()
        || !labels::counts_from(&top.cells, 0)
    {
        return None;
    }
    let counts_too =
        next.cell(0).parse().is_ok_and(|first| labels::counts_from(&next.cells, first));
    let is_unlike =
        rows.len() > 2 && labels::has_only_floats(rows, 0) || top.cells.len() > 3 && !counts_too;
    is_unlike.then(|| {
        let row = text.row_number(top.line);
        let message = format!("row {row} is read as data, but may number the columns");
        let help = format!("add `skip = {row}` if it does, or `header = false` if it is data");
        text.warning_at(top.line, message, help)
    })
}

//! Warnings for where the usual reading of a table leaves out, or takes in, what may be meant
//! otherwise. They are no errors, since the usual reading is nearly always right.

use super::cell::{is_number, starts_with_number};
use super::heights::{HeightGrid, is_ordered};
use super::options::Column;
use super::rows::{RowReader, TableRow, strip_comment_marker};
use super::structure::{TableBody, TableStructure};
use crate::base::error::Diagnostic;

/// Fewer values than this are evenly spaced too often by chance.
const MIN_EVEN_STEPS: usize = 4;

/// Rows that are left out of `body`, and may be data.
pub fn skipped_rows(
    survey: &TableStructure,
    body: &TableBody,
    columns: &[Column],
) -> Vec<Diagnostic> {
    let is_named = columns.iter().any(|column| matches!(column, Column::Name(_)));
    data_above_body(survey, body, is_named).into_iter().chain(skipped_lines(survey)).collect()
}

/// Lines that have the cells of a row of data, and are not read as one.
pub fn skipped_lines(survey: &TableStructure) -> Vec<Diagnostic> {
    [data_in_comment(survey), data_in_quotes(survey)].into_iter().flatten().collect()
}

/// A label such as `#2` or `% fat` makes its row a comment.
fn data_in_comment(survey: &TableStructure) -> Option<Diagnostic> {
    let (text, first) = (survey.text, &survey.rows[survey.first_data_row]);
    if survey.numeric_columns[0] == 0 || text.options.comments.is_some() {
        return None;
    }
    // Among dates, one with a mark before it was taken out on purpose.
    let is_like_others =
        |rest: &str| [rest.trim(), first.cell(0)].into_iter().all(starts_with_number);
    let may_be_label =
        |line: &&str| strip_comment_marker(line).is_some_and(|rest| !is_like_others(rest));
    let line = lines(survey).filter(may_be_label).find(|line| is_like_data(survey, line))?;
    let row = text.row_number(line);
    let message = format!("row {row} has the cells of a row of data, but is skipped as a comment");
    let help = "add `comments = false` if it is data, or `comments = true` if it is not";
    Some(text.warning_at(line, message, help))
}

/// A quote that opens by mistake runs on to the next one, over any rows between.
fn data_in_quotes(survey: &TableStructure) -> Option<Diagnostic> {
    let text = survey.text;
    let opens_quote = |line: &&str| line.bytes().filter(|&byte| byte == b'"').count() % 2 == 1;
    let swallowed = |line| {
        let mut row = TableRow::default();
        (is_like_data(survey, line) && text.rows_from(line).read(&mut row)).then_some(())?;
        row.line
            .lines()
            .skip(1)
            .find(|inner| is_like_data(survey, inner))
            .map(|inner| (line, inner))
    };
    let (line, inner) = lines(survey).filter(opens_quote).find_map(swallowed)?;
    let [row, opening] = [inner, line].map(|line| text.row_number(line));
    let message =
        format!("row {row} is no data, as it is within a quote that opens in row {opening}");
    Some(text.warning_at(inner, message, "if it is data, close that quote or remove it"))
}

/// The lines below the header.
fn lines<'a>(survey: &TableStructure<'a>) -> impl Iterator<Item = &'a str> {
    let top = survey.first_data_row.checked_sub(1).map(|header| survey.rows[header].line);
    top.map_or(survey.text.rows(), |line| survey.text.rows_from(line)).rest.lines()
}

fn is_like_data(survey: &TableStructure, line: &str) -> bool {
    let mut row = TableRow::default();
    RowReader { rest: line, has_comments: false, ..survey.text.rows() }.read(&mut row)
        && row.cells.len() == survey.rows[survey.first_data_row].cells.len()
        && survey.numeric_columns.iter().all(|&column| is_number(row.cell(column)))
}

/// A first row of data with units in its cells, or with a cell missing, looks like a header or a
/// title. But a row is surely the header if the scene asks for its cells by name.
fn data_above_body(
    survey: &TableStructure,
    body: &TableBody,
    is_named: bool,
) -> Option<Diagnostic> {
    let (text, above) = (survey.text, &survey.rows[body.first_row.checked_sub(1)?]);
    let is_header =
        body.names.last().zip(above.cells.last()).is_some_and(|(a, b)| std::ptr::eq(*a, *b));
    let is_settled = text.options.header == Some(true) || is_named && is_header;
    let cells =
        survey.numeric_columns.iter().filter_map(|&column| above.cells.get(column).copied());
    if is_settled || cells.clone().count() < 2 || !cells.into_iter().all(starts_with_number) {
        return None;
    }
    let row = text.row_number(above.line);
    let message = format!("row {row} is not read as data, though its cells start with numbers");
    let key =
        if body.names.is_empty() { format!("skip = {row}") } else { "header = true".to_owned() };
    let help = format!("if it is data, give it a plain number in each column; if not, add `{key}`");
    Some(text.warning_at(above.line, message, help))
}

/// With words along the top, coordinates down the side of a matrix are read as heights.
pub fn coordinates_in_first_column(
    survey: &TableStructure,
    body: &TableBody,
    heights: &HeightGrid,
) -> Option<Diagnostic> {
    let heading = body.names.get(survey.numeric_columns[0])?;
    let is_evenly_spaced = |column: usize| {
        let values = heights.column(column);
        let step = values[1] - values[0];
        values.windows(2).all(|pair| (pair[1] - pair[0] - step).abs() < 0.01 * step.abs())
    };
    // In a plane, the next column is evenly spaced too.
    let is_suspicious = !heights.has_coordinates
        && heights.y.len() >= MIN_EVEN_STEPS
        && is_evenly_spaced(0)
        && !is_evenly_spaced(1);
    (is_suspicious && !heading.is_empty() && survey.text.options.header.is_none()).then(|| {
        let message = "this column is drawn as heights, though it steps evenly as coordinates do";
        let help = "if it holds coordinates, head the other columns with plain numbers; \
                    if not, add `header = true`";
        survey.text.warning_at(heading, message.to_owned(), help)
    })
}

/// With a coordinate missing along the top, a matrix with coordinates is read as one with holes.
pub fn incomplete_border(
    survey: &TableStructure,
    body: &TableBody,
    heights: &HeightGrid,
) -> Option<Diagnostic> {
    let HeightGrid { x, z, has_coordinates, .. } = heights;
    if *has_coordinates || !z[0].is_nan() || survey.text.options.header.is_some() {
        return None;
    }
    let top: Vec<f64> = z[1..x.len()].iter().copied().filter(|at| !at.is_nan()).collect();
    let side = heights.column(0);
    [&top, &side[1..]].iter().all(|at| at.len() > 1 && is_ordered(at)).then(|| {
        let message =
            "this row and the first column look like coordinates, but are drawn as heights";
        let help = "if they hold coordinates, fill the gaps; if not, add `header = false`";
        survey.text.warning_at(survey.rows[body.first_row].line, message.to_owned(), help)
    })
}

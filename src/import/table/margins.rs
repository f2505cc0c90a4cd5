//! Decides whether the first row and the first column of a matrix are heights or labels, where both
//! are plain numbers and only their values can tell.

use super::cell::{is_label, is_text, number};
use super::grid::{HeightGrid, is_evenly_spaced, is_ordered};
use super::labels::{Likelihood, is_index_name_row, is_row_name_heading, is_total_label};
use super::options::DecimalMark;
use super::rows::TableRow;
use super::structure::{TableBody, TableStructure};
use crate::base::error::Diagnostic;

/// The fewest values whose order is significant. Fewer are often in order by chance.
const MIN_ORDERED_VALUES: usize = 4;

/// The numbers in `columns`, with either decimal mark. Any other cell gives NaN.
fn values(row: &TableRow, columns: &[usize]) -> Vec<f64> {
    let parse =
        |cell| number(cell, DecimalMark::Point).or_else(|| number(cell, DecimalMark::Comma));
    columns.iter().map(|&column| parse(row.cell(column)).unwrap_or(f64::NAN)).collect()
}

/// Whether each value of `line` is farther from the range of `others` than that range is wide.
fn is_far_from(line: &[f64], others: impl Iterator<Item = f64>) -> bool {
    let (low, high) =
        others.fold((f64::MAX, f64::MIN), |(low, high), it| (low.min(it), high.max(it)));
    low < high && line.iter().all(|&it| it < low - (high - low) || it > high + (high - low))
}

/// Whether a row of the header calls the last column of numbers a total.
pub fn has_total_column(structure: &TableStructure, body: &TableBody, last: usize) -> bool {
    let mut header_rows = structure.rows[..body.first_row].iter().rev().take(4);
    body.names.get(last).is_some_and(|name| is_total_label(name))
        || header_rows.any(|row| row.filled_len() == last + 1 && is_total_label(row.cell(last)))
}

/// Whether the first row of `body` is a header of numbers, as in a pivot table of months by years.
pub fn starts_with_header(
    structure: &TableStructure,
    body: &TableBody,
    columns: &[usize],
    warnings: &mut Vec<Diagnostic>,
) -> Result<bool, Diagnostic> {
    let text = structure.text;
    let [top, rows @ ..] = structure.sample(body) else { return Ok(false) };
    if rows.is_empty() || !body.names.is_empty() || text.options.header.is_some() {
        return Ok(false);
    }
    let names = values(top, columns);
    let below: Vec<Vec<f64>> = rows.iter().map(|row| values(row, columns)).collect();
    let are_in_order = names.len() > 2 && is_ordered(&names);
    let has_labels = structure.numeric_columns[0] > 0 && is_text(rows[0].cell(0));
    let help = "add `header = true` or `header = false`";
    if has_labels && top.cell(0).is_empty() && !are_in_order {
        let message = "this row has no label, but the next row has one: is it a header or heights?";
        return Err(text.error_at(top.line, message.to_owned(), help));
    }
    let is_alone_even = is_evenly_spaced(&names)
        && below.len() > 1
        && !below.iter().any(|row| is_evenly_spaced(row));
    let is_far = || below.len() > 1 && is_far_from(&names, below.iter().flatten().copied());
    if has_labels && (top.cell(0).is_empty() || is_alone_even && is_far()) {
        return Ok(true);
    }
    if has_labels && is_alone_even {
        let message = "this row is read as a header, because it alone is evenly spaced";
        warnings.push(text.warning_at(top.line, message.to_owned(), help));
        return Ok(true);
    }
    // The rows of a plane have equal slopes.
    let slope = |row: &[f64]| row[1] - row[0];
    let is_like_next = || (slope(&names) - slope(&below[0])).abs() <= 0.01 * slope(&names).abs();
    if are_in_order && (has_labels && !is_like_next() || is_far()) {
        let message = "this row is drawn as heights, but is in order like a header of numbers";
        let row = text.row_number(top.line);
        let help = format!("add `skip = {row}` to leave it out, or `header = false` to keep it");
        warnings.push(text.warning_at(top.line, message.to_owned(), help));
    }
    Ok(false)
}

/// Whether the first of `columns` holds y coordinates or row numbers, and is to be left out.
pub fn starts_with_row_names(
    structure: &TableStructure,
    body: &TableBody,
    columns: &[usize],
    warnings: &mut Vec<Diagnostic>,
) -> bool {
    let (text, Some(&first)) = (structure.text, columns.first()) else { return false };
    if text.options.header.is_some() {
        return false;
    }
    // pandas may have put its own index in front of the column.
    let follows_index =
        first > 0 && body.names.get(first - 1).is_some_and(|it| is_row_name_heading(it));
    let likelihood = row_names_likelihood(structure, body, columns);
    let message = match (text.options.row_names, likelihood) {
        (Some(true), _) => return follows_index && likelihood >= Likelihood::Likely,
        (None, Likelihood::Certain) if first == 0 || follows_index => return true,
        (None, Likelihood::Likely) if first == 0 || follows_index => {
            "this column is left out, because it looks like coordinates and not like heights"
        }
        (None, Likelihood::Unlikely) if first == 0 => {
            "this column is drawn as heights, but looks like coordinates or row numbers"
        }
        _ => return false,
    };
    let help = "add `row_names = true` to leave it out, or `row_names = false` to draw it; \
                it gives coordinates only if the other columns have numeric headings";
    let place =
        body.names.get(first).copied().unwrap_or(structure.rows[body.first_row].cell(first));
    warnings.push(text.warning_at(place, message.to_owned(), help));
    likelihood == Likelihood::Likely
}

fn row_names_likelihood(
    structure: &TableStructure,
    body: &TableBody,
    columns: &[usize],
) -> Likelihood {
    let rows: Vec<Vec<f64>> =
        structure.sample(body).iter().map(|row| values(row, columns)).collect();
    if columns.len() < 3 || rows.len() < 2 {
        return Likelihood::Impossible;
    }
    let [first, second] = [0, 1].map(|k| Vec::from_iter(rows.iter().map(|row| row[k])));
    if !is_ordered(&first) {
        return Likelihood::Impossible;
    }
    let is_far = is_far_from(&first, rows.iter().flat_map(|row| &row[1..]).copied());
    // If the next column is like the first, the heights may simply be those of a slope.
    let is_alone_even = is_evenly_spaced(&first) && !is_evenly_spaced(&second);
    let is_long = first.len() >= MIN_ORDERED_VALUES;
    if body.names.is_empty() {
        let counts_rows = is_alone_even && first[1] - first[0] == 1.0;
        return if is_far && first.len() > 2 || is_long && counts_rows {
            Likelihood::Unlikely
        } else {
            Likelihood::Impossible
        };
    }
    let has_index_name = structure.rows[..body.first_row]
        .last()
        .is_some_and(|row| is_index_name_row(row) && std::ptr::eq(row.cell(0), body.names[0]));
    if has_index_name || is_apart_from_numbered_names(&body.names, columns) {
        Likelihood::Certain
    } else if is_far {
        Likelihood::Likely
    } else if is_alone_even || is_long && !is_ordered(&second) {
        Likelihood::Unlikely
    } else {
        Likelihood::Impossible
    }
}

/// Whether all of `columns` but the first are named by one word and a number, as in `depth,V1,V2`.
fn is_apart_from_numbered_names(names: &[&str], columns: &[usize]) -> bool {
    let stem = |&column: &usize| {
        let name = *names.get(column)?;
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
        (is_label(stem) && stem != name).then_some(stem)
    };
    let stems: Vec<_> = columns.iter().map(stem).collect();
    matches!(&stems[..], [None, first @ Some(_), rest @ ..] if rest.iter().all(|it| it == first))
}

/// Warns if the first row and column of a matrix both look like coordinates. They are read as
/// heights when the corner is a number or NaN, or when an x coordinate is missing.
pub fn border_as_heights(
    structure: &TableStructure,
    body: &TableBody,
    heights: &HeightGrid,
) -> Option<Diagnostic> {
    let text = structure.text;
    if !body.names.is_empty() || text.options.header.is_some() || text.options.row_names.is_some() {
        return None;
    }
    let (top, side) = (heights.row(0), heights.column(0));
    let is_suspicious = if top[0].is_nan() {
        let known = Vec::from_iter(top[1..].iter().copied().filter(|at| !at.is_nan()));
        [&known, &side[1..]].iter().all(|at| at.len() > 1 && is_ordered(at))
    } else {
        let is_even = |values: &[f64]| is_evenly_spaced(&values[1..]);
        is_even(top) && is_even(&side) && !(is_even(heights.row(1)) && is_even(&heights.column(1)))
    };
    let message = "this row and the first column look like coordinates, but are drawn as heights";
    let help = "if they hold coordinates, fill any gaps and add `header = true`; \
                if not, add `header = false`";
    let line = structure.rows[body.first_row].line;
    is_suspicious.then(|| text.warning_at(line, message.to_owned(), help))
}

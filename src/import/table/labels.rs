//! Recognises the cells that label rows and columns and are not data, even when they are numbers:
//! R's row names, pandas' index and default column names, and the totals of a pivot table.

use super::cell::{is_label, is_number, is_text};
use super::options::Delimiter;
use super::rows::TableRow;

/// What spreadsheets, pandas and R call a row or a column of totals.
const TOTAL_LABELS: [&str; 14] = [
    "total",
    "totals",
    "grand total",
    "total result",
    "total général",
    "total general",
    "gesamtergebnis",
    "totale complessivo",
    "total geral",
    "eindtotaal",
    "Общий итог",
    "総計",
    "总计",
    "sum",
];

/// Headings that programs give to row names, and that do not name data.
const ROW_NAME_HEADINGS: [&str; 6] = ["", "...1", "row labels", "row.names", "rowname", "rownames"];

/// Headings that programs give to row numbers, but that may also name data.
const ROW_NUMBER_HEADINGS: [&str; 4] = ["index", "level_0", "row", "row_nr"];

fn is_one_of(cell: &str, words: &[&str]) -> bool {
    words.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

pub fn is_total_label(cell: &str) -> bool {
    // pandas writes `All`. In capitals it is more likely a code, such as that of a currency.
    cell == "All" || is_one_of(cell.trim_end_matches(':'), &TOTAL_LABELS)
}

pub fn is_total_row(row: &TableRow) -> bool {
    row.cells.iter().find(|cell| !cell.is_empty()).is_some_and(|label| is_total_label(label))
}

/// Whether `heading` always stands above row names. pandas calls a column that it has read without
/// a heading `Unnamed: 0`.
pub fn is_row_name_heading(heading: &str) -> bool {
    is_one_of(heading, &ROW_NAME_HEADINGS) || heading.starts_with("Unnamed: ")
}

/// The cells of `column`, if they are distinct whole numbers, in increasing order.
fn distinct_whole_numbers(rows: &[TableRow], column: usize) -> Option<Vec<u64>> {
    let mut numbers: Vec<u64> =
        rows.iter().map(|row| row.cell(column).parse().ok()).collect::<Option<_>>()?;
    numbers.sort_unstable();
    numbers.is_sorted_by(|a, b| a < b).then_some(numbers)
}

/// Whether `column` holds the numbers from `first` up, each once and in any order.
fn numbers_rows_from(rows: &[TableRow], column: usize, first: u64) -> bool {
    distinct_whole_numbers(rows, column)
        .is_some_and(|it| it.iter().copied().eq((first..).take(it.len())))
}

/// Whether `column` numbers the rows, from 0 as pandas does or from 1 as R does.
pub fn numbers_rows(rows: &[TableRow], column: usize) -> bool {
    [0, 1].into_iter().any(|first| numbers_rows_from(rows, column, first))
}

/// Whether `cells` are `first`, `first + 1` and so on.
pub fn counts_from(cells: &[&str], first: usize) -> bool {
    !cells.is_empty() && cells.iter().zip(first..).all(|(cell, k)| cell.parse() == Ok(k))
}

/// How many columns at the left of `rows` hold row names. There can be several, because each round
/// trip through pandas or R adds one. `names` is empty if there is no header.
pub fn count_row_name_columns(names: &[&str], are_quoted: bool, rows: &[TableRow]) -> usize {
    if names.is_empty() {
        // R quotes row names, but not numbers.
        let is_named = |row: &TableRow| row.is_quoted_needlessly(0) && !row.is_quoted(1);
        return usize::from(rows.iter().all(is_named));
    }
    let holds_names = |&(column, &name): &(usize, &&str)| match name {
        // R's name for a column that it has read without a heading.
        "X" | "X.1" | "X.2" => (are_quoted || column > 0) && numbers_rows_from(rows, column, 1),
        _ if is_one_of(name, &ROW_NUMBER_HEADINGS) => {
            distinct_whole_numbers(rows, column).is_some()
        }
        _ => is_row_name_heading(name),
    };
    let candidates = names.len().saturating_sub(2).max(1);
    names.iter().enumerate().take(candidates).take_while(holds_names).count()
}

/// Whether `row` has only a word in its first cell. Below a header of several rows, pandas writes
/// the name of the index so.
pub fn is_index_name_row(row: &TableRow) -> bool {
    row.filled_len() == 1 && is_text(row.cell(0))
}

/// How likely it is that a column holds row names. The two cases in the middle call for a warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likelihood {
    Impossible,
    Unlikely,
    Likely,
    Certain,
}

/// How likely it is that `header` is one cell shorter than the `rows` below it because it has no
/// heading for their row names, as R writes it. It could also be a title, or lack its last heading.
pub fn short_header(header: &TableRow, rows: &[TableRow], delimiter: Delimiter) -> Likelihood {
    let (count, Some(first)) = (header.cells.len(), rows.first()) else {
        return Likelihood::Impossible;
    };
    let is_last_used = rows.iter().any(|row| !row.cell(count).is_empty());
    if first.cells.len() != count + 1 || header.filled_len() != count || !is_last_used {
        return Likelihood::Impossible;
    }
    if first.is_quoted_needlessly(0) && (count > 1 || header.is_quoted(0)) {
        return Likelihood::Certain;
    }
    if count < 2 || rows.iter().any(|row| row.cells.len() != count + 1) {
        return Likelihood::Impossible;
    }
    let has_spaces = delimiter == Delimiter::Spaces;
    let is_aligned = has_spaces && header.line.starts_with(' ');
    let is_numbered = numbers_rows_from(rows, 0, 1) || is_aligned && numbers_rows(rows, 0);
    let has_text = |column: usize| rows.iter().any(|row| is_label(row.cell(column)));
    if has_text(count) {
        // The last column may be labels that have no heading.
        let has_two_more = first.cells[1..].iter().filter(|cell| is_number(cell)).count() >= 2;
        let is_plausible = (is_numbered || has_text(0)) && has_two_more;
        return if is_plausible { Likelihood::Likely } else { Likelihood::Impossible };
    }
    let mut names: Vec<&str> = rows.iter().map(|row| row.cell(0)).collect();
    names.sort_unstable();
    match distinct_whole_numbers(rows, 0) {
        _ if has_text(0) => Likelihood::Certain,
        _ if is_numbered && is_sentence(header) => Likelihood::Unlikely,
        _ if is_numbered => Likelihood::Certain,
        _ if !names.is_sorted_by(|a, b| a < b) || is_sentence(header) => Likelihood::Impossible,
        Some(numbers) if !has_spaces && (numbers[0] > 0 || numbers_rows(rows, 0)) => {
            Likelihood::Certain
        }
        Some(numbers) if is_aligned || numbers[0] > 0 => Likelihood::Likely,
        _ => Likelihood::Unlikely,
    }
}

/// Whether `row` is capitalised like a title, and not like a list of names.
fn is_sentence(row: &TableRow) -> bool {
    let is_lowercase_word = |cell: &&str| cell.starts_with(char::is_lowercase);
    row.line.contains(' ')
        && row.cell(0).starts_with(char::is_uppercase)
        && row.cells[1..].iter().any(is_lowercase_word)
}

/// Whether `top`, which has numbers in it, is surely the header of the `rows` below it.
pub fn is_numeric_header(top: &TableRow, rows: &[TableRow]) -> bool {
    let Some(first) = rows.first() else { return false };
    let cells = &top.cells[..top.filled_len()];
    let is_short = cells.len() + 1 == first.cells.len() && top.cells.len() == cells.len();
    if cells.len() != first.filled_len() && top.cells.len() != first.cells.len() && !is_short {
        return false;
    }
    // R quotes names, but not numbers.
    let last = first.cells.len() - 1;
    let is_quoted = (0..cells.len()).all(|k| top.is_quoted_needlessly(k));
    if is_quoted && is_number(first.cell(last)) && !first.is_quoted(last) {
        return true;
    }
    let has_labels = rows.iter().all(|row| is_label(row.cell(0)));
    if is_short {
        let are_default_names = cells.len() > 1 && [0, 1].iter().any(|&k| counts_from(cells, k));
        return has_labels && cells.iter().all(|cell| is_number(cell))
            || are_default_names && numbers_rows(rows, 0);
    }
    let corners = cells.iter().take_while(|cell| is_row_name_heading(cell)).count();
    let has_index = rows.iter().all(|row| !row.cell(0).is_empty());
    match cells {
        [_, .., last] if is_total_label(last) && cells.len() > 2 => true,
        _ if cells[corners..].contains(&"") => false,
        ["", ..] => has_index && (counts_from(&cells[corners..], 0) || numbers_rows(rows, 0)),
        _ if corners > 0 => true,
        [corner, names @ ..] if is_label(corner) && !has_labels => counts_from(names, 0),
        [corner, names @ ..] if is_label(corner) => are_default_names_of_floats(names, rows, 1),
        _ => are_default_names_of_floats(cells, rows, 0),
    }
}

/// Whether `names` are pandas' 0, 1, 2 and cannot be one more row of the floats from `column` on,
/// because pandas writes a whole float as `1.0`. Two names alone are too likely to be a point.
fn are_default_names_of_floats(names: &[&str], rows: &[TableRow], column: usize) -> bool {
    let is_whole_float = |cell: &&str| cell.ends_with(".0") || cell.ends_with(",0");
    counts_from(names, 0)
        && has_only_floats(rows, column)
        && names.len() > 2
        && (rows.len() > 1 || rows.iter().flat_map(|row| &row.cells).any(is_whole_float))
}

/// Whether `cell` is written with a fraction or an exponent.
pub fn is_float(cell: &str) -> bool {
    cell.contains(['.', ',', 'e']) && is_number(cell)
}

/// Whether all cells from `column` on are floats or empty.
pub fn has_only_floats(rows: &[TableRow], column: usize) -> bool {
    let mut cells = rows.iter().flat_map(|row| row.cells.iter().skip(column));
    cells.all(|cell| cell.is_empty() || is_float(cell))
}

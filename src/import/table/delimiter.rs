//! Detects the delimiter between cells.

use super::cell::is_number;
use super::options::Delimiter::{self, Byte, Spaces};
use super::rows::{RowReader, TableRow};

/// In order of preference. Commas and spaces come last because they also occur within cells.
const CANDIDATES: [Delimiter; 5] = [Byte(b'\t'), Byte(b';'), Byte(b'|'), Byte(b','), Spaces];

/// The delimiter that is declared by a first line such as `sep=;`, which is an Excel convention.
pub fn declared(text: &str) -> Option<Delimiter> {
    let line = text.lines().next()?.trim_matches('"');
    line.strip_prefix("sep=")?.get(..1)?.parse().ok()
}

/// Returns the first candidate that scores more than half of the best score, or else a comma.
pub fn detect(text: &str, has_comments: bool) -> Delimiter {
    let scores = CANDIDATES.map(|delimiter| {
        let rows = RowReader { rest: text, delimiter, has_comments }.sample();
        rows.iter().map(|row| score(row, delimiter)).sum::<usize>()
    });
    let best = scores.into_iter().max().unwrap_or(0);
    let is_good = |&(_, score): &(Delimiter, usize)| 2 * score > best;
    CANDIDATES.into_iter().zip(scores).find(is_good).map_or(Byte(b','), |(good, _)| good)
}

/// How much `row`, which was split at `delimiter`, looks like a row of numbers.
fn score(row: &TableRow, delimiter: Delimiter) -> usize {
    let numbers = row.cells.iter().filter(|cell| is_number(cell)).take(2).count();
    if numbers == 0 || row.cells.len() < 2 {
        return 0;
    }
    // A cell with several numbers in it suggests the wrong delimiter: `1,5 2,5` is not the cells
    // `1`, `5 2` and `5`, and `1 2<tab>3` is not two cells.
    let has_several_numbers = |cell: &&str| {
        let is_grouped = delimiter != Byte(b',') && is_number(cell);
        cell.contains(' ') && !is_grouped && cell.split_whitespace().all(is_number)
    };
    if numbers == 1 || row.cells.iter().any(has_several_numbers) { 1 } else { 3 }
}

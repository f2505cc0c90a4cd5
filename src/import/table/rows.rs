//! Splits text into rows of cells.
//!
//! The `csv` crate cannot split at runs of spaces, misses a quote that follows a space, and lets an
//! unclosed quote consume the rest of the file. Also, each cell here is a slice of the text, from
//! which an error can recover its position.

use super::cell::starts_with_spreadsheet_error;
use super::options::Delimiter;
use crate::import::tokenizer::offset_in;

/// The size of [`RowReader::sample`]. It stops at either limit, but long rows do not cut it below
/// 16.
const SAMPLE_ROWS: usize = 500;
const SAMPLE_BYTES: usize = 1 << 17;

/// A row with at least one cell that is not empty. Quotes and spaces around the cells are removed.
#[derive(Clone, Default)]
pub struct TableRow<'a> {
    pub line: &'a str,
    pub cells: Vec<&'a str>,
    pub blank_above: BlankRows<'a>,
}

/// The rows with no content between one row and the next. Comments do not count.
#[derive(Clone, Copy, Default)]
pub struct BlankRows<'a> {
    /// The first of them, without its line end.
    pub first: Option<&'a str>,
    /// How many of them have delimiters, and so are rows of empty cells.
    pub delimited: usize,
}

impl<'a> TableRow<'a> {
    /// The cell in `column`, which is empty if the row is too short to have one.
    pub fn cell(&self, column: usize) -> &'a str {
        self.cells.get(column).copied().unwrap_or(&self.line[self.line.len()..])
    }

    pub fn is_quoted(&self, column: usize) -> bool {
        self.cells.get(column).is_some_and(|cell| {
            self.line.get(..offset_in(self.line, cell)).is_some_and(|it| it.ends_with('"'))
        })
    }

    /// Whether the cell is in quotes for another reason than a comma in it.
    pub fn is_quoted_needlessly(&self, column: usize) -> bool {
        self.is_quoted(column) && !self.cell(column).contains(',')
    }

    /// The number of cells up to the last that is not empty.
    pub fn filled_len(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }
}

/// Reads the rows of a text, skipping comments and empty rows.
#[derive(Clone)]
pub struct RowReader<'a> {
    pub rest: &'a str,
    pub delimiter: Delimiter,
    pub has_comments: bool,
}

impl<'a> RowReader<'a> {
    /// Reads the first rows: enough to get past a title and to detect the structure of the data.
    pub fn sample(mut self) -> Vec<TableRow<'a>> {
        let (mut rows, mut row, mut bytes) = (Vec::new(), TableRow::default(), 0);
        while rows.len() < SAMPLE_ROWS && (bytes < SAMPLE_BYTES || rows.len() < 16) {
            if !self.read(&mut row) {
                break;
            }
            bytes += row.line.len();
            rows.push(row.clone());
        }
        rows
    }

    /// Reads the next row into `row`, reusing its allocation. Returns false if there are no more,
    /// and `row.blank_above` then describes the end of the text.
    pub fn read(&mut self, row: &mut TableRow<'a>) -> bool {
        row.blank_above = BlankRows::default();
        while !self.rest.is_empty() {
            let start = self.rest;
            row.cells.clear();
            let is_comment = self.has_comments && strip_comment_marker(start).is_some();
            if !is_comment {
                while self.read_cell(&mut row.cells) {}
            }
            self.rest = match self.rest.strip_prefix('\n') {
                Some(rest) => rest,
                None => &self.rest[self.rest.find('\n').map_or(self.rest.len(), |at| at + 1)..],
            };
            if row.cells.iter().any(|cell| !cell.is_empty()) {
                row.line = start[..start.len() - self.rest.len()].trim_ascii_end();
                return true;
            }
            if !is_comment {
                row.blank_above.first.get_or_insert(start.lines().next().unwrap_or(start));
                row.blank_above.delimited += usize::from(row.cells.len() > 1);
            }
        }
        false
    }

    /// Appends the next cell to `cells`, and returns whether another may follow in the same row.
    fn read_cell(&mut self, cells: &mut Vec<&'a str>) -> bool {
        let text = self.skip_padding(self.rest);
        let ends_row = || text.starts_with('\n') || self.has_comments && is_hash_comment(text);
        if self.delimiter == Delimiter::Spaces && ends_row() {
            return false;
        }
        let (cell, rest) = self.quoted(text).unwrap_or_else(|| {
            let end = text.bytes().position(|byte| self.ends_cell(byte));
            text.split_at(end.unwrap_or(text.len()))
        });
        cells
            .extend((!text.is_empty() || self.delimiter != Delimiter::Spaces).then(|| cell.trim()));
        let has_more = !(rest.is_empty() || rest.starts_with('\n'));
        self.rest = &rest[usize::from(has_more)..];
        has_more
    }

    fn ends_cell(&self, byte: u8) -> bool {
        match self.delimiter {
            Delimiter::Byte(delimiter) => byte == delimiter || byte == b'\n',
            Delimiter::Spaces => byte.is_ascii_whitespace(),
        }
    }

    fn skip_padding(&self, text: &'a str) -> &'a str {
        let is_padding = |byte: &u8| {
            matches!(byte, b' ' | b'\t' | b'\r') && self.delimiter != Delimiter::Byte(*byte)
        };
        &text[text.bytes().take_while(is_padding).count()..]
    }

    /// Splits off a quoted cell, and returns its content and the remaining text. Returns `None`
    /// unless the closing quote ends the cell, and the opening quote is then an ordinary character.
    fn quoted(&self, text: &'a str) -> Option<(&'a str, &'a str)> {
        let inside = text.strip_prefix('"')?;
        let mut end = inside.find('"')?;
        while let Some(after_pair) = inside[end..].strip_prefix("\"\"") {
            end += 2 + after_pair.find('"')?;
        }
        let mut rest = &inside[end + 1..];
        if self.delimiter != Delimiter::Spaces {
            rest = self.skip_padding(rest);
        }
        rest.bytes()
            .next()
            .is_none_or(|byte| self.ends_cell(byte))
            .then_some((&inside[..end], rest))
    }
}

/// If `text` starts with a comment, returns what follows the comment marker.
///
/// A spreadsheet may have put the comment in quotes. The code fence around a table copied from
/// Markdown also counts as a comment.
pub fn strip_comment_marker(text: &str) -> Option<&str> {
    let text = text.trim_start_matches([' ', '\t']);
    let is_comment =
        is_hash_comment(text) || ["%", "//", "```"].iter().any(|mark| text.starts_with(mark));
    if is_comment {
        Some(text.trim_start_matches(['#', '%', '/']))
    } else {
        text.strip_prefix("\"# ")
    }
}

/// Whether `text` starts with a `#` comment. Some cells start with `#` too, and their rows must not
/// be skipped: spreadsheet error codes, the `####` shown for a number too wide for its column, and
/// hex colours.
fn is_hash_comment(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('#') else { return false };
    let leads_to_number = |after: &str| {
        let next = after.strip_prefix([',', ';', '\t']).unwrap_or_default();
        next.starts_with(|c: char| c.is_ascii_digit() || c == '-')
    };
    let digits = rest.bytes().take_while(u8::is_ascii_hexdigit).count();
    let is_color = digits == 6 && leads_to_number(&rest[digits..]);
    let is_too_wide = rest.starts_with("##") && leads_to_number(rest.trim_start_matches('#'));
    !(starts_with_spreadsheet_error(text) || is_color || is_too_wide)
}

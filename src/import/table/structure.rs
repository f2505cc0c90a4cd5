//! Detects the structure of a table from its first rows: the numeric columns, the header, and where
//! the data starts.

use super::cell::{is_missing_marker, is_number, is_text};
use super::labels::{self, Likelihood};
use super::numeric_columns::{find_late_columns, find_numeric_columns, has_number};
use super::options::Delimiter;
use super::rows::{RowReader, TableRow, strip_comment_marker};
use super::text::TableText;
use crate::base::error::Diagnostic;

/// How many rows of units or ruled lines may come between the header and the data.
const MAX_UNIT_ROWS: usize = 2;

/// How many comment lines above the data are tried as a header.
const MAX_HEADER_COMMENTS: usize = 8;

/// What the first rows of a table show about its structure.
pub struct TableStructure<'a> {
    pub text: &'a TableText,
    /// A sample of the first rows. All row indices refer to this list.
    pub rows: Vec<TableRow<'a>>,
    /// The columns that hold mostly numbers. There is at least one.
    pub numeric_columns: Vec<usize>,
    /// The first row that has only numbers, missing-value markers and empty cells in the numeric
    /// columns.
    pub first_data_row: usize,
}

/// One way to divide a table into a header and data.
#[derive(Clone)]
pub struct TableBody<'a> {
    /// The header's cells. Empty if there is no header.
    pub names: Vec<&'a str>,
    /// The index in [`TableStructure::rows`] of the first row of data.
    pub first_row: usize,
}

impl<'a> TableStructure<'a> {
    pub fn new(text: &'a TableText) -> Result<Self, Diagnostic> {
        let rows = text.rows().sample();
        let mut numeric_columns = find_numeric_columns(&rows);
        numeric_columns.extend(find_late_columns(text, &rows));
        numeric_columns.sort_unstable();
        let mut structure = Self { text, numeric_columns, rows, first_data_row: 0 };
        let starts_data = |&k: &usize| {
            structure.is_data_row(&structure.rows[k])
                && !structure.is_numbered_title(k)
                && !structure.is_header_level(k)
        };
        let first_data_row = (0..structure.rows.len()).find(starts_data);
        let first = first_data_row.or_else(|| structure.rows.iter().position(has_number));
        let first = first.filter(|_| !structure.numeric_columns.is_empty());
        structure.first_data_row = first.ok_or_else(|| no_numbers_error(text))?;
        Ok(structure)
    }

    /// The number of columns up to and including the last numeric one.
    pub fn width(&self) -> usize {
        self.numeric_columns.last().map_or(0, |last| last + 1)
    }

    fn is_space_delimited(&self) -> bool {
        self.text.delimiter == Delimiter::Spaces
    }

    fn is_data_row(&self, row: &TableRow) -> bool {
        let cells = || self.numeric_columns.iter().map(|&column| row.cell(column));
        let is_complete = !self.is_space_delimited() || row.cells.len() >= self.width();
        let is_value = |cell: &str| is_number(cell) || is_missing_marker(cell);
        is_complete
            && cells().any(is_value)
            && cells().all(|cell| cell.is_empty() || is_value(cell))
    }

    /// Whether `row` could be a header or a row of units: it has no numbers in the numeric columns.
    /// If it has text in those, its other cells are ignored.
    fn is_text_row(&self, row: &TableRow) -> bool {
        let cells = || self.numeric_columns.iter().map(|&column| row.cell(column));
        let has_numbers = cells().any(is_number) || !cells().any(is_text) && has_number(row);
        !has_numbers && !self.is_data_row(row)
    }

    /// Whether the row is a single number above the header, such as a year used as a title.
    fn is_numbered_title(&self, row: usize) -> bool {
        let is_header = |next: &TableRow| next.filled_len() > 1 && self.is_text_row(next);
        self.rows[row].filled_len() == 1 && self.rows.get(row + 1).is_some_and(is_header)
    }

    /// Whether the row is the last level of a header that pandas has written on several rows: the
    /// level above it repeats its names, and the row below it names the index.
    fn is_header_level(&self, row: usize) -> bool {
        let repeats = |above: &TableRow| {
            above.cells.windows(2).any(|pair| pair[0] == pair[1] && is_text(pair[0]))
        };
        row > 0
            && is_text(self.rows[row].cell(0))
            && repeats(&self.rows[row - 1])
            && self.is_text_row(&self.rows[row - 1])
            && self.rows.get(row + 1).is_some_and(labels::is_index_name_row)
    }

    /// The rows of `body` that are in the sample, less a last row of totals.
    pub fn sample(&self, body: &TableBody) -> &[TableRow<'a>] {
        self.data_from(body.first_row)
    }

    pub fn data_from(&self, first: usize) -> &[TableRow<'a>] {
        match &self.rows[first..] {
            [rows @ .., last] if !rows.is_empty() && labels::is_total_row(last) => rows,
            rows => rows,
        }
    }

    /// Counts the rows of `body` without storing them, so that a size limit can be checked before
    /// allocating.
    pub fn count_rows(&self, body: &TableBody) -> usize {
        let (mut rows, mut row) =
            (self.text.rows_from(self.rows[body.first_row].line), TableRow::default());
        std::iter::from_fn(|| rows.read(&mut row).then_some(())).count()
    }

    /// How many columns at the left of `body` hold row names.
    pub fn row_name_columns(&self, body: &TableBody) -> usize {
        let are_quoted = body.names.first().is_some_and(|name| self.text.is_quoted(name));
        let detected = labels::count_row_name_columns(&body.names, are_quoted, self.sample(body));
        self.text
            .options
            .row_names
            .map_or(detected, |has_names| if has_names { detected.max(1) } else { 0 })
    }

    /// Every way to divide the table into a header and the data below it, most likely first.
    pub fn candidate_bodies(&self) -> impl Iterator<Item = TableBody<'a>> {
        let above = (0..self.first_data_row).rev();
        // A later data row is not a header, even if its numbers happen to match the requested
        // column names.
        let may_be_header =
            |&k: &usize| k == self.first_data_row || !self.is_data_row(&self.rows[k]);
        let below = (self.first_data_row..self.rows.len()).filter(may_be_header);
        let rows = above.chain(below).filter_map(|k| self.body_below_header(k));
        rows.chain(self.bodies_with_comment_header())
    }

    fn body_below_header(&self, header: usize) -> Option<TableBody<'a>> {
        let below = &self.rows[header + 1..];
        let units =
            below.iter().take(MAX_UNIT_ROWS).take_while(|row| self.is_text_row(row)).count();
        let (row, first_row, data) = (&self.rows[header], header + 1 + units, below.get(units)?);
        let lacks_first_name = match self.text.options.row_names {
            Some(has_names) => has_names && row.cells.len() + 1 == data.cells.len(),
            None => {
                labels::short_header(row, self.data_from(first_row), self.text.delimiter)
                    >= Likelihood::Likely
            }
        };
        let mut names = if lacks_first_name {
            [&[&row.line[..0]], &row.cells[..]].concat()
        } else {
            self.names(row, data)?
        };
        if let [.., last] = &below[..units]
            && labels::is_index_name_row(last)
            && names[0].is_empty()
        {
            names[0] = last.cell(0);
        }
        Some(TableBody { names, first_row })
    }

    /// The body below a header that has numbers in it, if there is surely one in or just above the
    /// rows from `first` on.
    fn body_below_numeric_header(&self, first: usize) -> Option<TableBody<'a>> {
        let is_header = |&k: &usize| {
            let (top, rows) = (&self.rows[k], self.data_from(k + 1));
            let has_corner = self.text.options.row_names == Some(true)
                && k == first
                && !is_number(top.cell(0))
                && self.numeric_columns[0] == 0;
            has_number(top) && (has_corner || labels::is_numeric_header(top, rows))
        };
        (first.saturating_sub(1)..=first).find(is_header).and_then(|k| self.body_below_header(k))
    }

    /// The bodies whose header is in a comment, as NumPy and gnuplot write it.
    fn bodies_with_comment_header(&self) -> impl Iterator<Item = TableBody<'a>> {
        let first = self.rows.iter().position(has_number).unwrap_or(self.first_data_row);
        let comments = self
            .text
            .text_before(self.rows[first].line)
            .lines()
            .rev()
            .filter_map(strip_comment_marker);
        comments.take(MAX_HEADER_COMMENTS).filter_map(move |rest| {
            let split =
                |delimiter| RowReader { rest, delimiter, has_comments: true }.sample().pop();
            let own = split(self.text.delimiter).filter(|row| row.cells.len() > 1);
            let names =
                self.names(&own.or_else(|| split(Delimiter::Spaces))?, &self.rows[first])?;
            Some(TableBody { names, first_row: first })
        })
    }

    /// The column names in `header`, if they line up with the cells of `data`.
    fn names(&self, header: &TableRow<'a>, data: &TableRow) -> Option<Vec<&'a str>> {
        let mut names = header.cells.clone();
        if !self.is_space_delimited() {
            // Tabs may have been doubled to align the names.
            let named = || header.cells.iter().copied().filter(|name| !name.is_empty());
            if header.filled_len() > data.cells.len() && named().count() == data.cells.len() {
                names = named().collect();
            }
            return (names.len() > 1).then_some(names);
        }
        names.iter_mut().for_each(|name| *name = name.trim_end_matches(','));
        // When spaces are the delimiter, a name may still contain spaces or be followed by a unit.
        let is_unit = |name: &&str| name.starts_with(['(', '[']);
        let without_units = names.iter().copied().filter(|name| !is_unit(name)).collect();
        let aligned = header.line.split("  ").map(str::trim).filter(|name| !name.is_empty());
        let fits = |names: &Vec<&str>| (self.width()..=data.cells.len()).contains(&names.len());
        [names, without_units, aligned.collect()].into_iter().find(fits)
    }

    /// Detects the body from the table's content alone, for when no column names are available to
    /// identify the header.
    pub fn detect_body(&self) -> Result<TableBody<'a>, Diagnostic> {
        let first = self.first_mixed_row();
        let above = (first.saturating_sub(1 + MAX_UNIT_ROWS)..first)
            .filter_map(|k| self.body_below_header(k));
        let is_named =
            |body: &TableBody, column: usize| body.names.get(column).is_some_and(|n| is_text(n));
        let is_header =
            |body: &TableBody| body.first_row == first && is_named(body, self.width() - 1);
        let header = above.chain(self.bodies_with_comment_header()).find(is_header);
        let header = header.or_else(|| self.body_below_numeric_header(first));
        match (self.text.options.header, header) {
            (Some(false), _) => Ok(TableBody { names: Vec::new(), first_row: first }),
            (_, Some(body)) => Ok(body),
            (Some(true), None) => {
                let header = self.body_below_header(first);
                let help = "leave out `header = true` if the first row is data";
                header.ok_or_else(|| self.text.error("there is no data below the header", help))
            }
            (None, None) if first == self.first_data_row => {
                Ok(TableBody { names: Vec::new(), first_row: first })
            }
            (None, None) => {
                let line = self.rows[first].line;
                let row = self.text.row_number(line);
                let message =
                    format!("row {row} has both text and numbers: is it a header or data?");
                let help = format!(
                    "add `header = true`, or `skip = {row}` if it is a title, or correct it"
                );
                Err(self.text.error_at(line, message, help))
            }
        }
    }

    /// The start of the run of rows, directly above the first data row, that mix numbers with text.
    /// They may be bad data, or a header with numeric names such as years.
    ///
    /// Returns `self.first_data_row` if there are none.
    pub fn first_mixed_row(&self) -> usize {
        let is_other = |row: &TableRow| self.is_text_row(row) || self.is_title(row);
        self.rows[..self.first_data_row].iter().rposition(is_other).map_or(0, |other| other + 1)
    }

    /// Whether `row` is a title that contains a number, such as `NACA 2412` above an aerofoil, or a
    /// row count.
    fn is_title(&self, row: &TableRow) -> bool {
        let starts_with_word =
            self.numeric_columns[0] == 0 && row.line.trim().starts_with(char::is_alphabetic);
        row.cells.len() < self.width()
            || self.is_data_row(row)
            || (self.is_space_delimited() && starts_with_word)
    }
}

fn no_numbers_error(text: &TableText) -> Diagnostic {
    let last_comment = text.rows().rest.lines().next_back().and_then(strip_comment_marker);
    let comments_may_be_data = last_comment.is_some_and(|rest| rest.ends_with(char::is_numeric));
    let help = if text.options.has_comments() && comments_may_be_data {
        "lines that start with `#`, `%` or `//` are skipped; if they are data, \
         add `comments = false`"
    } else {
        "cells must hold plain numbers; if they do, say what separates them, \
         as in `delimiter = \":\"`"
    };
    text.error("the table has no rows of numbers", help)
}

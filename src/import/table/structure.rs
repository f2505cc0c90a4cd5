//! Finds, in the first rows, the columns of numbers, the header, and where the data starts.

use super::cell::{is_missing_marker, is_number, is_text};
use super::options::Delimiter;
use super::rows::{RowReader, TableRow, strip_comment_marker};
use super::text::TableText;
use crate::base::error::Diagnostic;

/// How many rows of units or rules may stand between the header and the numbers.
const MAX_UNIT_ROWS: usize = 2;

/// How many comments above the numbers are tried as a header.
const MAX_HEADER_COMMENTS: usize = 8;

pub struct TableStructure<'a> {
    pub text: &'a TableText,
    pub rows: Vec<TableRow<'a>>,
    /// The columns that hold mostly numbers. There is at least one.
    pub numeric_columns: Vec<usize>,
    /// The first row with values, good or failed, and no other text, in those columns.
    pub first_data_row: usize,
}

/// The part of a table that holds its data.
#[derive(Clone)]
pub struct TableBody<'a> {
    /// The header's cells, or none.
    pub names: Vec<&'a str>,
    /// Its first row, among those of the survey.
    pub first_row: usize,
}

impl<'a> TableStructure<'a> {
    pub fn new(text: &'a TableText) -> Result<Self, Diagnostic> {
        let rows = text.rows().sample();
        let mut structure =
            Self { text, numeric_columns: find_numeric_columns(&rows), rows, first_data_row: 0 };
        let starts_data = |&k: &usize| {
            structure.is_data_row(&structure.rows[k]) && !structure.is_numbered_title(k)
        };
        let first_data_row = (0..structure.rows.len()).find(starts_data);
        let first = first_data_row.or_else(|| structure.rows.iter().position(has_number));
        structure.first_data_row = first.filter(|_| !structure.numeric_columns.is_empty()).ok_or_else(|| {
            let is_numbers = |line| strip_comment_marker(line).is_some_and(|rest| rest.ends_with(char::is_numeric));
            let help = if text.options.has_comments() && text.rows().rest.lines().next_back().is_some_and(is_numbers) {
                "lines that start with `#`, `%` or `//` are skipped; if they are data, add `comments = false`"
            } else {
                "cells must hold plain numbers; if they do, say what separates them, \
                 as in `delimiter = \":\"`"
            };
            text.error("the table has no rows of numbers", help)
        })?;
        Ok(structure)
    }

    /// The number of cells up to the last column of numbers.
    pub fn width(&self) -> usize {
        self.numeric_columns.last().map_or(0, |last| last + 1)
    }

    fn is_spaced(&self) -> bool {
        self.text.delimiter == Delimiter::Spaces
    }

    fn is_data_row(&self, row: &TableRow) -> bool {
        let cells = || self.numeric_columns.iter().map(|&column| row.cell(column));
        let is_whole = !self.is_spaced() || row.cells.len() >= self.width();
        let is_value = |cell: &str| is_number(cell) || is_missing_marker(cell);
        is_whole && cells().any(is_value) && cells().all(|cell| cell.is_empty() || is_value(cell))
    }

    /// Whether it may be a header or units. What it has in other columns is then no matter.
    fn is_text_row(&self, row: &TableRow) -> bool {
        let cells = || self.numeric_columns.iter().map(|&column| row.cell(column));
        let has_numbers = cells().any(is_number) || !cells().any(is_text) && has_number(row);
        !has_numbers && !self.is_data_row(row)
    }

    /// Such as a year, alone above the header.
    fn is_numbered_title(&self, row: usize) -> bool {
        let is_header = |next: &TableRow| next.filled_len() > 1 && self.is_text_row(next);
        self.rows[row].filled_len() == 1 && self.rows.get(row + 1).is_some_and(is_header)
    }

    /// Every way to read the table as a header and the data below it, the likeliest first.
    pub fn candidate_bodies(&self) -> impl Iterator<Item = TableBody<'a>> {
        let above = (0..self.first_data_row).rev();
        // Among the data, a row that happens to hold the numbers that were asked for is no header.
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
        let names = self.names(&self.rows[header], below.get(units)?)?;
        Some(TableBody { names, first_row: header + 1 + units })
    }

    /// NumPy and gnuplot put the header in a comment.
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

    /// The names in `header`, if they line up with the cells of `data`.
    fn names(&self, header: &TableRow<'a>, data: &TableRow) -> Option<Vec<&'a str>> {
        let mut names = header.cells.clone();
        // R writes no heading over the names of its rows.
        if names.len() + 1 == data.cells.len() && data.line.starts_with('"') {
            names.insert(0, &header.line[..0]);
        }
        if !self.is_spaced() {
            // Tabs may have been doubled to line the names up.
            let named = || header.cells.iter().copied().filter(|name| !name.is_empty());
            if header.filled_len() > data.cells.len() && named().count() == data.cells.len() {
                names = named().collect();
            }
            return (names.len() > 1).then_some(names);
        }
        names.iter_mut().for_each(|name| *name = name.trim_end_matches(','));
        // Where spaces separate cells, a name may still have a unit after it, or spaces within.
        let is_unit = |name: &&str| name.starts_with(['(', '[']);
        let without_units = names.iter().copied().filter(|name| !is_unit(name)).collect();
        let aligned = header.line.split("  ").map(str::trim).filter(|name| !name.is_empty());
        let fits = |names: &Vec<&str>| (self.width()..=data.cells.len()).contains(&names.len());
        [names, without_units, aligned.collect()].into_iter().find(fits)
    }

    /// The body when no column is asked for by name, so that only its looks can tell the header.
    pub fn detect_body(&self) -> Result<TableBody<'a>, Diagnostic> {
        let first = self.first_mixed_row();
        let above = (first.saturating_sub(1 + MAX_UNIT_ROWS)..first)
            .filter_map(|k| self.body_below_header(k));
        let is_named =
            |body: &TableBody, column: usize| body.names.get(column).is_some_and(|n| is_text(n));
        let is_header =
            |body: &TableBody| body.first_row == first && is_named(body, self.width() - 1);
        let header = above.chain(self.bodies_with_comment_header()).find(is_header);
        match (self.text.options.header, header) {
            (Some(false), _) => Ok(TableBody { names: Vec::new(), first_row: first }),
            (_, Some(body)) => Ok(body),
            (Some(true), None) => {
                let header = self.body_below_header(first);
                let help = "leave out `header = true` if the first row is data";
                header.ok_or_else(|| self.text.error("no data stands below the header", help))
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

    /// The first of the rows just above the clean ones that mix numbers with text, if there are
    /// any. They may be bad data, or names such as years.
    pub fn first_mixed_row(&self) -> usize {
        let is_other = |row: &TableRow| self.is_text_row(row) || self.is_title(row);
        self.rows[..self.first_data_row].iter().rposition(is_other).map_or(0, |other| other + 1)
    }

    /// Such as `NACA 2412` above an aerofoil, or a count of the rows.
    fn is_title(&self, row: &TableRow) -> bool {
        let starts_with_word =
            self.numeric_columns[0] == 0 && row.line.trim().starts_with(char::is_alphabetic);
        row.cells.len() < self.width()
            || self.is_data_row(row)
            || (self.is_spaced() && starts_with_word)
    }
}

fn has_number(row: &TableRow) -> bool {
    row.cells.iter().any(|cell| is_number(cell))
}

/// Each column is judged by its later cells, since the earlier may be a preamble.
fn find_numeric_columns(rows: &[TableRow]) -> Vec<usize> {
    let rows: Vec<&TableRow> = rows.iter().filter(|row| has_number(row)).collect();
    let mut lengths: Vec<usize> = rows.iter().map(|row| row.cells.len()).collect();
    lengths.sort_unstable();
    let median_length = lengths.get(lengths.len() / 2).copied().unwrap_or(0);
    let is_numeric = |&column: &usize| {
        let cells = rows.iter().rev().map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
        let later = cells.take((rows.len() / 2).max(8));
        let numbers = later.clone().filter(|cell| is_number(cell)).count();
        numbers > 0 && 2 * numbers >= later.count()
    };
    let mut numeric: Vec<usize> = (0..median_length).filter(is_numeric).collect();
    // An instrument may put its settings beside the units, over columns that are otherwise empty.
    let is_data = |row: &TableRow| !numeric.iter().any(|&column| is_text(row.cell(column)));
    let data: Vec<&TableRow> = rows.iter().copied().filter(|row| is_data(row)).collect();
    if data.len() > 1 {
        numeric.retain(|&column| data.iter().any(|row| is_number(row.cell(column))));
    }
    numeric
}

//! Finds, in the first rows, the columns of numbers, the header, and where the data starts.

use super::cell::{is_failure, is_number, is_text};
use super::options::Delimiter;
use super::rows::{Row, Rows, comment};
use super::sheet::Sheet;
use crate::error::Diagnostic;

/// How many rows of units or rules may stand between the header and the numbers.
const UNIT_ROWS: usize = 2;

/// How many comments above the numbers are tried as a header.
const COMMENTS_TRIED: usize = 8;

pub struct Survey<'a> {
    pub sheet: &'a Sheet,
    pub rows: Vec<Row<'a>>,
    /// The columns that hold mostly numbers. There is at least one.
    pub numeric: Vec<usize>,
    /// The first row with values, good or failed, and no other text, in those columns.
    pub first_clean: usize,
}

/// The part of a table that holds its data.
#[derive(Clone)]
pub struct Body<'a> {
    /// The header's cells, or none.
    pub names: Vec<&'a str>,
    /// Its first row, among those of the survey.
    pub first: usize,
}

impl<'a> Survey<'a> {
    pub fn new(sheet: &'a Sheet) -> Result<Self, Diagnostic> {
        let rows = sheet.rows().sample();
        let mut survey = Self { sheet, numeric: numeric_columns(&rows), rows, first_clean: 0 };
        let starts_data =
            |&k: &usize| survey.is_clean(&survey.rows[k]) && !survey.is_numbered_title(k);
        let first_clean = (0..survey.rows.len()).find(starts_data);
        let first = first_clean.or_else(|| survey.rows.iter().position(has_number));
        survey.first_clean = first.filter(|_| !survey.numeric.is_empty()).ok_or_else(|| {
            let is_numbers = |line| comment(line).is_some_and(|rest| rest.ends_with(char::is_numeric));
            let help = if sheet.options.has_comments() && sheet.rows().rest.lines().next_back().is_some_and(is_numbers) {
                "lines that start with `#`, `%` or `//` are skipped; if they are data, add `comments = false`"
            } else {
                "cells must hold plain numbers; if they do, say what separates them, \
                 as in `delimiter = \":\"`"
            };
            sheet.fault("the table has no rows of numbers", help)
        })?;
        Ok(survey)
    }

    /// The number of cells up to the last column of numbers.
    pub fn width(&self) -> usize {
        self.numeric.last().map_or(0, |last| last + 1)
    }

    fn is_spaced(&self) -> bool {
        self.sheet.delimiter == Delimiter::Spaces
    }

    fn is_clean(&self, row: &Row) -> bool {
        let cells = || self.numeric.iter().map(|&column| row.cell(column));
        let is_whole = !self.is_spaced() || row.cells.len() >= self.width();
        let is_value = |cell: &str| is_number(cell) || is_failure(cell);
        is_whole && cells().any(is_value) && cells().all(|cell| cell.is_empty() || is_value(cell))
    }

    /// Whether it may be a header or units. What it has in other columns is then no matter.
    fn is_words(&self, row: &Row) -> bool {
        let cells = || self.numeric.iter().map(|&column| row.cell(column));
        let has_numbers = cells().any(is_number) || !cells().any(is_text) && has_number(row);
        !has_numbers && !self.is_clean(row)
    }

    /// Such as a year, alone above the header.
    fn is_numbered_title(&self, row: usize) -> bool {
        let is_header = |next: &Row| next.filled() > 1 && self.is_words(next);
        self.rows[row].filled() == 1 && self.rows.get(row + 1).is_some_and(is_header)
    }

    /// Every way to read the table as a header and the data below it, the likeliest first.
    pub fn headed_bodies(&self) -> impl Iterator<Item = Body<'a>> {
        let above = (0..self.first_clean).rev();
        // Among the data, a row that happens to hold the numbers that were asked for is no header.
        let may_head = |&k: &usize| k == self.first_clean || !self.is_clean(&self.rows[k]);
        let below = (self.first_clean..self.rows.len()).filter(may_head);
        let rows = above.chain(below).filter_map(|k| self.headed_by(k));
        rows.chain(self.commented_bodies())
    }

    fn headed_by(&self, header: usize) -> Option<Body<'a>> {
        let below = &self.rows[header + 1..];
        let units = below.iter().take(UNIT_ROWS).take_while(|row| self.is_words(row)).count();
        let names = self.names(&self.rows[header], below.get(units)?)?;
        Some(Body { names, first: header + 1 + units })
    }

    /// NumPy and gnuplot put the header in a comment.
    fn commented_bodies(&self) -> impl Iterator<Item = Body<'a>> {
        let first = self.rows.iter().position(has_number).unwrap_or(self.first_clean);
        let comments = self.sheet.above(self.rows[first].line).lines().rev().filter_map(comment);
        comments.take(COMMENTS_TRIED).filter_map(move |rest| {
            let split = |delimiter| Rows { rest, delimiter, has_comments: true }.sample().pop();
            let own = split(self.sheet.delimiter).filter(|row| row.cells.len() > 1);
            let names =
                self.names(&own.or_else(|| split(Delimiter::Spaces))?, &self.rows[first])?;
            Some(Body { names, first })
        })
    }

    /// The names in `header`, if they line up with the cells of `data`.
    fn names(&self, header: &Row<'a>, data: &Row) -> Option<Vec<&'a str>> {
        let mut names = header.cells.clone();
        // R writes no heading over the names of its rows.
        if names.len() + 1 == data.cells.len() && data.line.starts_with('"') {
            names.insert(0, &header.line[..0]);
        }
        if !self.is_spaced() {
            // Tabs may have been doubled to line the names up.
            let named = || header.cells.iter().copied().filter(|name| !name.is_empty());
            if header.filled() > data.cells.len() && named().count() == data.cells.len() {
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
    pub fn body(&self) -> Result<Body<'a>, Diagnostic> {
        let first = self.first_mixed();
        let above = (first.saturating_sub(1 + UNIT_ROWS)..first).filter_map(|k| self.headed_by(k));
        let is_named =
            |body: &Body, column: usize| body.names.get(column).is_some_and(|n| is_text(n));
        let is_header = |body: &Body| body.first == first && is_named(body, self.width() - 1);
        let header = above.chain(self.commented_bodies()).find(is_header);
        match (self.sheet.options.header, header) {
            (Some(false), _) => Ok(Body { names: Vec::new(), first }),
            (_, Some(body)) => Ok(body),
            (Some(true), None) => {
                let header = self.headed_by(first);
                let help = "leave out `header = true` if the first row is data";
                header.ok_or_else(|| self.sheet.fault("no data stands below the header", help))
            }

            (None, None) if first == self.first_clean => Ok(Body { names: Vec::new(), first }),
            (None, None) => {
                let line = self.rows[first].line;
                let row = self.sheet.row_number(line);
                let message =
                    format!("row {row} has both text and numbers: is it a header or data?");
                let help = format!(
                    "add `header = true`, or `skip = {row}` if it is a title, or correct it"
                );
                Err(self.sheet.fault_at(line, message, help))
            }
        }
    }

    /// The first of the rows just above the clean ones that mix numbers with text, if there are
    /// any. They may be bad data, or names such as years.
    pub fn first_mixed(&self) -> usize {
        let is_other = |row: &Row| self.is_words(row) || self.is_title(row);
        self.rows[..self.first_clean].iter().rposition(is_other).map_or(0, |other| other + 1)
    }

    /// Such as `NACA 2412` above an aerofoil, or a count of the rows.
    fn is_title(&self, row: &Row) -> bool {
        let starts_with_word =
            self.numeric[0] == 0 && row.line.trim().starts_with(char::is_alphabetic);
        row.cells.len() < self.width()
            || self.is_clean(row)
            || (self.is_spaced() && starts_with_word)
    }
}

fn has_number(row: &Row) -> bool {
    row.cells.iter().any(|cell| is_number(cell))
}

/// Each column is judged by its later cells, since the earlier may be a preamble.
fn numeric_columns(rows: &[Row]) -> Vec<usize> {
    let rows: Vec<&Row> = rows.iter().filter(|row| has_number(row)).collect();
    let mut lengths: Vec<usize> = rows.iter().map(|row| row.cells.len()).collect();
    lengths.sort_unstable();
    let usual_length = lengths.get(lengths.len() / 2).copied().unwrap_or(0);
    let is_numeric = |&column: &usize| {
        let cells = rows.iter().rev().map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
        let later = cells.take((rows.len() / 2).max(8));
        let numbers = later.clone().filter(|cell| is_number(cell)).count();
        numbers > 0 && 2 * numbers >= later.count()
    };
    let mut numeric: Vec<usize> = (0..usual_length).filter(is_numeric).collect();
    // An instrument may put its settings beside the units, over columns that are otherwise empty.
    let is_data = |row: &Row| !numeric.iter().any(|&column| is_text(row.cell(column)));
    let data: Vec<&Row> = rows.iter().copied().filter(|row| is_data(row)).collect();
    if data.len() > 1 {
        numeric.retain(|&column| data.iter().any(|row| is_number(row.cell(column))));
    }
    numeric
}

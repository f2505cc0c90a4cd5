//! Parses the numbers in the selected columns, and rejects rows whose cells may have shifted into
//! the wrong columns.

use super::cell::{is_missing_marker, is_not_available, is_number, is_placeholder, number};
use super::labels::is_total_row;
use super::options::{DecimalMark, Delimiter};
use super::rows::{BlankRows, RowReader, TableRow};
use super::structure::{TableBody, TableStructure};
use super::text::TableText;
use crate::base::error::{Diagnostic, abbreviate};
use crate::base::limits;

/// What is known once all rows have been read.
pub struct ReadSummary<'a> {
    /// A warning of the first cell that is read as a gap, but may be a mistake.
    pub warning: Option<Diagnostic>,
    /// The blank rows below the data.
    pub blank_below: BlankRows<'a>,
}

pub struct NumberReader<'a> {
    structure: &'a TableStructure<'a>,
    body: &'a TableBody<'a>,
    columns: &'a [usize],
    decimal: DecimalMark,
}

impl<'a> NumberReader<'a> {
    /// Unless the scene gives the decimal mark, detects it from the cells in `columns`, starting at
    /// row `from`.
    pub fn new(
        structure: &'a TableStructure<'a>,
        body: &'a TableBody<'a>,
        columns: &'a [usize],
        from: usize,
    ) -> Result<Self, Diagnostic> {
        let text = structure.text;
        let detect = || detect_decimal(text, text.rows_from(structure.rows[from].line), columns);
        Ok(Self {
            structure,
            body,
            columns,
            decimal: text.options.decimal.map_or_else(detect, Ok)?,
        })
    }

    /// Calls `visit` with each row and its values. A missing value is NaN.
    pub fn for_each(
        &self,
        mut visit: impl FnMut(&TableRow<'a>, &[f64]),
    ) -> Result<ReadSummary<'a>, Diagnostic> {
        let TableStructure { text, rows: first_rows, .. } = self.structure;
        let first = &first_rows[self.body.first_row];
        let width = match self.body.names.len() {
            0 => first.cells.len().max(self.structure.width()),
            names => names,
        };
        let mut rows = text.rows_from(first.line);
        let (mut row, mut next, mut values) =
            (TableRow::default(), TableRow::default(), Vec::new());
        let (mut has_next, mut count) = (rows.read(&mut next), 0);
        next.blank_above = first.blank_above;
        // In gnuplot's tables, a point of type `u` is undefined, and its numbers mean nothing.
        let has_point_types = text.delimiter == Delimiter::Spaces
            && self.body.names.last() == Some(&"type")
            && self
                .structure
                .sample(self.body)
                .iter()
                .all(|row| matches!(row.cells.last(), Some(&("i" | "o" | "u"))));
        let mut warning = None;
        while has_next {
            std::mem::swap(&mut row, &mut next);
            has_next = rows.read(&mut next);
            if !has_next && is_total_row(&row) {
                break;
            }
            count += 1;
            let checked = limits::POINTS.check(count);
            checked.map_err(|error| text.error(error.message(), limits::POINTS.help))?;
            values.clear();
            for &column in self.columns {
                let value = self.value(row.cell(column), column)?;
                if value.is_nan() && warning.is_none() {
                    warning = self.doubtful_gap(row.cell(column), column);
                }
                values.push(value);
            }
            if has_point_types && row.cells.last() == Some(&"u") {
                values.fill(f64::NAN);
            }
            self.check_length(&row, width)?;
            visit(&row, &values);
        }
        Ok(ReadSummary { warning, blank_below: next.blank_above })
    }

    pub fn value(&self, cell: &str, column: usize) -> Result<f64, Diagnostic> {
        match number(cell, self.decimal) {
            Some(value) if value.is_finite() => Ok(value),
            None if !(cell.is_empty() || is_missing_marker(cell) || is_placeholder(cell)) => {
                Err(self.invalid_cell_error(cell, column))
            }
            _ => Ok(f64::NAN),
        }
    }

    fn is_gap(&self, cell: &str) -> bool {
        is_not_available(cell) || number(cell, self.decimal).is_some_and(f64::is_nan)
    }

    /// Warns of a `cell` that is read as a gap, unless it plainly says that its value is missing.
    fn doubtful_gap(&self, cell: &str, column: usize) -> Option<Diagnostic> {
        if cell.is_empty() || self.is_gap(cell) {
            return None;
        }
        let message = self.describe(cell, column, "is read as a gap, as is any other like it");
        let help = "write a finite number, or `NA` if a gap is meant";
        Some(self.structure.text.warning_at(cell, message, help))
    }

    #[cold]
    fn invalid_cell_error(&self, cell: &str, column: usize) -> Diagnostic {
        let gap = "write a number, or `NA` or nothing for a gap; a comment line starts with `#`";
        let mark = "use one decimal mark throughout, and set it with `decimal = \".\"` or `decimal = \",\"`";
        let (cause, help) = match self.decimal {
            _ if !is_number(cell) => ("is not a number", gap),
            DecimalMark::Point => ("is not a number with a decimal point", mark),
            DecimalMark::Comma => ("is not a number with a decimal comma", mark),
        };
        self.structure.text.error_at(cell, self.describe(cell, column, cause), help)
    }

    fn describe(&self, cell: &str, column: usize, cause: &str) -> String {
        let name = self.body.names.get(column).filter(|name| !name.is_empty());
        let name = name.map(|name| format!(" (`{}`)", abbreviate(name))).unwrap_or_default();
        cell_message(self.structure.text, cell, &format!("{}{name}", column + 1), cause)
    }

    /// Rejects a row with too many cells, or with too few when spaces are the delimiter. In both
    /// cases there is no way to tell which cell belongs to which column.
    fn check_length(&self, row: &TableRow, width: usize) -> Result<(), Diagnostic> {
        let (text, length) = (self.structure.text, row.cells.len());
        let is_space_delimited = text.delimiter == Delimiter::Spaces;
        let has_surplus = length > width
            && match &row.cells[width - 1..] {
                // A label in the last column may have several words, some of which are numbers.
                [last, next, ..] if is_space_delimited => is_number(last) && is_number(next),
                cells if self.body.names.is_empty() => {
                    cells[1..].iter().any(|cell| is_number(cell))
                }
                _ => row.filled_len() > width,
            };
        let help = if has_surplus && length == width + 1 && !self.body.names.is_empty() {
            "put quotes around a cell that contains the delimiter, give the right `delimiter`, \
             or add `row_names = true` if the first column has no heading"
        } else if has_surplus {
            "put quotes around a cell that contains the delimiter, or give the right `delimiter` \
             (\" \" takes any run of spaces and tabs as one)"
        } else if is_space_delimited
            && length < self.structure.width()
            && !row.cells.iter().all(|cell| self.is_gap(cell))
        {
            "write `NaN` for a missing value"
        } else {
            return Ok(());
        };
        let number = text.row_number(row.line);
        let message = format!("row {number} has {length} cells, but the table has {width} columns");
        Err(text.error_at(row.line, message, help))
    }
}

fn cell_message(text: &TableText, cell: &str, column: &str, cause: &str) -> String {
    format!("row {}, column {column}: `{}` {cause}", text.row_number(cell), abbreviate(cell))
}

/// Detects the decimal mark from the first cell that parses with only one of the two marks.
///
/// If no cell does, `1.234` is taken to have a decimal point, and `1,234` a decimal comma if the
/// delimiter is a semicolon. It is an error if the mark could well be a thousands separator: a
/// comma with any other delimiter, or either mark between semicolons in a column that also has
/// three-digit integers.
fn detect_decimal(
    text: &TableText,
    mut rows: RowReader,
    columns: &[usize],
) -> Result<DecimalMark, Diagnostic> {
    let (mut with_point, mut with_comma) = (None, None);
    // A column such as 950, 1.200 looks like integers with a thousands separator.
    let mut has_integer = vec![false; columns.len()];
    let mut has_mark = has_integer.clone();
    let mut row = TableRow::default();
    while rows.read(&mut row) {
        for (k, &column) in columns.iter().enumerate().filter(|&(_, &c)| c < row.cells.len()) {
            let cell = row.cell(column);
            if !cell.contains(['.', ',', '\u{ff0e}', '\u{ff0c}']) {
                has_integer[k] |= cell.len() == 3 && cell.bytes().all(|byte| byte.is_ascii_digit());
                continue;
            }
            match [DecimalMark::Point, DecimalMark::Comma].map(|mark| number(cell, mark).is_some())
            {
                [true, false] => return Ok(DecimalMark::Point),
                [false, true] => return Ok(DecimalMark::Comma),
                [true, true] => {
                    has_mark[k] = true;
                    let first = if cell.contains(',') { &mut with_comma } else { &mut with_point };
                    first.get_or_insert((cell, column));
                }
                [false, false] => {}
            }
        }
    }
    let has_semicolons = text.delimiter == Delimiter::Byte(b';');
    let looks_grouped =
        has_integer.into_iter().zip(has_mark).any(|(integer, mark)| integer && mark);
    let (cell, column) = match (with_point, with_comma) {
        (None, Some(_)) if has_semicolons && !looks_grouped => return Ok(DecimalMark::Comma),
        (_, Some(ambiguous)) => ambiguous,
        (Some(ambiguous), None) if has_semicolons && looks_grouped => ambiguous,
        _ => return Ok(DecimalMark::Point),
    };
    let cause = "could have a decimal mark or a thousands separator";
    let help = "name the decimal mark with `decimal = \",\"` or `decimal = \".\"`";
    Err(text.error_at(cell, cell_message(text, cell, &(column + 1).to_string(), cause), help))
}

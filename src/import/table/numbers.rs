//! Parses the numbers in the selected columns, and rejects rows whose cells may have shifted into
//! the wrong columns.

use super::cell::{is_number, number};
use super::options::{DecimalMark, Delimiter};
use super::rows::{RowReader, TableRow};
use super::structure::{TableBody, TableStructure};
use super::text::TableText;
use crate::base::error::{Diagnostic, abbreviate};
use crate::base::limits;

/// Labels that mark the last row of a spreadsheet as a total, which is not data.
const TOTAL_LABELS: [&str; 4] = ["total", "totals", "grand total", "sum"];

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

    /// Calls `visit` with each row's source line and values. An empty cell is NaN.
    pub fn for_each(&self, mut visit: impl FnMut(&'a str, &[f64])) -> Result<(), Diagnostic> {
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
        while has_next {
            std::mem::swap(&mut row, &mut next);
            has_next = rows.read(&mut next);
            if !has_next && is_total(&row) {
                break;
            }
            count += 1;
            let checked = limits::POINTS.check(count);
            checked.map_err(|error| text.error(error.message(), limits::POINTS.help))?;
            values.clear();
            for &column in self.columns {
                values.push(self.value(row.cell(column), column)?);
            }
            self.check_length(&row, width)?;
            visit(row.line, &values);
        }
        Ok(())
    }

    pub fn value(&self, cell: &str, column: usize) -> Result<f64, Diagnostic> {
        match number(cell, self.decimal) {
            Some(value) if !value.is_infinite() => Ok(value),
            None if cell.is_empty() => Ok(f64::NAN),
            value => Err(self.invalid_cell_error(cell, column, value.is_some())),
        }
    }

    #[cold]
    fn invalid_cell_error(&self, cell: &str, column: usize, is_infinite: bool) -> Diagnostic {
        let gap = "write a number, or `NaN` or nothing for a gap; a comment line starts with `#`";
        let mark = "use one decimal mark throughout, and set it with `decimal = \".\"` or `decimal = \",\"`";
        let (cause, help) = match self.decimal {
            _ if is_infinite => ("is not a finite number", gap),
            _ if !is_number(cell) => ("is not a number", gap),
            DecimalMark::Point => ("is not a number with a decimal point", mark),
            DecimalMark::Comma => ("is not a number with a decimal comma", mark),
        };
        let name = self.body.names.get(column).filter(|name| !name.is_empty());
        let name = name.map(|name| format!(" (`{}`)", abbreviate(name))).unwrap_or_default();
        cell_error(self.structure.text, cell, &format!("{}{name}", column + 1), cause, help)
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
        let is_gap = |cell: &&str| number(cell, self.decimal).is_some_and(f64::is_nan);
        let help = if has_surplus {
            "put quotes around a cell that contains the delimiter, or give the right `delimiter` \
             (\" \" takes any run of spaces and tabs as one)"
        } else if is_space_delimited
            && length < self.structure.width()
            && !row.cells.iter().all(is_gap)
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

fn is_total(row: &TableRow) -> bool {
    let label = row.cells.iter().find(|cell| !cell.is_empty());
    label.is_some_and(|label| {
        TOTAL_LABELS.iter().any(|total| label.trim_end_matches(':').eq_ignore_ascii_case(total))
    })
}

fn cell_error(text: &TableText, cell: &str, column: &str, cause: &str, help: &str) -> Diagnostic {
    let (row, shown) = (text.row_number(cell), abbreviate(cell));
    text.error_at(cell, format!("row {row}, column {column}: `{shown}` {cause}"), help)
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
    Err(cell_error(text, cell, &(column + 1).to_string(), cause, help))
}

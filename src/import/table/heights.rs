//! Reads a grid of heights from a table, which can have one of three layouts: a bare matrix, a
//! bordered matrix (x along the top and y down the side), or rows of x, y and z.

use super::cell::{is_number, is_text};
use super::columns::{is_index, named_axes};
use super::numbers::NumberReader;
use super::options::Delimiter;
use super::rows::TableRow;
use super::structure::{TableBody, TableStructure};
use super::text::TableText;
use crate::base::error::Diagnostic;
use crate::base::limits;

/// A table with three columns and more rows than this is read as a matrix only if the scene says
/// so.
const MAX_NARROW_MATRIX_ROWS: usize = 12;

/// Coordinates that differ by less than this fraction of the largest one are treated as equal,
/// since the difference is rounding error.
const COORDINATE_TOLERANCE: f64 = 1e-14;

/// Heights over a grid of at least two by two.
#[derive(Clone, Debug, PartialEq)]
pub struct HeightGrid {
    /// The x coordinate of each column, increasing. A bare matrix has 0, 1, 2, ...
    pub x: Vec<f64>,
    /// The y coordinate of each row, increasing.
    pub y: Vec<f64>,
    /// The height at `x[i]`, `y[j]` is `z[j * x.len() + i]`. NaN is a hole.
    pub z: Vec<f64>,
    /// Whether `x` and `y` come from the file.
    pub has_coordinates: bool,
}

impl HeightGrid {
    /// The heights at `x[index]`, from the first row to the last.
    pub(super) fn column(&self, index: usize) -> Vec<f64> {
        self.z[index..].iter().step_by(self.x.len()).copied().collect()
    }
}

/// Reads a table for which the scene selects no columns, as rows of x, y and z or as a bare matrix.
pub fn from_whole_body(
    structure: &TableStructure,
    body: &TableBody,
) -> Result<HeightGrid, Diagnostic> {
    if let Some(columns) = named_axes(body).filter(|columns| columns.len() == 3) {
        return from_rows(structure, body, &columns);
    }
    let mut columns = numeric_column_range(structure, body.first_row);
    columns.retain(|&column| !is_index(body, column));
    let count = count_rows(structure, body);
    if let Some(heights) = from_unnamed_rows(structure, body, &columns, count)? {
        return Ok(heights);
    }
    check_top_row(structure, body)?;
    check_size(structure.text, columns.len(), count)?;
    let (mut z, mut rows) = (Vec::new(), 0);
    NumberReader::new(structure, body, &columns, body.first_row)?.for_each(|_, values| {
        z.extend(values);
        rows += 1;
    })?;
    check_size(structure.text, columns.len(), rows)?;
    let indices = |count: usize| (0..count).map(|k| k as f64).collect();
    Ok(HeightGrid { x: indices(columns.len()), y: indices(rows), z, has_coordinates: false })
}

/// Detects and reads rows of x, y and z in a table of `count` rows whose header does not name them.
/// Returns `None` if the table should be read as a matrix.
fn from_unnamed_rows(
    structure: &TableStructure,
    body: &TableBody,
    columns: &[usize],
    count: usize,
) -> Result<Option<HeightGrid>, Diagnostic> {
    let may_be_xyz = structure.text.options.header != Some(false);
    if columns.len() < 3 || columns.len() > 3 && !(may_be_xyz && count > columns.len()) {
        return Ok(None);
    }
    // The first two columns of a matrix will not by chance list most points of a grid, each once.
    let forms_grid = |HeightGrid { z, .. }: &HeightGrid| {
        let known = z.iter().filter(|height| !height.is_nan()).count();
        let is_complete = columns.len() == 3 && known == z.len();
        is_complete || known == count && count >= 5 && 4 * known >= 3 * z.len()
    };
    let rows = match read_rows(structure, body, &columns[..3]) {
        // A bad cell is an error in a matrix too, and will be reported there. But an ambiguous
        // decimal mark may be resolved by the further columns.
        Err(_) if columns.len() > 3 => return Ok(None),
        rows => rows?,
    };
    let (message, help) = match arrange_on_grid(structure.text, rows) {
        Ok(heights) if forms_grid(&heights) && columns.len() == 3 => return Ok(Some(heights)),
        Ok(heights) if forms_grid(&heights) => (
            "the first two columns are a grid of x and y, but several columns could be its heights",
            "choose, as in `columns = [1, 2, 3]`, or add `header = false` if all cells are heights",
        ),
        _ if may_be_xyz && columns.len() == 3 && count > MAX_NARROW_MATRIX_ROWS => (
            "these three columns could be a narrow matrix, or x, y and z that do not fill a grid",
            "add `header = false` if all cells are heights, or else `columns = [1, 2, 3]`",
        ),
        _ => return Ok(None),
    };
    Err(structure.text.error_at(structure.rows[body.first_row].line, message.to_owned(), help))
}

/// Rejects a first row of numbers that has no label when the next row has one. It is more likely to
/// be a header than heights.
fn check_top_row(structure: &TableStructure, body: &TableBody) -> Result<(), Diagnostic> {
    let [top, next, ..] = &structure.rows[body.first_row..] else { return Ok(()) };
    let is_unlabelled =
        structure.numeric_columns[0] > 0 && top.cell(0).is_empty() && is_text(next.cell(0));
    if !is_unlabelled || !body.names.is_empty() || structure.text.options.header.is_some() {
        return Ok(());
    }
    let message =
        "this row has no label, but the next row has one: is it a header or heights?".to_owned();
    Err(structure.text.error_at(top.line, message, "add `header = true` or `header = false`"))
}

/// Reads rows of x, y and z from `columns`. The rows may come in any order, and a grid point that
/// has no row is a hole.
pub fn from_rows(
    structure: &TableStructure,
    body: &TableBody,
    columns: &[usize],
) -> Result<HeightGrid, Diagnostic> {
    arrange_on_grid(structure.text, read_rows(structure, body, columns)?)
}

/// A row's source line, its x and y, and its height.
type XyzRow<'a> = (&'a str, [f64; 2], f64);

fn read_rows<'a>(
    structure: &'a TableStructure<'a>,
    body: &'a TableBody<'a>,
    columns: &'a [usize],
) -> Result<Vec<XyzRow<'a>>, Diagnostic> {
    let mut rows = Vec::new();
    NumberReader::new(structure, body, columns, body.first_row)?.for_each(|line, values| {
        // Adding zero turns -0 into 0.
        rows.push((line, [values[0] + 0.0, values[1] + 0.0], values[2]));
    })?;
    rows.retain(|(_, position, _)| !position.iter().any(|coordinate| coordinate.is_nan()));
    Ok(rows)
}

/// Places the rows on the grid of their distinct x and y values. They must fill at least a third of
/// it.
fn arrange_on_grid(text: &TableText, rows: Vec<XyzRow>) -> Result<HeightGrid, Diagnostic> {
    let [x, y] = [0, 1].map(|axis| {
        let mut distinct: Vec<f64> = rows.iter().map(|(_, position, _)| position[axis]).collect();
        distinct.sort_unstable_by(f64::total_cmp);
        let tolerance =
            COORDINATE_TOLERANCE * distinct.iter().map(|at| at.abs()).fold(0.0, f64::max);
        distinct.dedup_by(|next, kept| *next - *kept <= tolerance);
        distinct
    });
    if x.len().saturating_mul(y.len()) > 3 * rows.len() {
        let (rows, x, y) = (rows.len(), x.len(), y.len());
        let message =
            format!("{rows} rows do not fill a grid of their {x} x values by {y} y values");
        let help = "resample the data on a grid, or draw it with `type = \"points\"`";
        return Err(text.error(message, help));
    }
    check_size(text, x.len(), y.len())?;
    let mut z = vec![f64::NAN; x.len() * y.len()];
    for (line, position, height) in rows {
        let index =
            |along: &[f64], axis: usize| along.partition_point(|&at| at <= position[axis]) - 1;
        let known = &mut z[index(&y, 1) * x.len() + index(&x, 0)];
        if !known.is_nan() && *known != height {
            let message =
                format!("row {} gives a second height for its x and y", text.row_number(line));
            return Err(text.error_at(line, message, "keep one row for each point of the grid"));
        }
        *known = height;
    }
    Ok(HeightGrid { x, y, z, has_coordinates: true })
}

/// Reads a matrix with x coordinates along its top and y coordinates down its side. Returns `None`
/// if the table does not have that layout.
pub fn from_bordered_matrix(structure: &TableStructure) -> Result<Option<HeightGrid>, Diagnostic> {
    let Some((top, shift)) = border_row(structure) else { return Ok(None) };
    let body = TableBody { names: Vec::new(), first_row: top + 1 };
    let end = structure.width().max(structure.rows[top].filled_len());
    let columns: Vec<usize> = (structure.numeric_columns[0]..end).collect();
    let numbers = NumberReader::new(structure, &body, &columns, top)?;
    let x =
        columns[1..].iter().map(|&k| numbers.value(structure.rows[top].cell(k - shift), k - shift));
    let mut x = x.collect::<Result<Vec<_>, _>>()?;
    check_size(structure.text, x.len(), count_rows(structure, &body))?;
    let (mut y, mut z) = (Vec::new(), Vec::new());
    numbers.for_each(|_, values| {
        y.push(values[0]);
        z.extend(&values[1..]);
    })?;
    if !(is_ordered(&x) && is_ordered(&y)) {
        let message =
            "the coordinates along the top and the side have a gap, or are not in order".to_owned();
        let help = "fill and sort them, or add `header = false` if these cells are heights";
        return Err(structure.text.error_at(structure.rows[top].line, message, help));
    }
    check_size(structure.text, x.len(), y.len())?;
    if y[0] > y[1] {
        y.reverse();
        x.reverse();
        z.reverse();
    }
    if x[0] > x[1] {
        x.reverse();
        z.chunks_mut(x.len()).for_each(<[f64]>::reverse);
    }
    Ok(Some(HeightGrid { x, y, z, has_coordinates: true }))
}

/// Whether `coordinates` strictly increase or strictly decrease. NaN makes this false.
pub fn is_ordered(coordinates: &[f64]) -> bool {
    coordinates.is_sorted_by(|a, b| a < b) || coordinates.is_sorted_by(|a, b| a > b)
}

/// Finds the row of x coordinates, which has numbers in every column but the corner. Returns its
/// index, and how many cells it lacks at its start: 1 if spaces are the delimiter and the corner is
/// blank.
fn border_row(structure: &TableStructure) -> Option<(usize, usize)> {
    let (data_row, corner, width) =
        (structure.first_data_row, structure.numeric_columns[0], structure.width());
    let header = structure.text.options.header;
    let has_numbers = |row: &TableRow, shift: usize| {
        width > corner + 2 && (corner + 1..width).all(|k| is_number(row.cell(k - shift)))
    };
    let is_space_delimited = structure.text.delimiter == Delimiter::Spaces;
    let above = data_row.checked_sub(1).map(|above| &structure.rows[above]);
    let first = &structure.rows[data_row];
    let is_declared =
        header == Some(true) && corner == 0 && above.is_none_or(|row| row.filled_len() < width);
    let is_labelled = |row: &TableRow| is_text(row.cell(corner)) && has_numbers(row, 0);
    // A row with a few bad coordinates still counts as the border, so that the error points at the
    // bad cell.
    let is_partial_border = |row: &TableRow| {
        let numbers = (corner + 1..width).filter(|&k| is_number(row.cell(k))).count();
        is_text(row.cell(corner)) && 2 * numbers >= width - corner
    };
    let mut mixed = structure.first_mixed_row().min(data_row.saturating_sub(1))..data_row;
    let partial_border =
        || above.filter(|row| width > corner + 3 && is_partial_border(row)).map(|_| data_row - 1);
    let border =
        match (mixed.find(|&k| is_labelled(&structure.rows[k])).or_else(partial_border), above) {
            _ if header == Some(false) => return None,
            (Some(top), _) => (top, 0),
            (_, Some(row)) if is_space_delimited && has_numbers(row, 1) => (data_row - 1, 1),
            _ if (is_declared || first.cell(corner).is_empty()) && has_numbers(first, 0) => {
                (data_row, 0)
            }
            _ => return None,
        };
    Some(border).filter(|&(top, _)| top + 1 < structure.rows.len())
}

/// The columns from the first to the last that has a number in any row from row `first` on.
fn numeric_column_range(structure: &TableStructure, first: usize) -> Vec<usize> {
    let (mut start, mut end) = (structure.numeric_columns[0], structure.width());
    let length = structure.rows[first].cells.len();
    let (mut rows, mut row) =
        (structure.text.rows_from(structure.rows[first].line), TableRow::default());
    while (start > 0 || end < length) && rows.read(&mut row) {
        let has_number = |column: &usize| is_number(row.cell(*column));
        start = (0..start.min(row.cells.len())).find(has_number).unwrap_or(start);
        end = (end..length.min(row.cells.len())).rfind(has_number).map_or(end, |last| last + 1);
    }
    (start..end).collect()
}

/// Counts the rows without storing them, so that the size limit can be checked before allocating.
/// Short rows are padded with holes, so a small file can describe a huge matrix.
fn count_rows(structure: &TableStructure, body: &TableBody) -> usize {
    let (mut rows, mut row) =
        (structure.text.rows_from(structure.rows[body.first_row].line), TableRow::default());
    std::iter::from_fn(|| rows.read(&mut row).then_some(())).count()
}

fn check_size(text: &TableText, columns: usize, rows: usize) -> Result<(), Diagnostic> {
    if columns < 2 || rows < 2 {
        let message =
            format!("a surface needs 2 by 2 heights or more, but has {columns} by {rows}");
        return Err(text.error(message, "if the rows are split wrongly, give the `delimiter`"));
    }
    let triangles = 2 * (columns as u64 - 1) * (rows as u64 - 1);
    let checked = limits::TRIANGLES.check(triangles);
    checked.map_err(|error| text.error(error.message(), "thin out the data"))
}

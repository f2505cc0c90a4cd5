//! Reads a grid of heights from rows of x, y and z.

use super::grid::{HeightGrid, check_size};
use super::numbers::NumberReader;
use super::structure::{TableBody, TableStructure};
use super::text::TableText;
use crate::base::error::Diagnostic;

/// A table with three columns and more rows than this is read as a matrix only if the scene says
/// so.
const MAX_NARROW_MATRIX_ROWS: usize = 12;

/// Coordinates that differ by less than this fraction of the largest one are treated as equal,
/// since the difference is rounding error.
const COORDINATE_TOLERANCE: f64 = 1e-14;

/// Detects and reads rows of x, y and z in a table of `count` rows whose header does not name them.
/// Returns `None` if the table should be read as a matrix.
pub fn detect(
    structure: &TableStructure,
    body: &TableBody,
    columns: &[usize],
    count: usize,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Option<HeightGrid>, Diagnostic> {
    let may_be_xyz = structure.text.options.header != Some(false);
    if columns.len() < 3 || columns.len() > 3 && !(may_be_xyz && count > columns.len()) {
        return Ok(None);
    }
    let (rows, warning) = match read_rows(structure, body, &columns[..3]) {
        // A bad cell is an error in a matrix too, and will be reported there. But an ambiguous
        // decimal mark may be resolved by the further columns.
        Err(_) if columns.len() > 3 => return Ok(None),
        rows => rows?,
    };
    let holes = rows.iter().filter(|(.., height)| height.is_nan()).count();
    // The first two columns of a matrix will not by chance list most points of a grid, each once.
    let forms_grid = |HeightGrid { z, .. }: &HeightGrid| {
        let listed = holes + z.iter().filter(|height| !height.is_nan()).count();
        let is_complete = columns.len() == 3 && listed == z.len();
        is_complete || listed == count && count >= 5 && 4 * listed >= 3 * z.len()
    };
    let (message, help) = match arrange_on_grid(structure.text, rows) {
        Ok(heights) if forms_grid(&heights) && columns.len() == 3 => {
            warnings.extend(warning);
            return Ok(Some(heights));
        }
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

/// Reads rows of x, y and z from `columns`. The rows may come in any order, and a grid point that
/// has no row is a hole.
pub fn read(
    structure: &TableStructure,
    body: &TableBody,
    columns: &[usize],
    warnings: &mut Vec<Diagnostic>,
) -> Result<HeightGrid, Diagnostic> {
    let (rows, warning) = read_rows(structure, body, columns)?;
    warnings.extend(warning);
    arrange_on_grid(structure.text, rows)
}

/// A row's source line, its x and y, and its height.
type XyzRow<'a> = (&'a str, [f64; 2], f64);

fn read_rows<'a>(
    structure: &'a TableStructure<'a>,
    body: &'a TableBody<'a>,
    columns: &'a [usize],
) -> Result<(Vec<XyzRow<'a>>, Option<Diagnostic>), Diagnostic> {
    let mut rows = Vec::new();
    let summary =
        NumberReader::new(structure, body, columns, body.first_row)?.for_each(|row, values| {
            // Adding zero turns -0 into 0.
            rows.push((row.line, [values[0] + 0.0, values[1] + 0.0], values[2]));
        })?;
    rows.retain(|(_, position, _)| !position.iter().any(|coordinate| coordinate.is_nan()));
    Ok((rows, summary.warning))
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

//! Grids of heights: rows written in place, or a table in a file.

use std::sync::Arc;

use super::value_reader::{ResolveResult, ValueReader};
use crate::import::{Files, HeightGrid};
use crate::language::syntax::NodeValue;

impl ValueReader<'_> {
    pub fn heights(self) -> ResolveResult<Arc<HeightGrid>> {
        match self.node.value() {
            NodeValue::List(_) => self.inline_heights().map(Arc::new),
            NodeValue::Table(_) => {
                let grid = self.read_data_file(Files::heights)?.data.clone();
                self.check_magnitudes([&grid.x, &grid.y, &grid.z].into_iter().flatten().copied())?;
                Ok(grid)
            }
            _ => {
                let example = r#"[[0, 1], [1, 3]], or { file = "heights.csv" }"#;
                Err(self.node.mismatch("rows of heights", example))
            }
        }
    }

    fn inline_heights(self) -> ResolveResult<HeightGrid> {
        let rows = self.items()?;
        let row_count = rows.len();
        let columns = rows.clone().next().map_or(Ok(0), |row| row.items().map(|it| it.len()))?;
        if row_count < 2 || columns < 2 {
            let message = "a surface needs at least two rows of two heights";
            return Err(self.node.error(message, "write rows as in [[0, 1], [1, 3]]"));
        }
        let mut z = Vec::new();
        for row in rows {
            let cells = row.items()?;
            if cells.len() != columns {
                let message =
                    format!("this row has {} heights, but the first has {columns}", cells.len());
                return Err(row.node.error(message, "fill it up with nan, or null in JSON"));
            }
            for cell in cells {
                z.push(cell.height()?);
            }
        }
        let [x, y] = [columns, row_count].map(|count| (0..count).map(|i| i as f64).collect());
        Ok(HeightGrid { x, y, z, has_coordinates: false })
    }

    /// A number, or NaN for a hole in the surface.
    fn height(self) -> ResolveResult<f64> {
        match self.node.value() {
            NodeValue::Null => Ok(f64::NAN),
            NodeValue::Number(number) if number.is_nan() => Ok(f64::NAN),
            _ => self.number(),
        }
    }
}

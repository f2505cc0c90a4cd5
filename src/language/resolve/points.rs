//! Lists of points: written out, named by a variable, or read from a table.

use std::str::FromStr;
use std::sync::Arc;

use glam::DVec3;

use super::context::VariableValue;
use super::value_reader::{ResolveResult, ValueReader};
use crate::base::error::Diagnostic;
use crate::import::{Column, ColumnSelection, Files, HeightGrid, TableData, TableOptions};
use crate::language::schema::objects::TABLE;
use crate::language::syntax::NodeValue as Raw;

impl ValueReader<'_> {
    /// Points, of which those from empty cells of a table are not finite.
    pub fn points_with_breaks(self) -> ResolveResult<Arc<[DVec3]>> {
        let mismatch = || {
            self.node.mismatch("a list of points", r#"[[0, 0], [1, 2]], or { file = "data.csv" }"#)
        };
        match self.node.value() {
            Raw::List(_) => self.list(Self::point).map(Arc::from),
            Raw::Table(_) => {
                let points = self.read_table(Files::points)?;
                self.check_magnitudes(points.iter().flat_map(DVec3::to_array))?;
                Ok(points)
            }
            Raw::Text(name) => match self
                .env
                .variable_value(name.trim())
                .transpose()
                .map_err(|e| self.node.locate(e))?
            {
                Some(VariableValue::Points(points)) => Ok(points),
                _ => Err(mismatch()),
            },
            _ => Err(mismatch()),
        }
    }

    pub fn points(self) -> ResolveResult<Vec<DVec3>> {
        if self.node.is_list() {
            return self.list(Self::point);
        }
        let points = self.points_with_breaks()?;
        match points.iter().position(|point| !point.is_finite()) {
            Some(index) => Err(self.node.error(
                format!("row {} of this table's data has an empty or NaN cell", index + 1),
                "fill it in or remove the row: only `line` and `points` can have gaps",
            )),
            None => Ok(points.to_vec()),
        }
    }

    pub fn heights(self) -> ResolveResult<Arc<HeightGrid>> {
        let heights = self.read_table(Files::heights)?;
        self.check_magnitudes([&heights.x, &heights.y, &heights.z].into_iter().flatten().copied())?;
        Ok(heights)
    }

    /// Takes something from the table that this describes.
    fn read_table<T: ?Sized>(
        self,
        extract_from: impl FnOnce(&Files, ColumnSelection) -> ResolveResult<Arc<TableData<T>>>,
    ) -> ResolveResult<Arc<T>> {
        let table = self.table(TABLE)?;
        let options = TableOptions {
            delimiter: table.read("delimiter", ValueReader::parsed)?,
            decimal: table.read("decimal", ValueReader::parsed)?,
            encoding: table.read("encoding", ValueReader::parsed)?,
            header: table.read("header", ValueReader::flag)?,
            comments: table.read("comments", ValueReader::flag)?,
            skip: table.read_or("skip", |lines| lines.count(0), 0)?,
        };
        let columns =
            table.read_or("columns", |columns| columns.list(ValueReader::column), Vec::new())?;
        let file = table.required("file")?;
        let (files, path) = (self.env.context.files, file.path()?);
        files.table(&path, options).map_err(|error| file.node.locate(error))?;
        let extract = extract_from(files, ColumnSelection { path, options, columns })
            .map_err(|error| table.locate_at_key(&["columns", "file"], error))?;
        extract.warnings.iter().for_each(|warning| self.env.context.warnings.add(warning.clone()));
        Ok(extract.data.clone())
    }

    /// Holds the numbers that this file gave to the same limit as those of a scene.
    pub fn check_magnitudes(self, numbers: impl Iterator<Item = f64>) -> ResolveResult<()> {
        self.check_magnitude(numbers.map(f64::abs).fold(0.0, f64::max)).map(drop)
    }

    fn parsed<T: FromStr<Err = Diagnostic>>(self) -> ResolveResult<T> {
        self.text()?.parse().map_err(|error| self.node.locate(error))
    }

    fn column(self) -> ResolveResult<Column> {
        match self.node.as_text() {
            Some(_) => Ok(Column::Name(self.interpolated()?.into_owned())),
            None => self.count(1).map(Column::Number),
        }
    }
}

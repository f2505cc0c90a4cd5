//! Lists of points: written out, named by a variable, or read from a table.

use std::str::FromStr;
use std::sync::Arc;

use glam::DVec3;

use super::context::Definition;
use super::field::{Field, Reading};
use crate::document::Value as Raw;
use crate::error::Diagnostic;
use crate::format::objects::TABLE;
use crate::input::{Column, Extract, Files, Heights, Selection, TableOptions};

impl Field<'_> {
    /// Points, of which those from empty cells of a table are not finite.
    pub fn points_with_breaks(self) -> Reading<Arc<[DVec3]>> {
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
                .definition(name.trim())
                .transpose()
                .map_err(|e| self.node.locate(e))?
            {
                Some(Definition::Points(points)) => Ok(points),
                _ => Err(mismatch()),
            },
            _ => Err(mismatch()),
        }
    }

    pub fn points(self) -> Reading<Vec<DVec3>> {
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

    pub fn heights(self) -> Reading<Arc<Heights>> {
        let heights = self.read_table(Files::heights)?;
        self.check_magnitudes([&heights.x, &heights.y, &heights.z].into_iter().flatten().copied())?;
        Ok(heights)
    }

    /// Takes something from the table that this describes.
    fn read_table<T: ?Sized>(
        self,
        take: impl FnOnce(&Files, Selection) -> Reading<Arc<Extract<T>>>,
    ) -> Reading<Arc<T>> {
        let fields = self.table(TABLE)?;
        let options = TableOptions {
            delimiter: fields.read("delimiter", Field::parsed)?,
            decimal: fields.read("decimal", Field::parsed)?,
            encoding: fields.read("encoding", Field::parsed)?,
            header: fields.read("header", Field::flag)?,
            comments: fields.read("comments", Field::flag)?,
            skip: fields.or("skip", |lines| lines.count(0), 0)?,
        };
        let columns = fields.or("columns", |columns| columns.list(Field::column), Vec::new())?;
        let file = fields.need("file")?;
        let (files, path) = (self.env.context.files, file.path()?);
        files.table(&path, options).map_err(|error| file.node.locate(error))?;
        let extract = take(files, Selection { path, options, columns })
            .map_err(|error| fields.blame(&["columns", "file"], error))?;
        extract.doubts.iter().for_each(|doubt| self.env.context.warnings.add(doubt.clone()));
        Ok(extract.data.clone())
    }

    /// Holds the numbers that this file gave to the same limit as those of a scene.
    pub fn check_magnitudes(self, numbers: impl Iterator<Item = f64>) -> Reading<()> {
        self.tame(numbers.map(f64::abs).fold(0.0, f64::max)).map(drop)
    }

    fn parsed<T: FromStr<Err = Diagnostic>>(self) -> Reading<T> {
        self.text()?.parse().map_err(|error| self.node.locate(error))
    }

    fn column(self) -> Reading<Column> {
        match self.node.as_text() {
            Some(_) => Ok(Column::Name(self.interpolated()?.into_owned())),
            None => self.count(1).map(Column::Number),
        }
    }
}

//! `{ file = "data.csv", ... }`: a table in a text file, with the options for reading it.

use std::str::FromStr;
use std::sync::Arc;

use super::value_reader::{ResolveResult, ValueReader};
use crate::base::error::Diagnostic;
use crate::import::{Column, ColumnSelection, Files, TableData, TableOptions};
use crate::language::schema::KeySet;
use crate::language::schema::subtables::DataFile;

impl ValueReader<'_> {
    /// Reads the file that this describes. `extract` turns its columns into points or heights.
    pub fn read_data_file<T: ?Sized>(
        self,
        extract: impl FnOnce(&Files, ColumnSelection) -> ResolveResult<Arc<TableData<T>>>,
    ) -> ResolveResult<Arc<TableData<T>>> {
        let (table, keys) = (self.table::<DataFile>()?, DataFile::KEYS);
        let options = TableOptions {
            delimiter: table.read(keys.delimiter, ValueReader::parsed)?,
            decimal: table.read(keys.decimal, ValueReader::parsed)?,
            encoding: table.read(keys.encoding, ValueReader::parsed)?,
            header: table.read(keys.header, ValueReader::flag)?,
            comments: table.read(keys.comments, ValueReader::flag)?,
            row_names: table.read(keys.row_names, ValueReader::flag)?,
            skip_blank_rows: table.read(keys.skip_blank_rows, ValueReader::flag)?,
            skip: table.read_or(keys.skip, |lines| lines.count(0), 0)?,
        };
        let columns = table.read_or(keys.columns, |it| it.list(ValueReader::column), Vec::new())?;
        let file = table.required(keys.file)?;
        let (context, path) = (self.env.context, file.path()?);
        // Opening the file separately makes its errors point at `file` and not at `columns`.
        context.files.table(&path, options).map_err(|error| file.node.locate(error))?;
        let extracted = extract(context.files, ColumnSelection { path, options, columns })
            .map_err(|error| table.locate_at_key(&[keys.columns, keys.file], error))?;
        extracted.warnings.iter().for_each(|warning| context.warnings.add(warning.clone()));
        Ok(extracted)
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

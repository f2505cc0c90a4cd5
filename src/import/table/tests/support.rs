//! Reads tables from text, with options written briefly.

use std::path::Path;

use glam::DVec3;

use crate::base::error::Diagnostic;
use crate::import::table::{Column, DataTable, HeightGrid, TableOptions};

/// `request` is a list, separated by `|`, of column names, column numbers and `key=value` options.
pub fn open(
    bytes: impl AsRef<[u8]>,
    request: &str,
) -> Result<(DataTable, Vec<Column>), Diagnostic> {
    let (mut options, mut columns) = (TableOptions::default(), Vec::new());
    for part in request.split_terminator('|') {
        match part.split_once('=') {
            Some(("delimiter", value)) => options.delimiter = Some(value.parse()?),
            Some(("decimal", value)) => options.decimal = Some(value.parse()?),
            Some(("encoding", value)) => options.encoding = Some(value.parse()?),
            Some(("comments", value)) => options.comments = value.parse().ok(),
            Some(("row_names", value)) => options.row_names = value.parse().ok(),
            Some(("skip_blank_rows", value)) => options.skip_blank_rows = value.parse().ok(),
            Some(("skip", value)) => options.skip = value.parse().unwrap(),
            Some((_, value)) => options.header = value.parse().ok(),
            None => columns
                .push(part.parse().map_or_else(|_| Column::Name(part.into()), Column::Number)),
        }
    }
    Ok((DataTable::parse(Path::new("t.csv"), bytes.as_ref().to_vec(), options)?, columns))
}

pub fn points(bytes: impl AsRef<[u8]>, request: &str) -> Result<Vec<DVec3>, Diagnostic> {
    open(bytes, request)
        .and_then(|(table, columns)| table.points(&columns))
        .map(|it| it.data.to_vec())
}

pub fn heights(bytes: impl AsRef<[u8]>, request: &str) -> Result<HeightGrid, Diagnostic> {
    open(bytes, request)
        .and_then(|(table, columns)| table.heights(&columns))
        .map(|it| (*it.data).clone())
}

/// The warnings from reading a table as points, or as heights if that fails.
pub fn warnings(text: &str, request: &str) -> String {
    let (table, columns) = open(text, request).unwrap();
    let warnings = table.points(&columns).map(|points| points.warnings);
    let warnings = warnings.unwrap_or_else(|_| table.heights(&columns).unwrap().warnings);
    warnings.iter().map(ToString::to_string).collect()
}

#[track_caller]
pub fn assert_points(bytes: impl AsRef<[u8]>, request: &str, expected: &[[f64; 2]]) {
    let shown = format!("{} as {request:?}", bytes.as_ref().escape_ascii());
    let found = points(bytes, request).unwrap_or_else(|error| panic!("{shown}\n{error}"));
    let expected: Vec<_> = expected.iter().map(|&[x, y]| DVec3::new(x, y, 0.0)).collect();
    assert_eq!(found, expected, "{shown}");
}

//! Reads tables of numbers (CSV, TSV and similar) as spreadsheets, instruments and people save
//! them.
//!
//! A table is kept as text. The delimiter and the start of the data are detected from its first
//! rows, and only the requested columns are parsed, so the other columns may hold anything. When
//! the file is ambiguous the reader does not guess silently: an error or a warning names the scene
//! key that resolves the ambiguity.

mod border;
mod cell;
mod columns;
mod delimiter;
mod grid;
mod labels;
mod margins;
mod matrix;
mod numbers;
mod numeric_columns;
mod options;
mod points;
mod reader;
mod rows;
mod structure;
#[cfg(test)]
mod tests;
mod text;
mod warnings;
mod xyz;

pub use grid::HeightGrid;
pub use options::{Column, TableOptions};
pub use reader::{DataTable, TableData};

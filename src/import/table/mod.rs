//! Reads tables of numbers (CSV, TSV and similar) as spreadsheets, instruments and people save
//! them.
//!
//! A table is kept as text. The delimiter and the start of the data are detected from its first
//! rows, and only the requested columns are parsed, so the other columns may hold anything. When
//! the file is ambiguous the reader does not guess: the error names the scene key that resolves the
//! ambiguity.

mod cell;
mod columns;
mod delimiter;
mod heights;
mod numbers;
mod options;
mod reader;
mod rows;
mod structure;
#[cfg(test)]
mod tests;
mod text;
mod warnings;

pub use heights::HeightGrid;
pub use options::{Column, TableOptions};
pub use reader::{DataTable, TableData};

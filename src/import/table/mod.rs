//! Tables of numbers, as spreadsheets, instruments and people save them.
//!
//! A table stays text. Its first rows show the delimiter and where the numbers start, and only
//! the columns that are asked for are ever parsed, so the others may hold anything. What the file
//! does not settle is never guessed: the error names the key that does.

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

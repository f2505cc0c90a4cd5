//! Everything that a scene reads from disk: its own text, models, Bezier patches and tables.
//!
//! These files come from other programs and other people, so the readers take the forms that are
//! met in practice and trust no count or index. [`Files`] is the one door to them all.

mod access;
mod encoding;
mod files;
mod model;
mod patches;
mod sniff;
mod table;
#[cfg(test)]
pub mod testing;
mod tokenizer;

pub use encoding::decode_strictly;
pub use files::{ColumnSelection, Files};
pub use model::{Model, ModelFormat, UpAxis, reject_unsupported_format};
pub use table::{Column, HeightGrid, TableData, TableOptions};

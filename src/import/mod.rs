//! Everything that a scene reads from files: its own text, models, Bezier patches and tables.
//!
//! These files come from other programs and other people, so the readers accept the variants that
//! occur in practice and trust no count or index. All reads go through [`Files`], which gets the
//! bytes from a [`Resolver`].

mod access;
mod encoding;
mod files;
mod model;
mod patches;
mod resolver;
mod sniff;
mod table;
#[cfg(test)]
pub mod testing;
mod tokenizer;

pub use encoding::decode_strictly;
pub use files::{ColumnSelection, Files};
pub use model::{Model, ModelFormat, UpAxis, reject_unsupported_format};
pub use resolver::{DiskResolver, MemoryResolver, Resolver, SharedResolver};
pub use table::{Column, HeightGrid, TableData, TableOptions};

//! Stanford PLY, in ASCII or in binary of either byte order.
//!
//! The header describes each record, so one reader serves all three encodings. Only the source of
//! its values differs.

mod header;
mod reader;
#[cfg(test)]
mod tests;
mod values;

pub use reader::parse;

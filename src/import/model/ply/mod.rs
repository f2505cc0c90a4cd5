//! Stanford PLY, as text or in either byte order.
//!
//! The header describes each record, so one reader serves all three forms, and only the source
//! of its values differs.

mod header;
mod reader;
#[cfg(test)]
mod tests;
mod values;

pub use reader::parse;

//! STL: loose triangles, as text or in binary.
//!
//! A binary header may start with `solid`, just as the text does, so the two are told apart by
//! the file's length and by bytes that no text holds. Stored normals are often wrong, and unused.

mod binary;
mod reader;
#[cfg(test)]
mod tests;

pub use binary::{HEADER_BYTES, has_exact_length, read_binary};
pub use reader::parse;

//! STL: unconnected triangles, in ASCII or binary.
//!
//! A binary header may start with `solid`, as an ASCII file does, so the two are distinguished by
//! the file's length and by control characters. Stored normals are often wrong, and are ignored.

mod binary;
mod colors;
mod reader;
#[cfg(test)]
mod tests;

pub use binary::{HEADER_BYTES, has_exact_length, read_binary};
pub use reader::parse;

//! Models from other programs: OBJ, STL, PLY and glTF.
//!
//! The first three are read by our own code. The crates for them fail on files that people have
//! (continued lines, UTF-16, stray header lines), give no line numbers, reserve whatever a header
//! claims, and are too slow for a million triangles.

mod content;
mod format;
mod load;

pub use content::{Model, Up};
pub use format::ModelFormat;
pub use load::{load, parse};

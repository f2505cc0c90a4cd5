//! Models from other programs: OBJ, STL, PLY and glTF.
//!
//! The first three are read by our own code. The crates for them fail on files that people have
//! (continued lines, UTF-16, stray header lines), give no line numbers, reserve whatever a header
//! claims, and are too slow for a million triangles.

mod builder;
mod content;
mod format;
mod gltf;
mod load;
mod obj;
mod ply;
mod scalar;
mod side_files;
mod stl;
#[cfg(test)]
mod testing;

pub use content::{Model, UpAxis};
pub use format::{ModelFormat, reject_unsupported_format};
pub use load::{load, parse};

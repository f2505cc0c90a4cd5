//! Readers of 3D model files: OBJ, STL, PLY and glTF.
//!
//! The first three have parsers of our own. The existing crates reject files that occur in practice
//! (continued lines, UTF-16, stray header lines), report no line numbers, allocate whatever a
//! header declares, and are too slow for a million triangles.

mod builder;
mod color_scale;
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

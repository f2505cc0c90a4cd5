//! Wavefront OBJ, and the colours in its MTL files.
//!
//! Unknown statements are skipped, because every exporter adds its own. Stored normals are skipped
//! too: they are computed from the welded faces, as for any other mesh.

mod materials;
mod reader;
mod statement;
#[cfg(test)]
mod tests;

pub use reader::parse;

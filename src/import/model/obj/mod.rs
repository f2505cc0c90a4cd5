//! Wavefront OBJ, and the colours in its MTL files.
//!
//! Every exporter adds statements of its own, so those that draw nothing are passed over. Normals
//! are among them: shading is worked out from the welded faces, as for any other mesh.

mod materials;
mod reader;
mod statement;
#[cfg(test)]
mod tests;

pub use reader::parse;

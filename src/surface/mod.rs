//! Solids, patches and meshes.

mod mesh;

pub use mesh::Mesh;

//! Indexed triangle meshes: their normals, their edges and silhouettes, and welding.

mod buckets;
pub mod chain;
pub mod edges;
mod normals;
mod seams;
mod silhouette;
mod tessellation;
mod triangle_mesh;
mod weld;

pub use chain::EdgeChain;
pub use edges::{CREASE_ANGLE, EdgeSelection};
pub use normals::{CHUNK, Normals};
pub use tessellation::Tessellation;
pub use triangle_mesh::{Mesh, has_distinct_corners};
pub use weld::{ExactWelder, weld, weld_seams};

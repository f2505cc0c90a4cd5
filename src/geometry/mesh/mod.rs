//! Indexed triangle meshes with attributes: welding, clipping, normals, edges and silhouettes.
//!
//! Corner k of triangle t has the number 3t + k. A *side* belongs to one triangle, and has the
//! number of the corner at which it starts. An *edge* is a pair of vertices, and has a side in each
//! triangle that meets there.

mod adjacency;
mod attribute;
mod baked_normals;
mod buckets;
mod chain;
mod chain_order;
mod clip;
mod corners;
mod creases;
mod culling;
mod disjoint_sets;
mod edges;
mod facets;
mod measure;
mod normals;
mod orientation;
mod origins;
mod parts;
mod pieces;
mod planar_faces;
mod polygon;
mod region;
mod ridges;
mod shells;
mod silhouette;
mod t_junctions;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod transform;
mod triangle_mesh;
mod weld;

pub(super) use attribute::Creases;
pub use attribute::PerFace;
pub use chain::EdgeChain;
pub(super) use chain::join_segments;
pub(super) use chain_order::order_chains;
pub use clip::clip_mesh;
pub use creases::{CREASE_ANGLE, CreaseAngles};
pub(super) use edges::find_edges;
pub use edges::{EdgeSelection, PartEdges};
pub use measure::{Measures, MeshIntegrals};
pub(super) use pieces::{MeshPieces, Piece};
pub(super) use region::triangulate_loops;
pub(super) use shells::Shells;
pub use triangle_mesh::{Mesh, Normals, Sidedness, has_distinct_corners};
pub(super) use weld::ToleranceWelder;
pub use weld::{ExactWelder, weld, weld_seams};

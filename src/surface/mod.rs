//! Solids, patches and meshes, as mathematics that knows nothing of files or pixels.
//!
//! Every curved surface is an atlas of smooth sheets, each a map from a rectangle of parameters.
//! One tessellator therefore serves them all: it halves the cells that can be seen until they are
//! flat on the page. Neighbouring cells share their sides, also between sheets, so no crack can
//! open. Creases and borders are then read off the triangles and their normals, as for a model.

mod atlas;
mod buckets;
mod chain;
mod edges;
mod error;
mod flatness;
mod framing;
mod geodesic;
mod grid;
mod holes;
mod isolines;
mod lattice;
mod mesh;
mod normals;
mod patch;
mod profile;
mod refine;
mod shape;
mod sheet;
mod silhouette;
mod skin;
mod solids;
mod stitch;
mod sweep;
#[cfg(test)]
mod tests;
mod tube;
mod weld;

pub use chain::Chain;
pub use edges::{CREASE_ANGLE, Edges};
pub use error::{Argument, SurfaceError};
pub use mesh::{Mesh, is_proper};
pub use normals::Normals;
pub use patch::Patch;
pub use shape::Surface;
pub use skin::Skin;

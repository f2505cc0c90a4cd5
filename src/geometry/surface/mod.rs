//! Solids, patches and meshes, as mathematics that knows nothing of files or pixels.
//!
//! Every curved surface is an atlas of smooth sheets, each a map from a rectangle of parameters.
//! One tessellator therefore serves them all: it halves the cells that can be seen until they are
//! flat on the page. Neighbouring cells share their sides, also between sheets, so no crack can
//! open. Creases and borders are then read off the triangles and their normals, as for a model.

mod error;
mod extent;
mod flatness;
mod grid;
mod holes;
mod icosphere;
mod isolines;
mod lattice;
mod parametric_patch;
mod patch_set;
mod profile;
mod refine;
mod shape;
mod solids;
mod spline_patch;
mod stitch;
mod sweep;
#[cfg(test)]
mod tests;
mod tolerance_welder;
mod tube;

pub use error::{SurfaceArgument, SurfaceError};
pub use shape::Surface;
pub use spline_patch::SplinePatch;

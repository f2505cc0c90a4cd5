//! Solids, formulas, spline patches and swept surfaces, and their adaptive tessellation.
//!
//! Every curved surface is a set of smooth patches, each a map from a rectangle of (u, v) into
//! space, so one tessellator serves them all. It has three steps:
//!
//! `lattice` cuts the patches into cells that share their sides, also between patches, so that no
//! crack can open. `refine` halves each visible cell until it is flat on the page. `stitch` turns
//! the cells into a mesh with normals. Creases and borders are then found from that mesh, as for a
//! model.

mod error;
mod extent;
mod fixed_mesh;
mod flatness;
mod grid;
mod holes;
mod icosphere;
mod isolines;
mod lattice;
mod parametric_patch;
mod patch_set;
mod profile;
mod profile_corners;
mod refine;
mod shape;
mod solids;
mod spline_patch;
mod stitch;
mod sweep;
#[cfg(test)]
mod tests;
mod tube;

pub use error::{SurfaceArgument, SurfaceError};
pub use shape::Surface;
pub use spline_patch::SplinePatch;

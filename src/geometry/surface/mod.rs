//! Solids, formulas, spline patches and swept surfaces, and their adaptive tessellation.
//!
//! Every curved surface is a set of smooth patches, each a map from a rectangle of (u, v) into
//! space, so one tessellator serves them all. It has three steps:
//!
//! `lattice` cuts the patches into cells that share their sides, also between patches, so that no
//! crack can open. `refine` halves each visible cell until it is flat on the page. `stitch` turns
//! the cells into a mesh with normals. Creases and borders are then found from that mesh, as for a
//! model.
//!
//! A user's formula need not be smooth. `formula` finds its narrow peaks, jumps and poles,
//! `formula_cell` refines around them, and `trim` cuts the triangles apart where it breaks.

mod clip_volume;
mod constructors;
mod derived;
mod edges;
mod end_cap;
mod error;
mod extent;
mod fixed_mesh;
mod flatness;
mod formula;
mod formula_cell;
mod grid;
mod holes;
mod icosphere;
mod isolines;
mod lattice;
mod parametric_patch;
mod patch_set;
mod polyhedra;
mod profile;
mod profile_corners;
mod refine;
mod shape;
mod side;
mod sizing;
mod solids;
mod spline_patch;
mod stitch;
mod sweep;
#[cfg(test)]
mod tests;
mod trim;
mod tube;

pub use clip_volume::ClipVolume;
pub use derived::DerivedSurface;
pub use error::{SurfaceArgument, SurfaceError};
pub use extent::extreme_points;
pub use formula::SurfaceFormula;
pub use isolines::Isolines;
pub use parametric_patch::ParametricPatch;
pub use patch_set::{Shortfall, Tessellation};
pub use polyhedra::PlatonicSolid;
pub use shape::Surface;
pub use spline_patch::SplinePatch;

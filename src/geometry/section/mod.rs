//! What is left of a surface that a plane or a formula clips.
//!
//! The surface is tessellated for the view, and its mesh is then cut. `plane` cuts along a plane,
//! and closes each of the `solids` with a `cap`. `formula` subdivides the triangles along a curved
//! rim until `rim_accuracy` finds it straight across each, and leaves the surface open.

mod cap;
mod crossings;
mod extent;
mod formula;
mod plane;
mod poles;
mod polygons;
mod rim_accuracy;
mod solids;
mod surface;
#[cfg(test)]
pub mod tests;

pub(super) use extent::{Extent, Sides, select_sides};
pub(super) use polygons::{join_loops, unpaired_sides};
pub use surface::{Section, classify_surface};

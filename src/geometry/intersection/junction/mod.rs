//! Junctions: the lines of a drawing on which two solids meet.
//!
//! They are found for each view, from the meshes that it draws. A line is left out where it would
//! repeat another, and where the solids only touch or coincide, since their meshes then cross at
//! random.

mod meshes;
mod search;
mod segments;
mod solid;
mod spheres;
mod true_curves;
mod view;

pub use search::{Junction, find_junctions};
pub use solid::JunctionSolid;

//! The image of a surface under a projective map.
//!
//! The source is tessellated for the view through the map, so the tolerance holds on the page.
//! `map` then carries the mesh over. If the matrix is singular, `flatten` merges the layers of the
//! image into one face, as for a shadow.

mod flatten;
mod map;
mod surface;
#[cfg(test)]
mod tests;

pub use surface::{Flattening, ProjectiveImage};

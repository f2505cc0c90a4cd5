//! Distances between two sets of triangles, segments and points.
//!
//! The distance to a simplex is a convex function, so over a convex polygon it is greatest at a
//! vertex. That bounds the distance from a whole polygon to a set. Where the bound is too loose, the
//! polygon is cut, if possible just where another simplex becomes the nearest.
//!
//! Tolerances here are absolute, so the sets should be near the origin and about one unit across.

mod flat_faces;
mod hausdorff;
mod partition;
mod piece;
mod set;
mod simplex;
#[cfg(test)]
mod tests;

pub use hausdorff::{Accuracy, NOISE, hausdorff};
pub use partition::{Partition, partition};
pub use set::SimplexSet;
pub use simplex::Simplex;

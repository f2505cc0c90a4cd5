//! A bounding volume hierarchy (BVH), and ray casting through it.
//!
//! The hierarchy knows its primitives only by index and bounding box, so the same type holds the
//! triangles of a mesh and the solids of a scene.

mod build;
mod nearest;
mod overlap;
mod ray;
#[cfg(test)]
mod tests;
mod tree;

pub use ray::Ray;
pub use tree::Bvh;

//! The world-space stage: solids as meshes in one coordinate system, independent of any camera.
//!
//! Questions about solids in space are answered here: their areas and volumes, and where a ray
//! meets them. Everything is built on first use, so a scene that asks none of them pays nothing.

mod index;
mod measure;
mod solid;
#[cfg(test)]
mod tests;

pub use index::World;
pub use solid::WorldSolid;

//! Hidden-surface removal for formats that have no depth buffer.
//!
//! The painter's algorithm cannot draw faces that intersect or overlap cyclically. Instead, [`bsp`]
//! partitions the page into cells that each show one colour, so that painting order does not matter
//! and no hidden face is written. Meshes whose colour varies within a triangle are rasterized by
//! [`raster_fallback`], and embedded as an image over those cells.

mod bsp;
mod compose;
mod face;
mod line;
mod raster_fallback;
#[cfg(test)]
mod tests;

pub use compose::lower;

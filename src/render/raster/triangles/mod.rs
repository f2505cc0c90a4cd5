//! The tiled triangle rasterizer, with 8× MSAA and deferred shading.
//!
//! `binning` assigns triangles to tiles, and `painter` takes each tile through these steps:
//!
//! 1. `rasterize` finds the samples that each triangle covers.
//! 2. `depth_buffer` keeps the nearest opaque triangle at each sample, and `a_buffer` keeps the
//!    translucent fragments in front of it.
//! 3. The samples are resolved to weights: the fraction of each pixel's colour that each triangle
//!    contributes.
//! 4. `shade` shades each visible triangle once per pixel, and sums the weighted colours.
//!
//! Translucency changes only the weights, so it is order-independent, and stays correct where
//! surfaces intersect.
//!
//! Depth is measured in pixels and increases toward the eye.

mod a_buffer;
mod binning;
mod depth_buffer;
mod painter;
mod rasterize;
mod shade;
#[cfg(test)]
mod tests;
mod tile;
mod triangle_x8;

pub use binning::BinnedTriangles;
pub use painter::TrianglePainter;

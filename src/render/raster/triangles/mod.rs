//! Triangles that hide one another by depth.
//!
//! A band is painted one tile at a time. First the tile's triangles are only covered, eight samples
//! to a pixel, to learn what share of each pixel's light comes from which triangle. Then each one
//! that has a share is shaded, once for each of its pixels. Translucency only changes the shares,
//! so it needs no order of painting, and it stays right where surfaces pass through each other.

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

pub use binning::BinnedSurfaces;
pub use painter::SurfacePainter;

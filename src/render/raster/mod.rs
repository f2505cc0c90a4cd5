//! The rasterizer: converts a display list to pixels.
//!
//! The page is divided into horizontal bands of a fixed height. The contents of each layer are
//! first binned by band. One thread then paints each band in floating point, from the background
//! up, so working memory is proportional to a band rather than to the page.
//!
//! - `marks` paints 2D strokes, fills and labels by signed-area accumulation.
//! - `triangles` paints meshes with MSAA, a depth buffer and an A-buffer.
//!
//! The output does not depend on the number of threads, since the bands are fixed. Nor does it
//! depend on the processor: SIMD vectors have the same number of lanes at every [`Level`], and use
//! only operations whose rounding IEEE 754 specifies.

mod band;
mod bins;
mod layers;
mod marks;
mod pixel_rect;
mod rasterizer;
mod round_clip;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod triangles;

pub use fearless_simd::Level;
pub use rasterizer::{Rasterizer, to_image};

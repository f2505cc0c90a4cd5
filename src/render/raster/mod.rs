//! From a drawing to pixels.
//!
//! The page is cut into bands of a fixed height. Each layer first sorts its contents into them, and
//! then each band is painted by one thread, from the background up, in floating point. So memory
//! follows the band rather than the page, and the bytes do not depend on the number of threads.
//! Nor do they depend on the processor: vectors have the same lanes at every [`Level`], and use
//! only operations that IEEE 754 rounds one way.

mod band;
mod bins;
mod layers;
mod marks;
mod pixel_rect;
mod rasterizer;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod triangles;

pub use fearless_simd::Level;
pub use rasterizer::{Rasterizer, to_image};

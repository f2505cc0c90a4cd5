//! Surfaces without a depth buffer.
//!
//! Sorting faces cannot draw those that intersect or overlap in a cycle. Instead the page is cut
//! into tiles that each show one colour, so that the order of painting does not matter and nothing
//! hidden is written. Surfaces whose colour varies within a face are an image over those tiles.

mod bsp;
mod compose;
mod face;
mod line;
mod raster_fallback;
#[cfg(test)]
mod tests;

pub use compose::lower;

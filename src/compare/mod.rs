//! Comparing two images.

mod tolerance;

pub use tolerance::{MaxPixels, Region, Tolerance};

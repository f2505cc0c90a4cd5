//! Output files: [`image`] encodes pixels, and [`vector`] writes a display list as SVG or PDF.

pub mod image;
pub mod vector;

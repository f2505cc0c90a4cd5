//! SVG 1.1 output.
//!
//! Styling is inline, never a style sheet, which would leak into an HTML page that inlines the
//! figure. Glyphs are outlines, defined once and reused, because few SVG readers load embedded
//! fonts.
//!
//! librsvg and many other readers parse with libxml2, which limits an attribute and its input
//! buffer to 10 MB each. Larger images and fills are therefore written in parts.

mod split;
mod syntax;
#[cfg(test)]
mod tests;
mod tiles;
mod writer;

pub use writer::write;

//! SVG 1.1 output.
//!
//! Styling is inline, never a style sheet, which would leak into an HTML page that inlines the
//! figure. Glyphs are outlines, defined once and reused, because few SVG readers load embedded
//! fonts.

mod syntax;
mod writer;

pub use writer::write;

//! SVG 1.1, with presentation attributes only: no style sheet to leak into a page that inlines it.
//!
//! Glyphs are outlines, defined once and reused, because few SVG readers load embedded fonts.

mod syntax;
mod writer;

pub use writer::write;

//! Text layout: typesets plain text and TeX maths as glyphs and shapes.
//!
//! A label is typeset once into a [`TextBlock`], in em units with y up, independently of its size
//! and position on the page. The rasterizer flattens the block to polygons, while the vector
//! exporters use its glyphs, so that text stays text.
//!
//! Fonts are either embedded or named by the scene; system fonts are never used. Each font is
//! loaded when a label first needs it.

mod block;
mod embedded;
mod error;
mod font;
mod layout;
mod line;
mod markup;
mod maths;
pub mod numeral;
mod outline;
mod path;
mod shaping;
mod style;
#[cfg(test)]
mod tests;
mod wrap;

pub use block::{Glyph, GlyphRun, TextBlock, TextElement};
pub use font::{Font, FontSynthesis};
pub use layout::{typeset, typeset_plain};
pub use style::{TextAlign, TextStyle, Typeface};
pub use wrap::wrap;

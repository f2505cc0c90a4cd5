//! Labels: plain text and TeX maths, laid out as glyphs and shapes.
//!
//! A label is typeset once, in em units with y up, into a [`Block`] that knows nothing of its
//! size or place on the page. The rasterizer takes polygons from it, and the vector exporters
//! take the glyphs themselves, so that text stays text. Every font is embedded or named by the
//! scene, never found on the system, and is read only when a label first needs it.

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

pub use block::{GlyphRun, TextBlock, TextElement};
pub use font::{Font, FontSynthesis};
pub use layout::{typeset, typeset_plain};
pub use style::{TextAlign, TextStyle, Typeface};

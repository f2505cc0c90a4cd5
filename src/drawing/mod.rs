//! A picture ready to be painted: projected, clipped, and with visibility settled.
//!
//! The rasterizer and the vector exporters all start from a [`Drawing`], which is why they agree.
//! Coordinates are pixels from the bottom-left corner of the page, with y up, so the centre of a
//! pixel is at a half. They are finite, and geometry strays only a stroke's reach or a modest
//! guard band from the page. Only a label may lie anywhere.

mod clip;
mod facet;
mod gamma;
mod lanes;
mod lighting;
mod marks;
mod material;
mod page;
mod pen;
mod sheet;
#[cfg(test)]
mod tests;

pub use clip::clip;
pub use facet::{Facet, Gradient};
pub use lighting::{Light, Lighting, Source};
pub use marks::{Fill, FillRule, Label, Line, Mark, Marks, Pixels, Span, Stroke};
pub use material::{Material, Paint};
pub use page::{Content, Drawing, Layer};
pub use pen::{Cap, Join, Pen};
pub use sheet::{Sheet, Surfaces};

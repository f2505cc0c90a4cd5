//! SVG and PDF output, from the same [`DisplayList`](crate::render::display_list::DisplayList) that
//! the rasterizer paints.
//!
//! Neither format has a depth buffer, or strokes with a cap at only one end. So [`lower`] first
//! converts the display list to a tree of [`VectorItem`](item::VectorItem)s that both formats can
//! express, and [`svg`] and [`pdf`] only serialize that tree. The files contain no dates or random
//! identifiers, so a display list always gives the same bytes.

mod batch;
mod boundary;
mod dash;
mod fit;
mod hash;
mod item;
mod labels;
mod lower;
mod mosaic;
mod path;
pub mod pdf;
mod pixels;
mod strokes;
mod surfaces;
pub mod svg;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;

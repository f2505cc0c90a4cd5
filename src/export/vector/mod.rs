//! SVG and PDF, from the same [`Drawing`](crate::render::display_list::Drawing) as the pixels.
//!
//! Neither format knows depth, or a stroke with a cap at one end only. A drawing is therefore
//! first lowered to a tree of things that both can say, and each exporter only spells that tree
//! out. The files hold no dates and no random names, so a drawing always gives the same bytes.

mod boundary;
mod fit;
mod hash;
mod item;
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

//! The scanline rasterizer for 2D marks: strokes, fills, labels and pixel spans.
//!
//! Marks are painted in order. For each band, a mark goes through these steps:
//!
//! 1. `stroke_segments` and `stroker` dash a stroke and expand it to an outline.
//! 2. `edges` collects the outline as an unordered list of directed edges.
//! 3. `signed_area` accumulates the exact area that the edges enclose in each pixel.
//! 4. `winding_samples` corrects that area where the shape overlaps itself.
//! 5. `fill` turns the result into coverage and blends the colour into the band.
//!
//! The edges are rebuilt for every band from only the pieces that overlap it, so no complete
//! outline is ever stored. Each pixel is blended once per mark, however often the mark crosses
//! itself.

mod accumulation;
mod binning;
mod dash;
mod edges;
mod fill;
mod painter;
mod self_overlap;
mod signed_area;
mod stroke_segments;
mod stroker;
#[cfg(test)]
mod tests;
mod winding_samples;

pub use binning::BinnedMarks;
pub use painter::MarkPainter;

//! Strokes, fills, labels and pixels, painted in order.
//!
//! Every shape becomes a heap of directed edges, made afresh for each band from only the pieces
//! that reach it, so no outline is ever stored. The edges give each pixel its covered area, and the
//! shape is then painted once, however often it passes over itself.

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

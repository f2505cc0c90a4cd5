//! Strokes, fills, labels and pixels, painted in order.
//!
//! Every shape becomes a heap of directed edges, made afresh for each band from only the pieces
//! that reach it, so no outline is ever stored. The edges give each pixel its covered area, and the
//! shape is then painted once, however often it passes over itself.

mod areas;
mod binned;
mod coverage;
mod dash;
mod edges;
mod grid;
mod legs;
mod painter;
mod stroker;
mod tangle;
#[cfg(test)]
mod tests;
mod windings;

pub use binned::BinnedMarks;
pub use painter::MarkPainter;

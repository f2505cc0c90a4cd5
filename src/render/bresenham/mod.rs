//! Integer line, circle and ellipse rasterization for pixel mode.
//!
//! Each routine is the textbook incremental loop, plus a closed form for its state after any number
//! of steps. The loop can therefore start where the shape enters the clip rectangle: clipping never
//! changes which pixels are lit, and the parts outside cost nothing.

mod circle;
mod clip;
mod ellipse;
mod line;
mod symmetry;
#[cfg(test)]
mod tests;
mod thinning;

pub use circle::circle;
pub use clip::{MAX_COORDINATE, PixelClip, PixelCoord};
pub use ellipse::{MAX_SEMI_AXIS, ellipse};
pub use line::BresenhamLine;
pub use symmetry::OutlineRun;
pub use thinning::thin_chain;

//! The integer routines of pixel mode, which know nothing of scenes or drawings.
//!
//! Each is the textbook's loop, with one addition: its state after any number of steps is also
//! known in closed form. A loop can therefore start where the shape enters the clip rectangle, so
//! clipping moves no pixel and what lies outside costs nothing.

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

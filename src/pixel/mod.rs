//! The integer routines of pixel mode, which know nothing of scenes or drawings.
//!
//! Each is the textbook's loop, with one addition: its state after any number of steps is also
//! known in closed form. A loop can therefore start where the shape enters the clip rectangle, so
//! clipping moves no pixel and what lies outside costs nothing.

mod circle;
mod ellipse;
mod grid;
mod line;
mod outline;
#[cfg(test)]
mod tests;
mod thin;

pub use circle::circle;
pub use ellipse::{LARGEST_SEMI_AXIS, ellipse};
pub use grid::{Clip, FARTHEST, Pixel};
pub use line::Line;
pub use outline::Run;
pub use thin::thin;

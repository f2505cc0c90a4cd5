//! Guides: axes, legends, colour bars, angle marks and dimensions.
//!
//! Their shapes depend on the scale, so they are built after framing, as ordinary objects in CSS
//! pixels. Later stages treat them like any other object.

mod annotation;
mod assemble;
mod box_axes;
mod color_bar;
mod legend;
mod origin_axes;
mod primitives;
mod ticks;

pub use annotation::annotation;
pub use assemble::{Guides, build_guides, guide_bounds, plot_rect};

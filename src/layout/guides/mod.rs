//! What stands round or points at the objects: axes, legends, colour bars, angles and dimensions.
//!
//! Its shape depends on the scale, so it is made last, as ordinary objects in CSS pixels. Nothing
//! downstream knows it from what a user wrote.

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

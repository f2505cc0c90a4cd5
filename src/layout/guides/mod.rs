//! Guides: axes, legends, colour bars, and annotations such as dimensions.
//!
//! Their shapes depend on the scale, so they are built after framing, as ordinary objects in CSS
//! pixels. Later stages treat them like any other object.

mod annotation;
mod assemble;
mod axes_objects;
mod box_axes;
mod color_bar;
mod legend;
mod origin_axes;
mod primitives;
mod text_fit;
mod ticks;

pub use annotation::annotations;
pub use assemble::{Guides, plot_rect};
pub use axes_objects::{AnchoredLabel, AxesObjects, is_fill};
pub use primitives::{label_bounds, objects_bounds, shift_between, text};
pub use text_fit::{TextFaults, TextFit};

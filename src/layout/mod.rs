//! Layout: from a resolved scene to a display list.
//!
//! 1. `framing` gives each panel a cell, and fits its camera to its objects and guides.
//!    `guide_fit` wraps or shrinks their text if it must.
//! 2. `guides` builds axes, legends, colour bars and dimensions as ordinary objects.
//! 3. `compose` divides the objects into passes.
//! 4. `project` turns the objects of a pass into items on the page.
//! 5. `layers` resolves the visibility of those items. A flat pass skips this.
//!
//! Framing and guides work in CSS pixels, so a figure is laid out the same at any dpi.

mod alignment;
mod arrangement;
mod axes_order;
mod builder;
mod clip_box;
mod compose;
mod context;
mod detail;
mod detail_marks;
mod extent;
mod framing;
mod guide_fit;
mod guides;
mod item;
mod layers;
mod limits;
mod marker_shapes;
mod memory;
mod occupancy;
mod panel_captions;
mod panel_grid;
mod panel_titles;
mod pass;
mod planar;
mod plot;
mod project;
mod ranges;
mod shared_scale;
mod trim;
mod zoom;

pub use compose::{Page, build_page};
pub use context::OutputKind;
pub use framing::Framing;

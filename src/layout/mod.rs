//! From a resolved scene to a drawing.
//!
//! A page is laid out in CSS pixels, so that it is the same at any dpi: each panel gets a cell, its
//! camera is fitted to what its objects claim, and `furniture` makes the frame that goes round
//! them. Objects are then drawn in passes. `sketch` projects them, and `paint` settles visibility,
//! which a flat pass never pays for.

mod builder;
mod clip_box;
mod compose;
mod context;
mod framing;
mod guides;
mod item;
mod layers;
mod marker_shapes;
mod occupancy;
mod panel_grid;
mod pass;
mod plot;
mod project;
mod ranges;
mod trim;
mod zoom;

pub use compose::build_display_list;
pub use context::OutputKind;
pub use framing::Framing;

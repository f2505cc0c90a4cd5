//! From a resolved scene to a drawing.
//!
//! A page is laid out in CSS pixels, so that it is the same at any dpi: each panel gets a cell, its
//! camera is fitted to what its objects claim, and `furniture` makes the frame that goes round
//! them. Objects are then drawn in passes. `sketch` projects them, and `paint` settles visibility,
//! which a flat pass never pays for.

mod brush;
mod compose;
mod framing;
mod furniture;
mod item;
mod layout;
mod occupancy;
mod paint;
mod pass;
mod plot;
mod ranges;
mod sketch;
mod stage;
mod symbols;
mod trim;
mod volume;
mod zoom;

pub use compose::draw;
pub use framing::Framing;
pub use stage::Target;

//! What stands round or points at the objects: axes, legends, colour bars, angles and dimensions.
//!
//! Its shape depends on the scale, so it is made last, as ordinary objects in CSS pixels. Nothing
//! downstream knows it from what a user wrote.

mod annotation;
mod boxed;
mod colorbar;
mod furnish;
mod legend;
mod origin;
mod pieces;
mod ruler;

pub use annotation::annotation;
pub use furnish::{Furniture, claims, furnish, heart};

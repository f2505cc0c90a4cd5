//! What every layer shares: errors, limits, colour, bounds, polygon clipping and parallel helpers.

mod bounds;
pub mod color;
mod confinement;
pub mod error;
mod half_space;
pub mod limits;
mod math;
pub mod memory;
mod once;
pub mod parallel;
mod polygon_set;
mod rect;
mod stopwatch;
#[cfg(test)]
pub mod testing;

pub use bounds::Bounds;
pub use confinement::Confinement;
pub use half_space::{clip_segment_to_half_space, clip_to_half_space};
pub use math::{nearest_on_segment, unit_vector};
pub use once::get_or_compute;
pub use polygon_set::PolygonSet;
pub use rect::Rect;
pub use stopwatch::Stopwatch;

//! What samples alone cannot tell about a surface that is given by formulas: its narrow peaks,
//! poles and jumps. Interval arithmetic says where they may be, and a search then looks for a point
//! that proves them. Where there is no such point, the surface is treated like any other.

mod breaks;
mod map;
mod peaks;
mod poles;
mod samples;
mod search;
mod survey;

pub use map::{Enclosure, SurfaceFormula};
pub use survey::{Regularity, Survey};

//! The scene's budget: how many objects, triangles, points and bytes of text it may ask for, and
//! how much memory.
//!
//! A few lines of `repeat` can ask for more than any machine holds. So the cost is estimated from
//! the source before anything is built, and then counted exactly as the objects are built.

mod check;
mod cost;
mod estimate;
mod memory;
mod object_cost;

pub use cost::Cost;

//! What is left of an object once the ranges that are given to axes have cut it.

mod object;
mod outline;
mod surface;

pub use object::snapped;

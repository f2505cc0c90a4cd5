//! The boundary of the area that closed plane curves fill.
//!
//! The curves are cut where they cross. A piece is kept if it has the area on just one side, and the
//! pieces that are kept are joined into loops. They are still parts of the exact curves.

mod boundary;
mod chords;
mod compound;
#[cfg(test)]
mod tests;

pub use boundary::region_boundary;

//! JSON to a tape.

mod pieces;
mod whole;

pub use pieces::parse;
pub use whole::spans;

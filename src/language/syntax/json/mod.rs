//! JSON to a tape.

mod parallel;
mod sequential;

pub use parallel::parse;
pub use sequential::spans;

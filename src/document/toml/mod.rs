//! TOML to a tape.
//!
//! The `toml` crate takes some thirty times the size of a text for its tokens and its tree, and
//! most of the time of a large scene. So what is plainly written goes straight to the tape, and the
//! crate has the last word on all else, and on every error.

mod direct;
mod located;
mod pieces;
mod plain;
#[cfg(test)]
mod tests;
mod tree;

pub use pieces::parse;
pub use plain::spelling;

//! TOML to a tape.
//!
//! The `toml` crate takes some thirty times the size of a text for its tokens and its tree, and
//! most of the time of a large scene. So what is plainly written goes straight to the tape, and the
//! crate has the last word on all else, and on every error.

mod fallback;
mod parallel;
mod spanned_tape;
mod streaming;
#[cfg(test)]
mod tests;
mod tokens;

pub use parallel::parse;
pub use tokens::raw_value;

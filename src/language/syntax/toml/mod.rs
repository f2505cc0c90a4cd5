//! TOML to a tape.
//!
//! The `toml` crate needs some thirty times the size of a text for its tokens and its tree, and
//! would take most of the time of a large scene. So a fast path, `streaming`, writes the common
//! forms straight to the tape. Everything else, and every error, goes to the crate in `fallback`.

mod fallback;
mod parallel;
mod spanned_tape;
mod streaming;
#[cfg(test)]
mod tests;
mod tokens;

pub use parallel::parse;
pub use tokens::raw_value;

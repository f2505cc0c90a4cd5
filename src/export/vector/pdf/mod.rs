//! A PDF of one page, with subsets of its fonts, so that its text can be searched and copied.
//!
//! Streams are compressed by zlib-rs, whose hash and choice of matches are the same on every
//! processor: vector instructions only speed up its comparisons and checksums.

mod content;
mod document;
mod file;
mod fonts;
mod images;

pub use document::write;

//! Single-page PDF output. Fonts are embedded as subsets, so text can be searched and copied.
//!
//! Streams are compressed by zlib-rs, which gives the same bytes on every processor: it uses SIMD
//! only for comparisons and checksums, not for hashing or choosing matches.

mod content;
mod document;
mod file;
mod fonts;
mod images;

pub use document::write;

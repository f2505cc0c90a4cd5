//! The syntax of a scene file: TOML or JSON, as one kind of tree that remembers its source.
//!
//! Everything after this stage is written once for both languages. The tree is a flat tape, so a
//! generated scene of a million values costs two buffers, not a million allocations.

mod document;
mod json;
mod key_scan;
mod node;
mod string_span;
mod tape;
mod toml;

pub use document::Document;
pub use key_scan::find_keys;
pub use node::{Node, NodeId, NodeValue};

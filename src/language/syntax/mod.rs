//! The syntax of a scene: TOML, JSON or a [`Table`] built in code, as one kind of tree whose nodes
//! know their place in the source.
//!
//! Every later stage is therefore written once for all three. The tree is stored as a flat tape, as
//! in simdjson, so a scene of a million values needs two buffers and not a million allocations.

mod array;
mod document;
mod json;
mod key_scan;
mod node;
mod string_span;
mod table;
mod tape;
mod toml;

pub use array::Array;
pub use document::Document;
pub use key_scan::find_keys;
pub use node::{Node, NodeValue};
pub use table::{Table, Value};

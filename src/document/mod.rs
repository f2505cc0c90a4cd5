//! The syntax of a scene file: TOML or JSON, as one kind of tree that remembers its source.
//!
//! Everything after this stage is written once for both languages. The tree is a flat tape, so a
//! generated scene of a million values costs two buffers, not a million allocations.

mod json;
mod node;
mod read;
mod skim;
mod tape;
mod toml;

pub use node::{Node, Place, Value};
pub use read::Document;
pub use skim::keys_named;

//! The scene language: from TOML or JSON text to a resolved scene.
//!
//! - [`syntax`] parses text into a tree, and knows no key.
//! - [`schema`] declares every object type, key and keyword.
//! - [`resolve`] reads the keys, checks their values and builds the scene.

pub mod resolve;
pub mod schema;
pub mod syntax;

//! The scene format, as data: every table, key and word, each with its description.
//!
//! The parser takes from here what it accepts and what it suggests for a slip, and the JSON Schema
//! and the manual's list of keys are made from the same tables, so the three cannot disagree.

pub mod document;
mod key;
#[cfg(test)]
mod manual;
pub mod objects;
mod schema;
pub mod style;
mod synonyms;
pub mod units;
pub mod words;

pub use key::Key;
#[cfg(test)]
pub use key::Kind;
pub use schema::schema;
pub use synonyms::keys_meant_by;

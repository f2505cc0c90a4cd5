//! The scene format, as data: every table, key and word, each with its description.
//!
//! The parser takes from here what it accepts and what it suggests for a slip, and the JSON Schema
//! and the manual's list of keys are made from the same tables, so the three cannot disagree.

pub mod document;
mod json_schema;
mod key;
pub mod keywords;
#[cfg(test)]
mod manual;
pub mod objects;
pub mod style;
mod synonyms;
pub mod units;

pub use json_schema::schema;
pub use key::Key;
#[cfg(test)]
pub use key::ValueKind;
pub use synonyms::keys_for_synonym;

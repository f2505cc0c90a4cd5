//! The scene format: every object type, table, key and keyword, each declared once.
//!
//! One declaration of a key gives all of these, so they cannot disagree:
//!
//! - the [`KeyName`] through which `resolve` reads it. A key that nothing reads does not compile;
//! - the check for unknown keys, and the suggestions for typos;
//! - what it adds to the scene's budget;
//! - its entry in the JSON Schema and in `docs/keys.md`;
//! - its method on the typed builders of [`crate::builder`].
//!
//! [`objects`], [`document`], [`style`], [`subtables`] and [`keywords`] hold the declarations, and
//! `macros` the macros that expand them.

pub mod document;
pub mod families;
mod json_schema;
mod key;
pub mod keywords;
pub mod kinds;
mod macros;
#[cfg(test)]
mod manual;
pub mod objects;
pub mod style;
pub mod subtables;
mod synonyms;
pub mod units;
mod value_of;

pub use json_schema::schema;
#[cfg(test)]
pub use key::ValueKind;
pub use key::{CostKind, Key, KeyName, KeySet, Keys};
pub use synonyms::keys_for_synonym;
pub use value_of::{Coordinates, Scalar, ValueOf};

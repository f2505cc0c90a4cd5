//! glTF 2.0 and its binary container, GLB.
//!
//! The `gltf` crate parses the JSON. Its accessor readers are not used, because they panic on a
//! wrong offset or count. Nor is its GLB reader, which rejects unknown chunks, or its validation,
//! which rejects files for errors in parts that are never drawn. Instead, each index is checked
//! here when it is followed.

mod accessor;
mod document;
mod error;
mod glb;
mod instances;
mod node_properties;
mod nodes;
mod normalize;
mod primitive;
mod reader;
mod skin;
#[cfg(test)]
mod tests;

pub use reader::parse;

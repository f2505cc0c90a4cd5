//! glTF 2.0 and its binary container, GLB.
//!
//! The `gltf` crate reads the JSON and the container. Its readers of data are not used: they take
//! offsets and counts on trust and panic when those are wrong, and its validation refuses files
//! for faults in parts that are never drawn. So each index is checked here, as it is followed.

mod accessor;
mod document;
mod nodes;
mod normalize;
mod primitive;
mod reader;
#[cfg(test)]
mod tests;

pub use reader::parse;

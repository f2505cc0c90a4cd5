//! The union, difference and intersection of closed surfaces.
//!
//! Curved faces must stay round at any size, so a boolean is computed anew for each view:
//!
//! 1. Each leaf of the `tree` is tessellated as an `operand`, and split into `shells`.
//! 2. `evaluate` combines the meshes two at a time, with the `kernel`. Each triangle of a result
//!    remembers the operand's triangle that it is a part of, which is its `source`.
//! 3. `assemble` takes every attribute from those sources, and `sides` finds the creases between them.
//!
//! A mesh boolean is exact for its meshes, but those are only near the true surfaces. Where two
//! surfaces coincide or touch, their meshes cross at random. So before each operation:
//!
//! - `overlap` finds such places, and `contact` tells what the surfaces do there.
//! - `separation` decides which mesh should be outside, and `offset` moves it just clear.
//!
//! The steps that this leaves are about as narrow as the tolerance, and `slivers` blends them into
//! the faces beside them. Where surfaces cross at a shallow angle, `sizing` asks for finer meshes.

mod assemble;
mod contact;
mod evaluate;
mod extent;
mod face;
mod frame;
mod isolines;
mod kernel;
mod offset;
mod operand;
mod overlap;
mod prism;
mod separation;
mod shells;
mod sides;
mod sizing;
mod slivers;
mod source;
mod surface;
mod tessellate;
#[cfg(test)]
mod tests;
mod tree;

pub use shells::is_orientable;
pub use surface::CsgTree;
pub use tree::Operation;

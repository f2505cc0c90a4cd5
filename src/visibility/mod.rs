//! Which parts of a stroke are seen, and which of two strokes is on top.
//!
//! A depth buffer cannot do this for lines: a stroke has width on the page but none in space, so
//! any bias either eats a line that lies on a surface or lets a hidden one through. Here a stroke's
//! centre line is cut, analytically, into runs that are seen or hidden, and each run is later drawn
//! at its full width. Pixels and vector files are both made from these same runs.

mod contact;
mod cover;
mod doubled;
mod grid;
mod halo;
mod occlusion;
mod order;
mod ribbon;
mod segment;
mod sight;
#[cfg(test)]
mod tests;
mod wire;

pub use doubled::drop_doubled;
pub use halo::cut_halos;
pub use occlusion::{Occluder, Occlusion, Probe};
pub use order::in_painting_order;
pub use ribbon::Ribbon;
pub use sight::Sight;
pub use wire::Wire;

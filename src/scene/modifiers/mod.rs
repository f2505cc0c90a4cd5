//! Clips and projective maps, which an object's affine transform cannot hold.
//!
//! They are applied to an object once it is resolved. Markers, labels and annotations are moved or
//! dropped at once. Outlines and solids only record them, and are cut for each view.
//!
//! A projective map sends one plane to infinity. An outline is split there into parts, each with
//! the sign of the matrix that makes its homogeneous weight positive, so no line joins the two.

mod extent;
mod object;
mod outline;
mod placement;

pub use extent::frame_together;
pub use object::{Clip, ProjectiveMap};
pub use placement::Placement;

pub use super::outline::ModifiedOutline;

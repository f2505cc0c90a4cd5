//! The viewing pipeline: view transform, projection, window-to-viewport mapping and clipping.
//!
//! Each object gets one 4×4 matrix in f64 for all of it. Points stay homogeneous until they have
//! been clipped, so the perspective divide never sees a point at or behind the eye.

mod clip;
mod fit;
mod flatten;
mod projector;
mod settings;
mod view;

pub use clip::ClippedRun;
pub use fit::{PaddedBounds, ViewportMapping};
pub use flatten::Flattener;
pub use projector::Projector;
pub use settings::{Aspect, Camera, Lens, Projection, Viewpoint};
pub use view::{SceneExtent, ViewTransform};

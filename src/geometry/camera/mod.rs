//! From the world to the page: viewing, projection, window to viewport, and clipping.
//!
//! All of it is one 4×4 matrix for each object, in f64. Points stay homogeneous until they have
//! been clipped, so that nothing is ever divided by a weight at or behind the eye.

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

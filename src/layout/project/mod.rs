//! Objects to items on the page: flattened, tessellated, projected and clipped.

mod areas;
mod arrows;
mod objects;
mod outlines;
mod pixel_mode;
mod solids;
mod strokes;

pub use objects::project_objects;
pub use pixel_mode::snap_to_center;

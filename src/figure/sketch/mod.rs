//! Objects to items on the page: flattened, tessellated, projected and clipped.

mod areas;
mod arrows;
mod bresenham;
mod lines;
mod objects;
mod solids;
mod strokes;

pub use bresenham::centered;
pub use objects::sketch;

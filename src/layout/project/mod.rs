//! Projection: objects are flattened or tessellated, transformed and clipped, to give page items.

mod areas;
mod arrows;
mod billboards;
mod fills;
mod hatching;
mod junctions;
mod object_projector;
mod objects;
mod outlined;
mod outlines;
mod pixel_mode;
mod solid_faces;
mod solids;
mod strokes;

pub use objects::project_objects;
pub use pixel_mode::snap_to_center;

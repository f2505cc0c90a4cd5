//! The keys of one object to its shape, and to whatever else is drawn on its behalf.

mod aids;
mod curves;
mod dispatch;
mod flat;
mod frames;
mod labels;
mod meshes;
mod outlines;
mod path;
mod solids;
mod source;
mod surfaces;

pub use frames::plain_legend;
pub use meshes::model_objects;
pub use source::{Parts, Source, checked_type, inherits_type_only, takes_palette};

//! The keys of one object to its shape, and to whatever else is drawn on its behalf.

mod constructions;
mod curves;
mod dispatch;
mod guides;
mod labels;
mod meshes;
mod object_reader;
mod outlines;
mod path_data;
mod solids;
mod styled;
mod surfaces;

pub use guides::default_legend;
pub use meshes::model_objects;
pub use object_reader::{
    ObjectReader, ObjectShapes, checked_type, inherits_type_only, takes_palette,
};

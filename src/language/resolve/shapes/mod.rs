//! Reads the keys of each object type, and builds its shapes. `dispatch` lists the readers.

mod constructions;
mod curves;
mod dispatch;
mod guides;
mod intersections;
mod labels;
mod markers;
mod measurements;
mod meshes;
mod object_reader;
mod outline_style;
mod outlines;
mod path_data;
mod primitives;
mod solid_style;
mod surfaces;
mod sweeps;

pub use dispatch::TypeReader;
pub use guides::default_legend;
pub use meshes::model_objects;
pub use object_reader::{ObjectReader, ObjectShapes, checked_type};

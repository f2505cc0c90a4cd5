//! Reads the keys of parsed documents, and builds a resolved scene from them.
//!
//! All validation happens here, because this is the last stage that knows where each value stands
//! in the source. It continues after an error, so that independent errors are reported together.
//!
//! `passes` reads the top level, `walker` expands groups and repeats, and `shapes` reads the keys
//! of each object type. They all read through `table_reader` and `value_reader`.

mod booleans;
mod budget;
mod camera;
mod canvas;
mod clip;
mod context;
mod data_file;
mod detail;
mod expressions;
mod hatch;
mod heights;
mod ids;
mod inherited;
mod lints;
mod named_objects;
mod operand;
mod overrides;
mod panels;
mod parallel;
mod passes;
mod placement;
mod points;
mod repeat;
mod settings;
mod shapes;
mod source;
mod strings;
mod style;
mod table_reader;
mod transform;
mod undersampling;
mod value_reader;
mod walker;

pub use overrides::Overrides;
pub use passes::ResolvedFrame;
pub use source::SceneSource;

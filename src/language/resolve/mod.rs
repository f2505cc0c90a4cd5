//! From documents to a resolved scene.
//!
//! This is the one stage that judges what a user wrote, because it is the last that knows where
//! each value stands in the source. It carries on after an error, so that independent ones are
//! reported together, and it counts what a scene asks for before the memory is taken.

mod camera;
mod canvas;
mod check;
mod context;
mod cost;
mod estimate;
mod expressions;
mod ids;
mod lints;
mod object_cost;
mod overrides;
mod parallel;
mod passes;
mod points;
mod repeat;
mod settings;
mod shapes;
mod source;
mod strings;
mod style;
mod table_reader;
#[cfg(test)]
mod tests;
mod transform;
mod value_reader;
mod walker;

pub use overrides::Overrides;
pub use passes::ResolvedFrame;
pub use source::SceneSource;

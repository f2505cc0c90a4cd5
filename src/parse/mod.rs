//! From documents to a resolved scene.
//!
//! This is the one stage that judges what a user wrote, because it is the last that knows where
//! each value stands in the source. It carries on after an error, so that independent ones are
//! reported together, and it counts what a scene asks for before the memory is taken.

mod amount;
mod camera;
mod canvas;
mod census;
mod context;
mod demand;
mod dress;
mod field;
mod fields;
mod idle;
mod ids;
mod names;
mod overrides;
mod points;
mod repeat;
mod resolve;
mod script;
mod settings;
mod shapes;
mod shares;
mod strings;
mod tally;
#[cfg(test)]
mod tests;
mod transform;
mod walk;

pub use overrides::Overrides;
pub use resolve::Resolved;
pub use script::Script;

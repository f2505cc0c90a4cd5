//! Scenes built in code. They have the keys of a scene file and pass the same checks.

mod to_json;
mod to_tape;
mod value;

pub use to_json::abbreviated_json;
pub use to_tape::to_tape;
pub use value::{Table, Value};

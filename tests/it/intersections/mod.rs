//! Where surfaces and curves meet, against closed forms.

mod curves;
mod junctions;
mod points;

use kampyle::Scene;
use serde_json::Value;

/// Returns the errors of a scene, as they are shown.
#[track_caller]
fn errors(scene: &Value) -> String {
    format!("{scene:#}").parse::<Scene>().unwrap_err().to_string()
}

//! `kampyle info`.

use std::path::PathBuf;

use kampyle::{DVec3, ObjectInfo, Result};
use serde_json::{Value, json};

use crate::numbers::{number, point};
use crate::overrides::SceneFlags;

/// Check a scene or model, and describe its objects
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  kampyle info wing.toml\n  kampyle info part.stl --json")]
pub struct Arguments {
    /// A scene or a model; - is standard input
    file: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    scene: SceneFlags,
}

impl Arguments {
    pub fn run(self) -> Result<String> {
        let objects = self.scene.open(&self.file)?.objects();
        if self.json {
            return Ok(
                json!({ "objects": objects.iter().map(to_json).collect::<Vec<_>>() }).to_string()
            );
        }
        let count =
            format!("{} object{}", objects.len(), if objects.len() == 1 { "" } else { "s" });
        Ok(objects.iter().map(describe).chain([count]).collect::<Vec<_>>().join("\n"))
    }
}

fn to_json(object: &ObjectInfo) -> Value {
    let points = |points: &[DVec3]| points.iter().map(DVec3::to_array).collect::<Vec<_>>();
    let mut all = json!({
        "id": object.id,
        "type": object.kind,
        "bounds": object.bounds.map(|corners| points(&corners)),
        "triangles": object.triangles,
        "domain": object.domain.as_ref().map(|domain| [domain.start(), domain.end()]),
        "control_points": object.control_points.as_deref().map(points),
        "knots": object.knots,
    });
    all.as_object_mut().into_iter().for_each(|keys| keys.retain(|_, value| !value.is_null()));
    all
}

fn describe(object: &ObjectInfo) -> String {
    // The JSON has them all.
    const MOST: usize = 24;
    let list = |mut items: Vec<String>| {
        if items.len() > MOST {
            let count = items.len();
            items.splice(MOST - 1..count - 1, [format!("... {} more ...", count - MOST)]);
        }
        items.join(" ")
    };
    let facts = [
        ("bounds", object.bounds.map(|[min, max]| format!("{} to {}", point(min), point(max)))),
        ("triangles", object.triangles.map(|count| count.to_string())),
        (
            "domain",
            object
                .domain
                .as_ref()
                .map(|it| format!("{} to {}", number(*it.start()), number(*it.end()))),
        ),
        (
            "knots",
            object.knots.as_ref().map(|knots| list(knots.iter().copied().map(number).collect())),
        ),
        (
            "control points",
            object.control_points.as_ref().map(|it| list(it.iter().copied().map(point).collect())),
        ),
    ];
    let name = object.id.as_ref().map_or(String::new(), |id| format!(" {id:?}"));
    let lines =
        facts.into_iter().filter_map(|(label, value)| Some(format!("  {label:15} {}\n", value?)));
    format!("{}{name}\n{}", object.kind, lines.collect::<String>())
}

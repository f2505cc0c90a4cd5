//! `kampyle info`.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use kampyle::builder::Camera;
use kampyle::{DVec3, Measures, ObjectInfo, Result};
use serde_json::{Value, json};

use crate::numbers::{number, point};
use crate::scene_flags::SceneFlags;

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
        let scene = self.scene.open(&self.file)?;
        let objects = scene.objects();
        if self.json {
            let objects: Vec<_> = objects.iter().zip(scene.measures()).map(to_json).collect();
            let mut report = json!({ "objects": objects });
            add_cameras(&mut report, &scene.cameras());
            return Ok(report.to_string());
        }
        let count =
            format!("{} object{}", objects.len(), if objects.len() == 1 { "" } else { "s" });
        Ok(objects.iter().map(describe).chain([count]).collect::<Vec<_>>().join("\n"))
    }
}

/// Adds `camera` if one camera serves for the whole scene, and `panels` if there are several.
fn add_cameras(report: &mut Value, cameras: &[Option<Camera>]) {
    let keys = |camera: &Camera| {
        camera.as_ref().to_string().parse::<Value>().expect("a table displays as JSON")
    };
    let mut given = cameras.iter().flatten();
    if let Some(first) = given.next().filter(|&first| given.all(|other| other == first)) {
        report["camera"] = keys(first);
    }
    if cameras.len() > 1 {
        let panel = |camera: &Option<Camera>| match camera {
            Some(camera) => json!({ "camera": keys(camera) }),
            None => json!({}),
        };
        report["panels"] = cameras.iter().map(panel).collect();
    }
}

fn to_json((object, measures): (&ObjectInfo, Measures)) -> Value {
    let points = |points: &[DVec3]| points.iter().map(DVec3::to_array).collect::<Vec<_>>();
    let mut entry = json!({
        "id": object.id,
        "type": object.kind,
        "bounds": object.bounds.map(|corners| points(&corners)),
        "triangles": object.triangles,
        "area": measures.area,
        "volume": measures.volume,
        "domain": object.domain.as_ref().map(|domain| [domain.start(), domain.end()]),
        "control_points": object.control_points.as_deref().map(points),
        "knots": object.knots,
    });
    entry.as_object_mut().into_iter().for_each(|keys| keys.retain(|_, value| !value.is_null()));
    entry
}

fn describe(object: &ObjectInfo) -> String {
    let span = |domain: &RangeInclusive<f64>| {
        format!("{} to {}", number(*domain.start()), number(*domain.end()))
    };
    let fields = [
        ("bounds", object.bounds.map(|[min, max]| format!("{} to {}", point(min), point(max)))),
        ("triangles", object.triangles.map(|count| count.to_string())),
        ("domain", object.domain.as_ref().map(span)),
        ("knots", object.knots.as_ref().map(|knots| list(knots, number))),
        ("control points", object.control_points.as_ref().map(|points| list(points, point))),
    ];
    let name = object.id.as_ref().map_or(String::new(), |id| format!(" {id:?}"));
    let lines =
        fields.into_iter().filter_map(|(label, value)| Some(format!("  {label:15} {}\n", value?)));
    format!("{}{name}\n{}", object.kind, lines.collect::<String>())
}

/// Formats a list. A long one is shortened to its first items and its last.
fn list<T: Copy>(items: &[T], show: fn(T) -> String) -> String {
    const MAX_ITEMS: usize = 24;
    let joined = |items: &[T]| items.iter().copied().map(show).collect::<Vec<_>>().join(" ");
    match items {
        [leading @ .., last] if items.len() > MAX_ITEMS => {
            format!(
                "{} ... {} more ... {}",
                joined(&leading[..MAX_ITEMS - 1]),
                items.len() - MAX_ITEMS,
                show(*last)
            )
        }
        _ => joined(items),
    }
}

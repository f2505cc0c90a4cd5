//! Builds scenes as JSON, with cameras whose projection is easy to compute by hand.

use std::path::{Path, PathBuf};

use glam::{DVec2, DVec3};
use kampyle::Scene;
use kampyle::suite::{Found, find_scenes};
use serde_json::{Value, json};

use super::picture::Picture;

#[track_caller]
pub fn load(scene: &Value) -> Scene {
    scene.to_string().parse().unwrap()
}

#[track_caller]
pub fn draw(scene: &Value) -> Picture {
    Picture(load(scene).render())
}

/// Returns `base` with the keys of `overrides` added or replaced. Tables are merged recursively.
pub fn with(base: &Value, overrides: Value) -> Value {
    let (Some(base), Some(overrides)) = (base.as_object(), overrides.as_object()) else {
        return overrides;
    };
    let mut merged = base.clone();
    for (key, value) in overrides {
        merged.insert(key.clone(), with(base.get(key).unwrap_or(&Value::Null), value.clone()));
    }
    merged.into()
}

/// A page 200 pixels square, whose world coordinates equal its pixel coordinates.
pub fn on_page(objects: Value) -> Value {
    let camera = json!({ "window": { "x": [0, 200], "y": [0, 200] } });
    json!({ "canvas": { "size": [200, 200] }, "camera": camera, "object": objects })
}

pub fn dot(point: [f64; 3]) -> Value {
    json!({ "type": "points", "points": [point], "size": 8 })
}

/// A camera that looks at the origin, and shows the window from -2 to 2 on a page 400 pixels
/// square. Its methods project points independently of the renderer.
#[derive(Clone, Copy)]
pub struct Eye(pub [f64; 3]);

impl Eye {
    pub const ABOVE: Self = Self([0.0, 0.0, 10.0]);

    pub fn scene(self, objects: Value) -> Value {
        let camera = json!({ "eye": self.0, "window": { "x": [-2, 2], "y": [-2, 2] } });
        json!({ "canvas": { "size": [400, 400] }, "camera": camera, "object": objects })
    }

    pub fn perspective_scene(self, objects: Value) -> Value {
        with(&self.scene(objects), json!({ "camera": { "projection": "perspective" } }))
    }

    /// View coordinates: to the right, up, and toward the eye.
    pub fn view(self, point: DVec3) -> DVec3 {
        let back = DVec3::from(self.0).normalize();
        let right = DVec3::Z.cross(back).normalize_or(DVec3::X);
        DVec3::new(point.dot(right), point.dot(back.cross(right)), point.dot(back))
    }

    pub fn orthographic(self, point: DVec3) -> DVec2 {
        Self::pixel(self.view(point).truncate())
    }

    pub fn perspective(self, point: DVec3) -> DVec2 {
        let (view, distance) = (self.view(point), DVec3::from(self.0).length());
        Self::pixel(view.truncate() * distance / (distance - view.z))
    }

    /// Maps a point of the projection plane to the page.
    pub fn pixel(point: DVec2) -> DVec2 {
        100.0 * point + 200.0
    }
}

/// `count + 1` evenly spaced values from `start` to `end`, inclusive.
pub fn steps(start: f64, end: f64, count: u32) -> impl Iterator<Item = f64> + Clone {
    (0..=count).map(move |step| start + (end - start) * f64::from(step) / f64::from(count))
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected} ± {tolerance}");
}

/// Resolves `path` against the root of the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn gallery() -> Vec<Found> {
    let scenes = find_scenes(repository("scenes")).unwrap();
    assert!(scenes.len() > 1, "there is no gallery");
    scenes
}

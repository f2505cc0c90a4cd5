//! No key of the format is silently ignored: each refuses `null`, which none takes.

use serde_json::{Value, json};

use super::examples::{examples, scene_of};
use crate::api::Loader;
use crate::language::schema::document::{
    Animation, Camera, Canvas, Light, Panel, Rectangle, SceneBuilder, TestTolerance, ViewAngles,
    Zoom,
};
use crate::language::schema::style::StyleKeys;
use crate::language::schema::subtables::{
    AxisTicks, ClipPlane, DataFile, Shear, ShowOptions, Transform,
};
use crate::language::schema::{Key, KeySet};

/// Tries each key in the table at `pointer`. An error must point at it, or at what it rules out.
fn assert_read<'a>(scene: &Value, pointer: &str, keys: impl IntoIterator<Item = &'a Key>) {
    for key in keys {
        let mut scene = scene.clone();
        scene.pointer_mut(pointer).unwrap()[key.name.as_str()] = Value::Null;
        let text = format!("{scene:#}");
        let error = Loader::new().parse(&text).expect_err(&text);
        let shown = error.to_string();
        let is_about_key = [format!("\"{}\": null", key.name), format!("`{}`", key.name)];
        assert!(is_about_key.iter().any(|part| shown.contains(part)), "{text}\n{shown}");
        assert!(!shown.contains("unknown key"), "{shown}");
    }
}

#[test]
fn every_key_of_every_type_is_read() {
    for (kind, object) in examples() {
        // `u` or `v` makes a surface parametric, so that the other is missed first.
        let is_graph = object["x"].is_array();
        let keys =
            kind.all_keys().into_iter().flatten().filter(|key| !(is_graph && "v" == key.name));
        assert_read(&scene_of(object), "/object/2", keys);
    }
}

#[test]
fn every_key_of_the_settings_is_read() {
    let range = json!([0, 1]);
    for (scene, pointer, keys) in [
        (json!({}), "", SceneBuilder::KEY_LIST),
        (json!({ "canvas": { "zoom": 2 } }), "/canvas", Canvas::KEY_LIST),
        (json!({ "camera": { "projection": "perspective" } }), "/camera", Camera::KEY_LIST),
        (json!({ "camera": { "projection": "oblique" } }), "/camera", Camera::KEY_LIST),
        (
            json!({ "camera": { "view": { "azimuth": 0, "elevation": 0 } } }),
            "/camera/view",
            ViewAngles::KEY_LIST,
        ),
        (
            json!({ "camera": { "window": { "x": range, "y": range } } }),
            "/camera/window",
            Rectangle::KEY_LIST,
        ),
        (json!({ "camera": { "viewport": {} } }), "/camera/viewport", Rectangle::KEY_LIST),
        (json!({ "light": [{}] }), "/light/0", Light::KEY_LIST),
        (json!({ "panel": [{}] }), "/panel/0", Panel::KEY_LIST),
        (json!({ "panel": [{}, { "zoom": { "x": range } }] }), "/panel/1/zoom", Zoom::KEY_LIST),
        (json!({ "animation": { "frames": 2 } }), "/animation", Animation::KEY_LIST),
        (json!({ "test": {} }), "/test", TestTolerance::KEY_LIST),
        (json!({ "style": { "default": {} } }), "/style/default", StyleKeys::KEY_LIST),
    ] {
        assert_read(&scene, pointer, keys);
    }
}

#[test]
fn every_key_of_the_tables_in_objects_is_read() {
    let steps = json!({ "type": "box", "transform": [{ "rotate": 1 }, { "shear": {} }] });
    let curve = json!({ "type": "bezier", "points": [[0, 0], [1, 1]], "show": {} });
    for (object, pointer, keys) in [
        (steps.clone(), "transform/0", Transform::KEY_LIST),
        (steps, "transform/1/shear", Shear::KEY_LIST),
        (curve, "show", ShowOptions::KEY_LIST),
        (json!({ "type": "line", "points": { "file": "data.csv" } }), "points", DataFile::KEY_LIST),
        (json!({ "type": "box", "clip": { "normal": "z" } }), "clip", ClipPlane::KEY_LIST),
        (json!({ "type": "axes", "ticks": {} }), "ticks", AxisTicks::KEY_LIST),
    ] {
        assert_read(&scene_of(object), &format!("/object/2/{pointer}"), keys);
    }
}

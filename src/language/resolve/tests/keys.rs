//! No key of the format is silently ignored: `null`, which none takes, is refused in each.

use serde_json::{Value, json};

use super::examples::{examples, scene_of};
use crate::api::Loader;
use crate::language::schema::document::{
    ANIMATION, BEARING, CAMERA, CANVAS, LIGHT, PANEL, RECTANGLE, ROOT, TEST,
};
use crate::language::schema::objects::{AID, SHEAR, STEP, TABLE, TICKS_BY_AXIS};
use crate::language::schema::{Key, style};

/// Tries each key in the table at `pointer`. An error must point at it, or at what it rules out.
fn assert_read<'a>(scene: &Value, pointer: &str, keys: impl IntoIterator<Item = &'a Key>) {
    for key in keys {
        let mut scene = scene.clone();
        scene.pointer_mut(pointer).unwrap()[key.name] = Value::Null;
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
        let keys = kind.all_keys().flatten().filter(|key| !(is_graph && key.name == "v"));
        assert_read(&scene_of(object), "/object/2", keys);
    }
}

#[test]
fn every_key_of_the_settings_is_read() {
    let range = json!([0, 1]);
    for (scene, pointer, keys) in [
        (json!({}), "", ROOT),
        (json!({ "canvas": { "zoom": 2 } }), "/canvas", CANVAS),
        (json!({ "camera": { "projection": "perspective" } }), "/camera", CAMERA),
        (json!({ "camera": { "projection": "oblique" } }), "/camera", CAMERA),
        (
            json!({ "camera": { "view": { "azimuth": 0, "elevation": 0 } } }),
            "/camera/view",
            BEARING,
        ),
        (
            json!({ "camera": { "window": { "x": range, "y": range } } }),
            "/camera/window",
            RECTANGLE,
        ),
        (json!({ "camera": { "viewport": {} } }), "/camera/viewport", RECTANGLE),
        (json!({ "light": [{}] }), "/light/0", LIGHT),
        (json!({ "panel": [{}] }), "/panel/0", PANEL),
        (json!({ "animation": { "frames": 2 } }), "/animation", ANIMATION),
        (json!({ "test": {} }), "/test", TEST),
        (json!({ "style": { "default": {} } }), "/style/default", &style::ALL.concat()),
    ] {
        assert_read(&scene, pointer, keys);
    }
}

#[test]
fn every_key_of_the_tables_in_objects_is_read() {
    let steps = json!({ "type": "box", "transform": [{ "rotate": 1 }, { "shear": {} }] });
    let curve = json!({ "type": "bezier", "points": [[0, 0], [1, 1]], "show": {} });
    for (object, pointer, keys) in [
        (steps.clone(), "transform/0", STEP),
        (steps, "transform/1/shear", SHEAR),
        (curve, "show", AID),
        (json!({ "type": "line", "points": { "file": "data.csv" } }), "points", TABLE),
        (json!({ "type": "axes", "ticks": {} }), "ticks", TICKS_BY_AXIS),
    ] {
        assert_read(&scene_of(object), &format!("/object/2/{pointer}"), keys);
    }
}

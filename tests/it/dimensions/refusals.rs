//! The errors and warnings of annotations.

use kampyle::Scene;
use serde_json::json;

use crate::support::{load, with};

#[test]
fn what_cannot_be_drawn_is_refused_with_its_cause() {
    let dimension = json!({ "type": "dimension", "points": [[0, 0], [1, 0]] });
    let note = json!({ "type": "text", "at": [0, 0], "text": "a", "leader": true });
    for (object, cause) in [
        (with(&dimension, json!({ "along": "y" })), "no distance apart"),
        (with(&dimension, json!({ "along": "x", "direction": [1, 1] })), "not perpendicular"),
        (with(&dimension, json!({ "kind": "radius", "along": "x" })), "no effect on a radius"),
        (with(&dimension, json!({ "of": "round" })), "cannot both be given"),
        (json!({ "type": "dimension", "of": "oval" }), "no one radius"),
        (json!({ "type": "dimension", "of": "round", "kind": "length" }), "no length"),
        (json!({ "type": "dimension", "of": "round", "along": "z" }), "no diameter"),
        (json!({ "type": "dimension", "of": "rond" }), "did you mean"),
        (json!({ "type": "center-mark", "from": [0, 0] }), "`to` is missing"),
        (json!({ "type": "center-mark", "from": [0, 0], "to": [0, 0] }), "the same point"),
        (json!({ "type": "center-mark", "of": "round", "radius": 2 }), "together with `of`"),
        (with(&note, json!({ "hidden": "hide" })), "always shown"),
        (with(&note, json!({ "repeat": { "i": [0, 500] } })), "past the limit of 500"),
    ] {
        let round = json!({ "type": "circle", "id": "round" });
        let oval = json!({ "type": "ellipse", "id": "oval", "radius": [2, 1] });
        let scene = json!({ "object": [round, oval, object] }).to_string();
        let error = scene.parse::<Scene>().expect_err(cause).to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_pen_on_text_needs_a_line_to_draw() {
    let note = json!({ "type": "text", "at": [0, 0], "text": "a", "width": 2 });
    let count = |object| load(&json!({ "object": [object] })).warnings().len();
    assert_eq!([count(with(&note, json!({ "leader": true }))), count(note)], [0, 1]);
}

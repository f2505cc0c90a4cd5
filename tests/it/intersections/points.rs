//! `intersect` in an expression.

use glam::DVec3;
use serde_json::{Value, json};

use super::errors;
use crate::support::load;

/// A scene of a marker at `expression`, and then the objects that it may name.
fn scene(expression: &str) -> Value {
    let range = json!([-9, 9]);
    json!({ "vars": { "P": expression }, "object": [
        { "type": "points", "points": ["P"] },
        { "type": "circle", "id": "ring", "radius": 5 },
        { "type": "circle", "id": "left", "radius": 5, "clip": "x < 0" },
        { "type": "circle", "id": "disc", "fill": "red" },
        { "type": "line", "id": "chord", "points": [[-9, 3], [9, 3]] },
        { "type": "line", "id": "pole", "points": [[0.3, 0.4, -9], [0.3, 0.4, 9]] },
        { "type": "function", "id": "wave", "y": "3 * cos(x - 1)", "x": [-2, 2] },
        { "type": "implicit", "id": "hyperbola", "f": "x * y - 6", "x": range, "y": range },
        { "type": "path", "id": "rungs", "d": "M 2 0 V 4 M 1 0 V 4" },
        { "type": "sphere", "id": "ball", "radius": 1.3 },
        { "type": "plane", "id": "slope", "center": [0, 0.5, 1.2], "normal": [0, 5, 12], "size": 4 },
        { "type": "group", "id": "pair", "transform": [{ "translate": [0, 3, 0] }], "object": [
            { "type": "box", "size": 1, "center": [4, 0, 0] }, { "type": "sphere" },
        ] },
        { "type": "text", "id": "label", "text": "a", "at": [0, 0] },
    ] })
}

#[test]
fn it_is_where_curves_and_surfaces_cross_or_touch() {
    for (expression, expected) in [
        ("intersect(ring, chord, 0)", [4.0, 3.0, 0.0]),
        ("intersect(chord, ring, 0)", [-4.0, 3.0, 0.0]),
        ("intersect(left, chord)", [-4.0, 3.0, 0.0]),
        ("intersect(wave, chord)", [1.0, 3.0, 0.0]),
        ("intersect(chord, hyperbola)", [2.0, 3.0, 0.0]),
        ("intersect(hyperbola, chord)", [2.0, 3.0, 0.0]),
        ("intersect(rungs, chord, 1)", [1.0, 3.0, 0.0]),
        ("intersect(pole, disc)", [0.3, 0.4, 0.0]),
        ("intersect(pole, ball, 1)", [0.3, 0.4, 1.2]),
        ("intersect(ball, pole, 0)", [0.3, 0.4, -1.2]),
        ("intersect(chord, pair, 2)", [3.5, 3.0, 0.0]),
        ("intersect(ball, slope)", [0.0, 0.5, 1.2]),
    ] {
        let [found, _] = load(&scene(expression)).objects()[0].bounds.unwrap();
        assert!(found.distance(DVec3::from(expected)) < 1e-9, "{expression}: {found}");
    }
}

#[test]
fn it_is_in_the_coordinates_of_the_group_that_uses_it() {
    let mut scene = scene("0");
    let marker = json!({ "type": "points", "points": ["intersect(wave, chord) + [1, 0]"] });
    scene["object"][0] =
        json!({ "type": "group", "transform": [{ "scale": 2 }], "object": [marker] });
    let [found, _] = load(&scene).objects()[0].bounds.unwrap();
    assert!(found.distance(DVec3::new(3.0, 3.0, 0.0)) < 1e-9, "{found}");
}

#[test]
fn its_errors_say_what_the_objects_have_in_common() {
    for (expression, expected) in [
        ("intersect(ring, chord)", "`ring` and `chord` meet in 2 points"),
        ("intersect(ring, chord, 2)", "use a whole number from 0 to 1"),
        ("intersect(ring, disc)", "`ring` and `disc` do not meet"),
        ("intersect(pole, ring)", "do not meet"),
        ("intersect(ring, ring)", "meet along a curve"),
        ("intersect(ring, cord)", "did you mean `chord`?"),
        ("intersect(ring, label)", "`label` has no curve or surface"),
    ] {
        let shown = errors(&scene(expression));
        assert!(shown.contains(expected) && shown.contains(expression), "{shown}");
    }
}

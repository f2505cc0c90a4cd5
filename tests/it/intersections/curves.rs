//! `intersection-curve`.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3};
use serde_json::{Value, json};

use super::errors;
use crate::support::{Eye, assert_near, draw, load, steps, with};

fn curve() -> Value {
    json!({ "type": "intersection-curve", "id": "curve", "of": ["a", "b"] })
}

/// A scene of two unpainted objects, and the curve before them.
fn meeting(a: Value, b: Value) -> Value {
    let [a, b] =
        [("a", a), ("b", b)].map(|(id, it)| with(&json!({ "id": id, "fill": "none" }), it));
    json!({ "object": [curve(), a, b] })
}

fn level(z: f64) -> Value {
    json!({ "type": "plane", "center": [0, 0, z], "size": 9 })
}

/// Checks that the scene's curve is in one piece of this `length`, on which `error` is zero.
#[track_caller]
fn assert_curve(scene: &Value, length: f64, error: impl Fn(DVec3) -> f64) {
    let scene = load(scene);
    assert!(scene.warnings().is_empty(), "{:?}", scene.warnings());
    let curve = scene.curve("curve").unwrap();
    let mut parameters = Vec::from_iter(steps(0.0, 1.0, 2000).chain(curve.breakpoints()));
    parameters.sort_by(f64::total_cmp);
    let points = Vec::from_iter(parameters.into_iter().map(|t| curve.eval(t)));
    points.iter().for_each(|&point| assert_near(error(point), 0.0, 5e-6));
    assert_near(points.array_windows().map(|[a, b]| a.distance(*b)).sum(), length, 1e-4);
}

#[test]
fn vivianis_curve_is_whole_on_the_painted_surfaces_and_at_a_large_zoom() {
    let rod = json!({ "type": "cylinder", "center": [0.8, 0, 0], "radius": 0.8, "height": 4 });
    let paint = json!({ "fill": "white", "shading": "none" });
    let scene = meeting(with(&json!({ "type": "sphere", "radius": 1.6 }), paint), rod);
    let point =
        |t: f64| 0.8 * DVec3::new(1.0 + libm::cos(t), libm::sin(t), 2.0 * libm::sin(t / 2.0));
    let eye = Eye([9.0, 0.0, 0.0]);
    let mut scene = eye.scene(scene["object"].clone());
    scene["object"][0]["width"] = json!(3);
    draw(&scene)
        .assert_stroke(steps(0.0, 2.0 * TAU, 2000).map(|t| eye.orthographic(point(t))), 3.0);

    // A thousand times closer to the crossing, it is two diagonals.
    let window = json!({ "x": [-0.002, 0.002], "y": [-0.002, 0.002] });
    let picture = draw(&with(&scene, json!({ "camera": { "window": window } })));
    for (center, coverage) in picture.coverages() {
        let distance = ((center.x - 200.0).abs() - (center.y - 200.0).abs()).abs() / 2.0_f64.sqrt();
        assert!((0.9..2.3).contains(&distance) || (coverage > 0.5) == (distance < 1.0), "{center}");
    }
}

#[test]
fn every_kind_of_surface_is_followed() {
    let on_circle = |point: DVec3| (point.truncate().length() - 1.0).abs() + (point.z - 1.0).abs();
    let ring = json!({ "type": "circle", "center": [0, 0, 1], "radius": 1.5 });
    let range = json!([-2, 2]);
    for surface in [
        json!({ "type": "surface", "z": "x^2 + y^2", "x": range, "y": range }),
        json!({ "type": "surface", "z": "1 / (x^2 + y^2)", "x": range, "y": range }),
        json!({ "type": "revolve", "points": [[0, 0], [2, 2], [0, 2]] }),
        json!({ "type": "extrude", "curve": { "type": "circle" }, "by": 3 }),
        json!({ "type": "tube", "points": [[0, 0, 0], [0, 0, 2]], "radius": 1 }),
        json!({ "type": "sphere", "transform": [{ "scale": [1, 1, -3] }, { "translate": [0, 0, 1] }] }),
        json!({ "type": "sphere", "radius": "sqrt(2)", "clip": "z > 0.5" }),
        json!({ "type": "group", "object": [{ "type": "box" }, { "type": "cylinder", "height": 3 }] }),
    ] {
        assert_curve(&meeting(surface, level(1.0)), TAU, on_circle);
    }
    assert_curve(&meeting(ring, json!({ "type": "cylinder", "height": 3 })), TAU, on_circle);
}

#[test]
fn a_hole_in_a_filled_shape_leaves_a_gap() {
    let washer = json!({ "type": "path", "d": "M0 0H4V3H0Z M1 1H2V2H1Z", "fill_rule": "evenodd" });
    let wall = json!({ "type": "plane", "center": [2, 1.5, 0], "normal": "y", "size": 9 });
    let mut scene = meeting(with(&washer, json!({ "fill": "white" })), wall);
    scene["object"].as_array_mut().unwrap().rotate_left(1);
    scene["object"][2] = with(&curve(), json!({ "width": 2, "cap": "butt" }));
    let window = json!({ "view": "top", "window": { "x": [0, 4], "y": [0, 3] } });
    let picture = draw(&with(&scene, json!({ "canvas": { "size": [80, 60] }, "camera": window })));
    assert_near(picture.area(), 2.0 * 60.0, 1.0);
    assert_eq!(picture.coverage(DVec2::new(30.5, 30.5)), 0.0);
}

#[test]
fn a_boolean_or_a_section_has_corners_where_its_faces_meet() {
    let balls = json!([{ "type": "sphere", "center": [-0.5, 0, 0] }, { "type": "sphere", "center": [0.5, 0, 0] }]);
    let nearer = |point: DVec3| point.abs().distance(DVec3::X / 2.0) - 1.0;
    let union = json!({ "type": "union", "object": balls });
    assert_curve(&meeting(union, level(0.0)), 8.0 / 3.0 * PI, nearer);
    let half = json!({ "type": "sphere", "clip": { "at": [0.5, 0, 0], "normal": "x" } });
    let error = |point: DVec3| (point.length() - 1.0).max(point.x - 0.5);
    assert_curve(&meeting(half, level(0.0)), 4.0 / 3.0 * PI + 3.0_f64.sqrt(), error);
}

#[test]
fn it_lies_on_its_surfaces_in_any_group_and_inherits_no_fill() {
    let mut scene = meeting(json!({ "type": "sphere" }), level(0.6));
    let steps =
        json!([{ "scale": [2, -3, 4] }, { "rotate": 30, "axis": "x" }, { "translate": [5, 6, 7] }]);
    scene["object"][0] =
        json!({ "type": "group", "transform": steps, "fill": "red", "object": [curve()] });
    assert_curve(&scene, 0.8 * TAU, |it| (it.length() - 1.0).abs() + (it.z - 0.6).abs());
    let picture = draw(&Eye::ABOVE.scene(scene["object"].clone()));
    assert_eq!(picture.coverage(DVec2::splat(200.0)), 0.0);
}

#[test]
fn a_conic_section_can_be_filled_and_swept() {
    let cut = json!({ "type": "plane", "normal": [0, 1, 1], "size": 9 });
    let mut scene = meeting(json!({ "type": "cylinder", "height": 4 }), cut);
    scene["object"][0] = with(&curve(), json!({ "fill": "black", "stroke": "none" }));
    let picture = draw(&Eye([0.0, 5.0, 5.0]).scene(scene["object"].clone()));
    assert_near(picture.area() / 1e4, PI * 2.0_f64.sqrt(), 0.01);

    let mut scene = meeting(json!({ "type": "sphere" }), level(0.6));
    scene["object"].as_array_mut().unwrap().push(json!({ "type": "tube", "curve": "curve" }));
    let volume = load(&scene).measures()[3].volume.unwrap();
    assert_near(volume / (PI * 0.01 * 0.8 * TAU), 1.0, 0.005);
}

#[test]
fn surfaces_that_meet_in_no_curve_give_a_warning() {
    let ball = || json!({ "type": "sphere" });
    for (other, message) in
        [(level(2.0), "do not meet"), (level(1.0), "only touch"), (ball(), "coincide")]
    {
        let scene = load(&meeting(ball(), other));
        let [warning] = scene.warnings() else { panic!("{:?}", scene.warnings()) };
        assert!(warning.message().contains(message) && warning.position().is_some(), "{warning}");
        scene.render();
    }
}

#[test]
fn a_wrong_id_is_an_error_at_that_id() {
    let line = json!({ "type": "line", "points": [[0, 0], [1, 1]] });
    for (of, expected) in [
        (json!(["a", "bb"]), "unknown id `bb`"),
        (json!(["a", "b"]), "`b` has no surface"),
        (json!(["a", "a"]), "name the same object"),
        (json!(["a", "curve"]), "cycle of ids"),
    ] {
        let mut scene = meeting(level(0.0), line.clone());
        scene["object"][0]["of"] = of;
        let shown = errors(&scene);
        assert!(shown.contains(expected) && shown.contains('^'), "{shown}");
    }
}

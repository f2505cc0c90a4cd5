//! Centre marks.

use serde_json::{Value, json};

use super::drawing::{Drawing, Marks, assert_at, sheet};
use crate::support::{assert_near, with};

fn mark(view: &str, keys: Value) -> Marks {
    let mark = with(&json!({ "type": "center-mark" }), keys);
    Drawing::new(&sheet(view, json!([])), &[mark]).marks.remove(0)
}

#[test]
fn chain_lines_overrun_the_circle_and_cross_and_end_on_long_dashes() {
    for radius in [25.0, 40.0, 77.0, 200.0] {
        let marks = mark("top", json!({ "center": [10, 20], "radius": radius }));
        assert_at(marks.lines[0][1], [18.0 + radius, 20.0]);
        assert_at(marks.lines[1][0], [10.0, 12.0 - radius]);
        let dash: Vec<_> = marks.dashes[0].iter().copied().map(f64::from).collect();
        let (length, period) = (2.0 * radius + 16.0, dash.iter().sum::<f64>());
        assert_near((length / 2.0) % period, dash[0] / 2.0, 0.2);
        assert_near(length % period, dash[0], 0.2);
    }
}

#[test]
fn a_small_one_is_a_plain_cross() {
    let marks = mark("top", json!({ "radius": 6 }));
    assert!(marks.lines.len() == 2 && marks.dashes.is_empty());
}

#[test]
fn from_the_side_it_is_the_axis() {
    let keys = json!({ "from": [30, 0, -50], "to": [30, 0, 70], "radius": 20 });
    let [side, top, oblique] = ["front", "top", "isometric"].map(|it| mark(it, keys.clone()).lines);
    assert_eq!([side.len(), top.len(), oblique.len()], [1, 2, 3]);
    assert_at(side[0][0], [30.0, -58.0]);
    assert_at(side[0][1], [30.0, 78.0]);
}

#[test]
fn those_of_a_bolt_circle_point_at_its_centre() {
    let turned = json!({ "repeat": { "i": [0, 4] }, "transform": [{ "rotate": "72 * i" }] });
    let lines = mark("top", with(&turned, json!({ "center": [100, 0], "radius": 8 }))).lines;
    let is_radial = |[a, b]: &&[glam::DVec2; 2]| a.normalize().perp_dot(b.normalize()).abs() < 1e-3;
    assert_eq!((lines.len(), lines.iter().filter(is_radial).count()), (10, 5));
}

#[test]
fn a_section_keeps_the_axes_in_its_plane_and_behind_it() {
    let keys = json!({ "type": "center-mark", "from": [90, 0, 0], "to": [90, 0, 40], "radius": 8 });
    let turned = |angle: f64| with(&keys, json!({ "transform": [{ "rotate": angle }] }));
    let clip = json!({ "at": [0, 0, 0], "normal": "-y" });
    let cut = |angle| json!({ "type": "group", "clip": clip, "object": [turned(angle)] });
    let marks = Drawing::new(&sheet("front", json!([])), &[0.0, 60.0, 180.0, 240.0].map(cut)).marks;
    assert_eq!(Vec::from_iter(marks.iter().map(|it| it.lines.len())), [1, 1, 1, 0]);
}

#[test]
fn an_axis_that_lies_within_a_longer_one_is_left_out() {
    let axis =
        |y: f64, top: f64| json!({ "type": "center-mark", "from": [0, y, 0], "to": [0, y, top] });
    let marks =
        Drawing::new(&sheet("front", json!([])), &[axis(50.0, 30.0), axis(0.0, 120.0)]).marks;
    assert_eq!([marks[0].lines.len(), marks[1].lines.len()], [0, 1]);
}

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

//! Leaders and balloons.

use glam::DVec2;
use serde_json::{Value, json};

use super::drawing::{Drawing, assert_at, cross, distance, random, sheet};
use crate::support::{assert_near, with};

fn text(text: &str, keys: Value) -> Value {
    with(&json!({ "type": "text", "at": [0, 0], "text": text }), keys)
}

fn blank() -> Value {
    sheet("top", json!([]))
}

#[test]
fn balloons_of_one_and_two_digits_have_one_size_and_longer_ones_hold_their_text() {
    let balloons = ["1", "47", "$3$", "1204"].map(|it| text(it, json!({ "balloon": true })));
    let marks = Drawing::new(&blank(), &balloons).marks;
    let radii: Vec<_> = marks.iter().map(|it| it.rings[0].1).collect();
    assert!(radii[1..3].iter().all(|it| (it - radii[0]).abs() < 0.05) && radii[3] > radii[0] + 5.0);
    for (marks, radius) in marks.iter().zip(radii) {
        assert_at(marks.rings[0].0, [0.0, 0.0]);
        assert!(marks.glyph_boxes.iter().flatten().all(|corner| corner.length() < radius - 1.0));
    }
}

#[test]
fn a_leader_runs_from_the_edge_of_its_ring_or_text_to_the_point() {
    let keys = json!({ "balloon": true, "leader": "plain", "offset": [60, 80] });
    let note = text("Note", json!({ "leader": true, "offset": [-40, 10], "anchor": "right" }));
    let marks = Drawing::new(&blank(), &[text("1", keys), note]).marks;
    let ((center, radius), [start, end]) = (marks[0].rings[0], marks[0].lines[0]);
    assert_at(center, [60.0, 80.0]);
    assert_at(start, [60.0 - 0.6 * radius, 80.0 - 0.8 * radius]);
    assert_at(end, [0.0, 0.0]);
    assert_at(marks[1].tips[0], [0.0, 0.0]);
    assert_near(marks[1].lines[0][0].distance(DVec2::new(-40.0, 10.0)), 4.0, 1.0);
}

#[test]
fn an_anchor_chooses_the_side_of_an_automatic_label() {
    for (anchor, side) in [("right", DVec2::NEG_X), ("top", DVec2::NEG_Y)] {
        let note = text("Note", json!({ "leader": true, "anchor": anchor }));
        assert!(Drawing::new(&blank(), &[note]).marks[0].text_center().dot(side) > 15.0);
    }
}

/// Discs of random sizes in a cluster, each with a balloon.
#[test]
fn random_balloons_are_clear_of_the_solids_and_each_other_and_on_the_page() {
    for seed in 0..10 {
        let mut random = random(seed);
        let spread = [40.0, 150.0][seed as usize % 2];
        let mut disc =
            |_| (DVec2::new(random(-spread, spread), random(-150.0, 150.0)), random(8.0, 45.0));
        let discs: Vec<_> = (0..16).map(&mut disc).collect();
        let solid = |&(center, radius): &(DVec2, f64)| {
            let disc = json!({ "type": "circle", "fill": "grey" });
            with(&disc, json!({ "center": center.to_array(), "radius": radius }))
        };
        let balloon = |(index, (center, _)): (usize, &(DVec2, f64))| {
            let keys = json!({ "at": center.to_array(), "balloon": true, "leader": "plain" });
            text(&index.to_string(), keys)
        };
        let scene = sheet("top", discs.iter().map(solid).collect());
        let marks =
            Drawing::new(&scene, &Vec::from_iter(discs.iter().enumerate().map(balloon))).marks;
        for (index, own) in marks.iter().enumerate() {
            let (center, radius) = own.rings[0];
            assert!(center.abs().max_element() + radius <= 300.1, "{seed}");
            assert!(discs.iter().all(|it| it.0.distance(center) > it.1 + radius), "{seed}");
            for other in marks[..index].iter().chain(&marks[index + 1..]) {
                assert!(other.rings[0].0.distance(center) > 2.0 * radius, "{seed}");
                assert!(distance(center, other.lines[0]) > radius, "{seed}");
                assert!(!cross(own.lines[0], other.lines[0]), "{seed}");
            }
        }
    }
}

#[test]
fn framing_leaves_room_for_notes_round_a_solid_that_would_fill_the_page() {
    let scene = json!({ "canvas": { "size": [400, 300] }, "object": [{ "type": "box", "size": [4, 3, 1] }] });
    let mut random = random(1);
    let mut note = |index: u32| {
        let at = [random(-2.0, 2.0), random(-1.5, 1.5), 0.5];
        text(&format!("Surface {index}"), json!({ "at": at, "leader": true }))
    };
    let scene = with(&scene, json!({ "camera": { "view": "top" } }));
    let drawing = Drawing::new(&scene, &Vec::from_iter((0..8).map(&mut note)));
    drawing.assert_texts_are_clear();
    let mut corners = drawing.marks.iter().flat_map(|it| it.glyph_boxes.iter().flatten());
    assert!(corners.all(|it| it.x.abs() < 200.0 && it.y.abs() < 150.0));
}

#[test]
fn a_leader_does_not_graze_the_edge_that_it_points_at() {
    for turn in 0..12 {
        let angle = 15.0 * f64::from(turn);
        let turned = json!({ "transform": [{ "rotate": angle }] });
        let bar = with(&turned, json!({ "type": "box", "size": [200, 100, 10] }));
        let note = text("Edge", with(&turned, json!({ "at": [95, 50], "leader": "plain" })));
        let [start, end] = Drawing::new(&sheet("top", json!([bar])), &[note]).marks[0].lines[0];
        let edge = DVec2::new(libm::cos(angle.to_radians()), libm::sin(angle.to_radians()));
        assert!((end - start).normalize().perp_dot(edge).abs() > 0.45, "{angle}");
    }
}

//! Radii and diameters.

use glam::DVec2;
use serde_json::{Value, json};

use super::drawing::{Drawing, distance, random, sheet};
use crate::support::{assert_near, with};

fn dimension(keys: Value) -> Value {
    with(&json!({ "type": "dimension" }), keys)
}

fn circle(radius: f64) -> Value {
    sheet("top", json!([{ "type": "circle", "id": "c", "center": [20, 10], "radius": radius }]))
}

const CENTER: DVec2 = DVec2::new(20.0, 10.0);

#[test]
fn a_large_diameter_runs_through_the_centre_with_its_text_inside() {
    let by_points = json!({ "kind": "diameter", "points": [[-100, 10], [140, 10]] });
    for keys in [by_points, json!({ "of": "c" })] {
        let center_mark = json!({ "type": "center-mark", "of": "c" });
        let drawing = Drawing::new(&circle(120.0), &[dimension(keys), center_mark]);
        let marks = &drawing.marks[0];
        assert_eq!(drawing.texts, ["⌀240"]);
        assert_near(marks.tips[0].distance(marks.tips[1]), 240.0, 0.05);
        assert_near(marks.tips[0].midpoint(marks.tips[1]).distance(CENTER), 0.0, 0.05);
        assert!(marks.text_center().distance(CENTER) < 90.0);
    }
}

#[test]
fn a_small_circle_gets_a_leader_that_points_at_its_centre() {
    for (kind, text) in [("radius", "R6"), ("diameter", "⌀12")] {
        let drawing = Drawing::new(&circle(6.0), &[dimension(json!({ "of": "c", "kind": kind }))]);
        let marks = &drawing.marks[0];
        assert_eq!((&*drawing.texts[0], marks.tips.len()), (text, 1));
        assert_near(marks.tips[0].distance(CENTER), 6.0, 0.05);
        assert!(distance(marks.tips[0], [CENTER, marks.lines[1][0]]) < 0.05);
        assert!(marks.text_center().distance(CENTER) > 30.0);
    }
}

#[test]
fn the_arrow_of_a_radius_is_on_the_arc_that_is_drawn() {
    let arc = json!([{ "type": "arc", "id": "c", "radius": 30, "angles": [180, 270] }]);
    let by_points = json!({ "kind": "radius", "points": [[0, 0], [-30, 0]] });
    for keys in [by_points, json!({ "of": "c" })] {
        let drawing = Drawing::new(&sheet("top", arc.clone()), &[dimension(keys)]);
        let tip = drawing.marks[0].tips[0];
        assert_eq!(drawing.texts, ["R30"]);
        assert!((tip.length() - 30.0).abs() < 0.05 && tip.max_element() < -10.0, "{tip}");
    }
}

#[test]
fn an_oblique_rim_point_keeps_the_arrow() {
    let keys = json!({ "kind": "radius", "points": [[20, 10], [-10, -30]] });
    let tip = Drawing::new(&circle(50.0), &[dimension(keys)]).marks[0].tips[0];
    assert_near(tip.distance(DVec2::new(-10.0, -30.0)), 0.0, 0.05);
}

#[test]
fn from_the_side_a_diameter_is_a_linear_dimension_beyond_the_end() {
    let shaft = json!([{ "type": "cylinder", "id": "c", "radius": 40, "height": 200 }]);
    let by_points = json!({ "kind": "diameter", "points": [[-40, 0, 100], [40, 0, 100]] });
    for keys in [by_points, json!({ "of": "c" })] {
        let drawing = Drawing::new(&sheet("front", shaft.clone()), &[dimension(keys)]);
        let tips = &drawing.marks[0].tips;
        assert_eq!(drawing.texts, ["⌀80"]);
        assert!(tips.len() == 2 && tips.iter().all(|it| it.y > 120.0), "{tips:?}");
        assert_near((tips[0].x - tips[1].x).abs(), 80.0, 0.05);
    }
}

#[test]
fn from_the_side_a_radius_stands_off_the_edge_that_it_measures() {
    let shaft = json!([{ "type": "cylinder", "radius": 80, "height": 200 }]);
    let radius = dimension(json!({ "kind": "radius", "points": [[0, 0, 100], [80, 0, 100]] }));
    let drawing = Drawing::new(&sheet("front", shaft), &[radius]);
    let tips = &drawing.marks[0].tips;
    assert_eq!(drawing.texts, ["R80"]);
    assert!(tips.len() == 2 && tips.iter().all(|it| it.y > 120.0), "{tips:?}");
    assert_near((tips[0].x - tips[1].x).abs(), 80.0, 0.05);
}

#[test]
fn a_hole_is_measured_where_it_is_and_not_at_the_ends_of_its_cutter() {
    let cutter = json!({ "type": "cylinder", "id": "c", "radius": 30, "from": [50, 0, -900], "to": [50, 0, 500] });
    let part = json!([{ "type": "difference", "object": [{ "type": "box", "size": [300, 100, 40] }, cutter] }]);
    let annotations =
        [dimension(json!({ "of": "c" })), json!({ "type": "center-mark", "of": "c" })];
    let drawing = Drawing::new(&sheet("front", part), &annotations);
    assert_eq!(drawing.texts, ["⌀60"]);
    assert_near(drawing.marks[0].lines[0][0].y, 23.0, 0.05);
    let [start, end] = drawing.marks[1].lines[0];
    assert_near(start.distance(end), 40.0 + 16.0, 0.05);
}

#[test]
fn random_holes_have_legible_dimensions_outside_their_plate() {
    for seed in 0..6 {
        let mut random = random(seed);
        let holes = (0..8).map(|index| {
            let center = [f64::from(index % 4) * 70.0 - 105.0, f64::from(index / 4) * 70.0 - 35.0];
            let radius = random(3.0, 30.0);
            json!({ "type": "circle", "id": format!("h{index}"), "center": center, "radius": radius })
        });
        let plate = json!({ "type": "box", "size": [300, 160, 2], "center": [0, 0, -2] });
        let scene = sheet("top", holes.chain([plate]).collect());
        let annotations = (0..8).map(|index| dimension(json!({ "of": format!("h{index}") })));
        let drawing = Drawing::new(&scene, &Vec::from_iter(annotations));
        drawing.assert_texts_are_clear();
        let mut corners = drawing.marks.iter().flat_map(|it| it.glyph_boxes.iter().flatten());
        assert!(corners.all(|it| it.x.abs() > 150.0 || it.y.abs() > 80.0), "{seed}");
    }
}

//! Linear dimensions: their values, and their rows.

use serde_json::{Value, json};

use super::drawing::{Drawing, Marks, assert_at, random, sheet};
use crate::support::{assert_near, draw, with};

/// A plate from -150 to 150 in x, and from -60 to 60 in y.
fn plate() -> Value {
    sheet("top", json!([{ "type": "box", "size": [300, 120, 10] }]))
}

fn dimension(from: [f64; 2], to: [f64; 2], keys: Value) -> Value {
    with(&json!({ "type": "dimension", "points": [from, to] }), keys)
}

fn along_x(from: [f64; 2], to: [f64; 2]) -> Value {
    dimension(from, to, json!({ "along": "x" }))
}

/// The y of a level dimension line: that of its longest level stroke.
fn row(marks: &Marks) -> f64 {
    let level = marks.lines.iter().filter(|[a, b]| (a.y - b.y).abs() < 0.02);
    level.max_by(|a, b| a[0].distance(a[1]).total_cmp(&b[0].distance(b[1]))).unwrap()[0].y
}

#[test]
fn along_measures_one_component_between_extension_lines_from_both_points() {
    let keys = json!({ "along": "x", "offset": 30 });
    let drawing = Drawing::new(&plate(), &[dimension([-100.0, 0.0], [20.0, 50.0], keys)]);
    let marks = &drawing.marks[0];
    assert_eq!(drawing.texts, ["120"]);
    assert_at(marks.tips[0], [-100.0, 80.0]);
    assert_at(marks.tips[1], [20.0, 80.0]);
    assert_at(marks.lines[0][0], [-100.0, 3.0]);
    assert_at(marks.lines[1][0], [20.0, 53.0]);
}

#[test]
fn values_are_lengths_in_space_in_any_view() {
    let points = json!([[0, 0, 0], [30, 40, 120]]);
    let annotations = [
        json!({}),
        json!({ "along": "-y" }),
        json!({ "along": [1, 1, 0] }),
        json!({ "along": "z", "text": "#{value} and #{value / 7:1}" }),
    ];
    let annotations =
        annotations.map(|it| with(&json!({ "type": "dimension", "points": points }), it));
    let drawing = Drawing::new(&sheet("three-quarter", json!([])), &annotations);
    assert_eq!(drawing.texts, ["130", "40", "49.5", "120 and 17.1"]);
}

#[test]
fn rows_are_evenly_spaced_on_the_nearer_side_with_the_shortest_inside() {
    let lengths = [300.0, 80.0, 190.0];
    let mut annotations = lengths.map(|it| along_x([-150.0, -60.0], [it - 150.0, -20.0])).to_vec();
    annotations.push(along_x([100.0, 10.0], [0.0, 30.0]));
    let rows: Vec<_> = Drawing::new(&plate(), &annotations).marks.iter().map(row).collect();
    assert!(rows[1] < -80.0 && rows[2] < rows[1] - 20.0, "{rows:?}");
    assert_near(rows[0] - rows[2], rows[2] - rows[1], 0.05);
    assert_near(rows[3], -rows[1], 0.05);
}

#[test]
fn a_chain_stays_in_line_over_a_dimension_inside_one_link() {
    let spans = [[-150.0, -90.0], [-90.0, 60.0], [60.0, 150.0], [-40.0, 10.0]];
    let annotations = spans.map(|[a, b]| along_x([a, 60.0], [b, 40.0]));
    let rows: Vec<_> = Drawing::new(&plate(), &annotations).marks.iter().map(row).collect();
    assert!(rows[0] == rows[1] && rows[1] == rows[2] && rows[3] < rows[0] - 20.0, "{rows:?}");
}

#[test]
fn a_short_dimension_has_its_arrows_and_text_outside() {
    let marks = &Drawing::new(&plate(), &[along_x([0.0, 60.0], [10.5, 60.0])]).marks[0];
    assert!(marks.glyph_boxes.iter().all(|[min, _]| min.x > 10.5));
    assert!(marks.lines.iter().flatten().any(|end| end.x < -15.0));
    assert_eq!(marks.tips.len(), 2);
}

#[test]
fn the_text_of_a_short_link_does_not_stray_beyond_its_neighbour() {
    let spans = [[-70.0, -30.0], [-30.0, -20.0], [-20.0, -15.0], [-15.0, 30.0], [-70.0, 30.0]];
    let drawing = Drawing::new(&plate(), &spans.map(|[a, b]| along_x([a, -60.0], [b, -60.0])));
    drawing.assert_texts_are_clear();
    for (marks, [from, to]) in drawing.marks.iter().zip(spans) {
        let has_leader = marks.lines.iter().any(|[a, b]| (*a - *b).abs().min_element() > 1.0);
        assert!(has_leader || (from..to).contains(&marks.text_center().x), "{from}");
    }
}

#[test]
fn an_extension_line_that_two_dimensions_share_is_drawn_once() {
    let annotations = [0.0, 150.0].map(|to| along_x([-150.0, -60.0], [to, -60.0]));
    let marks = Drawing::new(&plate(), &annotations).marks;
    assert_at(marks[1].lines[0][0], marks[0].lines[0][1].into());
}

#[test]
fn extension_lines_follow_an_axis_in_a_pictorial_view() {
    let points = [[-50, -50, -50], [50, -50, -50]];
    let scene = sheet("isometric", json!([{ "type": "box", "size": 100 }]));
    let annotation = json!({ "type": "dimension", "points": points, "offset": "auto" });
    let [from, to] = Drawing::new(&scene, &[annotation]).marks[0].lines[0];
    let sine = (to - from).normalize().y;
    assert!([-0.5, -1.0].iter().any(|it| (sine - it).abs() < 0.01), "{sine}");
}

#[test]
fn a_plain_dimension_moves_only_in_a_drawing_or_off_another_text() {
    let plain = |to: f64| dimension([-150.0, -60.0], [to, -60.0], json!({}));
    let first_row = |annotations: &[Value]| row(&Drawing::new(&plate(), annotations).marks[0]);
    assert_eq!(first_row(&[plain(150.0), plain(0.0)]), -36.0);
    assert!(first_row(&[plain(150.0), plain(140.0)]) < -80.0);
    assert!(first_row(&[plain(150.0), json!({ "type": "center-mark" })]) < -80.0);
}

#[test]
fn random_dimensions_are_legible_outside_the_part_and_on_the_page() {
    for seed in 0..12 {
        let mut random = random(seed);
        let annotations = Vec::from_iter((0..10).map(|index| {
            let [from, to] = [(); 2].map(|()| [random(-150.0, 150.0), random(-60.0, 60.0)]);
            dimension(from, to, json!({ "along": if index % 3 == 0 { "y" } else { "x" } }))
        }));
        let fitted = json!({ "canvas": { "size": [640, 520] }, "object": plate()["object"] });
        let fitted = with(&fitted, json!({ "camera": { "view": "top" } }));
        let drawing = Drawing::new(&fitted, &annotations);
        drawing.assert_texts_are_clear();
        let mut corners = drawing.marks.iter().flat_map(|it| it.glyph_boxes.iter().flatten());
        assert!(corners.all(|it| it.x.abs() < 320.0 && it.y.abs() < 260.0), "{seed}");
        let drawing = Drawing::new(&plate(), &annotations[..5]);
        let mut tips = drawing.marks.iter().flat_map(|it| &it.tips);
        assert!(tips.all(|it| it.x.abs() > 170.0 || it.y.abs() > 80.0), "{seed}");
    }
}

#[test]
fn the_layout_is_the_same_at_any_dpi() {
    let note = json!({ "type": "text", "at": [0, 0], "text": "7", "leader": true });
    let objects = json!([plate()["object"][0], along_x([0.0, 0.0], [90.0, 20.0]), note]);
    let extent = |dpi: u32| {
        let canvas = json!({ "size": [200, 160], "dpi": dpi });
        draw(&json!({ "canvas": canvas, "object": objects })).extent()
    };
    for (coarse, fine) in extent(96).into_iter().zip(extent(192)) {
        assert!(coarse.abs_diff_eq(fine / 2.0, 1.0));
    }
}

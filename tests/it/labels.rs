//! Text, automatic label placement and tick labels.

use glam::DVec2;
use serde_json::{Value, json};

use crate::support::{Picture, WHITE, assert_near, draw, load, on_page, with};

fn label(keys: Value) -> Picture {
    draw(&on_page(json!([with(&json!({ "type": "text", "at": [100, 100], "size": 24 }), keys)])))
}

fn size(text: &str) -> DVec2 {
    let [min, max] = label(json!({ "text": text })).extent();
    max - min
}

#[test]
fn maths_is_typeset() {
    let (fraction, digit) = (size(r"$\frac{3}{4}$"), size("$3$"));
    assert!(fraction.y > 1.5 * digit.y && fraction.x < 1.5 * digit.x);
    assert!(size(r"$\omega$").x < 20.0 && size("$x^2$").x < size("$x2$").x);
}

#[test]
fn an_anchor_aligns_that_side_of_the_label_with_the_point() {
    let extent = |anchor| label(json!({ "text": "HHH", "anchor": anchor })).extent();
    let [min, max] = extent("center");
    assert!((min.midpoint(max) - 100.0).length() < 2.0);
    assert!((100.0..108.0).contains(&extent("bottom-left")[0].min_element()));
    assert!((92.0..=100.0).contains(&extent("top-right")[1].max_element()));
    assert_eq!(
        label(json!({ "text": "HHH", "offset": [7, -9] })).extent()[0],
        min + DVec2::new(7.0, -9.0)
    );
}

#[test]
fn an_expression_in_text_is_evaluated() {
    let text = |text| label(json!({ "text": text }));
    assert_eq!(text("#{2^3} and #{pi:2}").distance(&text("8 and 3.14")), 0);
}

#[test]
fn a_missing_glyph_is_a_warning_that_names_it() {
    let warnings = |text| {
        load(&on_page(json!([{ "type": "text", "at": [0, 0], "text": text }]))).warnings().to_vec()
    };
    assert_eq!(warnings("Καμπύλη, кривая, Bézier"), []);
    assert!(warnings("曲")[0].message().contains("U+66F2"));
}

#[test]
fn automatic_labels_overlap_neither_each_other_nor_the_curve() {
    // An overlap would be counted only once, which would reduce the total area.
    let crowded = [[60, 100], [90, 104], [100, 100], [108, 108], [104, 90], [150, 100]];
    let apart = [[30, 40], [100, 40], [170, 40], [30, 150], [100, 150], [170, 150]];
    let label_area = |points: [[i32; 2]; 6]| {
        let line = json!({ "type": "line", "points": points, "width": 3 });
        let dots = json!({ "type": "points", "points": points });
        let labelled = with(&dots, json!({ "labels": (["WW"; 6]), "bold": true }));
        draw(&on_page(json!([line, labelled]))).area() - draw(&on_page(json!([line, dots]))).area()
    };
    assert!(label_area(apart) > 600.0);
    assert_near(label_area(crowded) / label_area(apart), 1.0, 0.005);
}

/// An empty plot whose x axis runs from 0 to `end`.
fn axes(width: u32, end: f64, overrides: Value) -> Value {
    let axes = with(&json!({ "type": "axes", "x": [0, end], "y": [0, 1] }), overrides);
    json!({ "canvas": { "size": [width, 200] }, "camera": { "aspect": "stretch" }, "object": [axes] })
}

/// The values of the tick labels, read from the `aria-label` attributes of the SVG.
fn tick_values(scene: &Value) -> Vec<f64> {
    let mut svg = Vec::new();
    load(scene).export(kampyle::Format::Svg).to_writer(&mut svg).unwrap();
    let svg = String::from_utf8(svg).unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts = document.descendants().filter_map(|node| node.attribute("aria-label"));
    texts.filter_map(|text| text.trim_matches('$').parse().ok()).collect()
}

#[test]
fn ticks_are_round_numbers_and_fewer_on_a_narrow_page() {
    let ticks = |width| tick_values(&axes(width, 7300.0, json!({ "ticks": { "y": [] } })));
    assert!(ticks(900).len() > ticks(220).len() && ticks(220).len() >= 2);
    for ticks in [220, 400, 900].map(ticks) {
        assert!([500.0, 1000.0, 2000.0, 2500.0, 5000.0].contains(&ticks[1]), "{ticks:?}");
        assert!(ticks.iter().zip(0..).all(|(&tick, index)| tick == f64::from(index) * ticks[1]));
    }
    assert_eq!(
        tick_values(&axes(400, 1.0, json!({ "ticks": { "x": 0.25, "y": [] } }))),
        [0.0, 0.25, 0.5, 0.75, 1.0]
    );
}

#[test]
fn tick_labels_do_not_touch() {
    for (width, end) in [(160, 73_000.0), (300, 0.0042), (500, 99_999.0)] {
        let scene = axes(width, end, json!({ "ticks": { "y": [] } }));
        let picture = draw(&scene);
        let bottom = picture.extent()[0].y as i64;
        let is_painted = |&x: &i64| (bottom..bottom + 9).any(|y| picture.rgb(x, y) != WHITE);
        let columns: Vec<_> = (0..width.into()).filter(is_painted).collect();
        let gaps = columns.windows(2).filter(|pair| pair[1] - pair[0] > 6).count();
        assert_eq!(gaps + 1, tick_values(&scene).len(), "{scene}");
    }
}

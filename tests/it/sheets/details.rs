//! A panel's `zoom`.

use std::f64::consts::PI;

use glam::DVec2;
use kampyle::Format;
use serde_json::{Value, json};

use super::{block, extent_in};
use crate::support::{Picture, RED, WHITE, assert_near, draw, load, rasterize_export, with};

/// A block at 2 pixels a unit on the left, and on the right a circle round its top right corner.
fn corner(zoom: Value) -> Value {
    let zoom = with(&json!({ "at": [20, 0, 10], "radius": 8, "factor": 4 }), zoom);
    json!({
        "canvas": { "size": [400, 200] },
        "camera": { "view": "front", "scale": 2 },
        "object": [block([40.0, 5.0, 20.0], [0.0; 3], "red")],
        "panel": [{}, { "zoom": zoom, "caption": "" }],
    })
}

/// The area that is red in the right half of the page.
fn red_area(picture: &Picture) -> f64 {
    let pixels = picture.pixels(|it| it != WHITE).into_iter().filter(|&(x, _)| x >= 200);
    pixels
        .map(|(x, y)| picture.rgb(x, y))
        .map(|[r, g, _]| (f64::from(r) - f64::from(g)) / 255.0)
        .sum()
}

#[test]
fn a_round_detail_is_magnified_and_clipped_in_every_format() {
    let scene = load(&corner(json!({})));
    let vector = [Format::Svg, Format::Pdf].map(|it| rasterize_export(&scene, it, 400, 200));
    for picture in [scene.render()].into_iter().chain(vector).map(Picture) {
        // The frame covers a strip of the quarter disc's rim.
        assert_near(red_area(&picture), PI * 64.0 * 64.0 / 4.0 - 40.0, 25.0);
        assert_eq!(extent_in(&picture, RED, [200, 0], [400, 200])[1], DVec2::new(300.0, 100.0));
    }
}

#[test]
fn the_parent_is_marked_with_a_circle() {
    let picture = draw(&corner(json!({ "label": "" })));
    let center = extent_in(&picture, RED, [0, 0], [200, 200])[1];
    let dark = picture.pixels(|[red, ..]| red < 200).into_iter().filter(|&(x, _)| x < 200);
    let radii: Vec<_> =
        dark.map(|(x, y)| (DVec2::new(x as f64, y as f64) + 0.5).distance(center)).collect();
    assert!(
        radii.len() > 80 && radii.iter().all(|radius| (radius - 16.0).abs() < 2.0),
        "{radii:?}"
    );
}

#[test]
fn a_detail_keeps_line_widths_and_repeats_no_dimensions() {
    let line = json!({ "type": "line", "points": [[20, 0, -9], [20, 0, 30]], "stroke": "red", "width": 3 });
    let dimension =
        json!({ "type": "dimension", "points": [[15, 0, 10], [25, 0, 10]], "offset": 5 });
    let scene = with(&corner(json!({})), json!({ "object": [line, dimension] }));
    assert_near(red_area(&draw(&scene)), 3.0 * 128.0, 6.0);
}

#[test]
fn the_default_caption_gives_the_letter_and_a_standard_scale() {
    let caption = |scale: &str, factor: Option<f64>| {
        let mut scene = with(&corner(json!({})), json!({ "camera": { "scale": scale } }));
        scene["panel"][1] = json!({ "zoom": { "at": [20, 0, 10], "radius": 8 } });
        factor.into_iter().for_each(|it| scene["panel"][1]["zoom"]["factor"] = it.into());
        let mut file = Vec::new();
        load(&scene).export(Format::Svg).to_writer(&mut file).unwrap();
        String::from_utf8(file).unwrap()
    };
    // There is room for 41 mm, and the circle is 16 units across.
    assert!(caption("0.5mm", None).contains("A (2:1)"));
    assert!(caption("0.1mm", Some(2.0)).contains("A (1:5)"));
    assert!(caption("2px", Some(3.0)).contains("A (3×)"));
}

#[test]
fn a_detail_of_a_detail_multiplies_the_factors() {
    let mut scene = corner(json!({ "factor": 2 }));
    let whole = json!({ "id": "whole", "viewport": { "x": [0, 0.3] } });
    let first = with(&scene["panel"][1], json!({ "id": "first", "viewport": { "x": [0.3, 0.5] } }));
    let zoom = json!({ "of": "first", "at": [20, 0, 10], "radius": 4, "factor": 4 });
    let second = json!({ "zoom": zoom, "viewport": { "x": [0.5, 1] } });
    scene["panel"] = json!([second, whole, first]);
    assert_near(red_area(&draw(&scene)), PI * 64.0 * 64.0 / 4.0 - 40.0, 25.0);
}

#[test]
fn an_inset_fills_its_viewport_with_the_ranges_and_hides_the_plot_under_it() {
    let area =
        |points: Value, color: &str| json!({ "type": "polygon", "points": points, "fill": color });
    let picture = draw(&json!({
        "canvas": { "size": [200, 200], "margin": 0 },
        "camera": { "aspect": "stretch" },
        "object": [
            area(json!([[0, 500], [10, 500], [10, 1000], [0, 1000]]), "blue"),
            area(json!([[0, 0], [1, 0], [1, 50], [0, 50]]), "red"),
        ],
        "panel": [
            {},
            { "zoom": { "x": [0, 2], "y": [0, 200] }, "viewport": { "x": [0.5, 1], "y": [0.5, 1] } },
        ],
    }));
    let [_, corner] = extent_in(&picture, RED, [100, 100], [200, 200]);
    assert!(corner.abs_diff_eq(DVec2::new(150.0, 125.0), 1.0), "{corner}");
    assert_eq!(picture.rgb(175, 175), WHITE);
}

#[test]
fn a_detail_of_a_section_keeps_its_hatching() {
    let hatch = json!({ "angle": 0, "spacing": 8 });
    let solid =
        json!({ "type": "box", "size": 60, "fill": "white", "shading": "none", "hatch": hatch });
    let mut scene = with(&corner(json!({ "at": [0, 0, 0] })), json!({ "object": [solid] }));
    scene["panel"][0] = json!({ "clip": { "normal": "-y" } });
    assert!(load(&scene).warnings().is_empty());
    let picture = draw(&scene);
    for x in [70, 300] {
        let is_line = |y: i64| picture.rgb(x, y)[0] < 200;
        assert_eq!((60..140).filter(|&y| is_line(y) && !is_line(y - 1)).count(), 10, "at {x}");
    }
}

use glam::DVec2;
use kampyle::Scene;
use serde_json::{Value, json};

use super::{in_all_formats, svg};
use crate::support::{Eye, Picture, WHITE, assert_near, draw, load, on_page, steps, with};

fn rectangle([left, right]: [i32; 2], [bottom, top]: [i32; 2], style: Value) -> Value {
    let points = [[left, bottom], [right, bottom], [right, top], [left, top]];
    with(&json!({ "type": "polygon", "points": points }), style)
}

/// Counts the dark lines that a segment crosses.
pub fn crossings(picture: &Picture, from: [f64; 2], to: [f64; 2]) -> usize {
    let at = |t| DVec2::from(from).lerp(to.into(), t);
    let is_dark = Vec::from_iter(steps(0.0, 1.0, 1000).map(|t| picture.coverage(at(t)) > 0.2));
    is_dark.array_windows().filter(|&&ends| ends == [false, true]).count()
}

/// The angle, to 15°, and the spacing of the strongest stripes within 18 pixels of a point, by a
/// Fourier transform.
pub fn stripes(picture: &Picture, center: [f64; 2]) -> (i32, f64) {
    let near = picture.coverages().filter(|(at, _)| at.distance(center.into()) < 18.0);
    let near = Vec::from_iter(near);
    let mean = near.iter().map(|it| it.1).sum::<f64>() / near.len() as f64;
    let strength = |&(angle, spacing): &(i32, f64)| {
        let unit = |radians: f64| DVec2::new(libm::cos(radians), libm::sin(radians));
        let wave = unit(f64::from(angle).to_radians()).perp() * std::f64::consts::TAU / spacing;
        let terms = near.iter().map(|&(at, coverage)| (coverage - mean) * unit(wave.dot(at)));
        // The fundamental must win against its harmonics, which thin lines make nearly as strong.
        (terms.sum::<DVec2>().length() * spacing.sqrt() * 1e3) as u64
    };
    let spacings = |angle| [4.0, 4.8, 6.0, 8.0, 12.0].map(|spacing| (angle, spacing));
    (0..180).step_by(15).flat_map(spacings).max_by_key(strength).unwrap()
}

#[test]
fn lines_have_their_angle_and_spacing_in_every_format() {
    for (hatch, expected) in [
        (json!(true), (45, 8.0)),
        (json!(-60), (120, 8.0)),
        (json!({ "spacing": 6 }), (45, 6.0)),
        (json!({ "angle": "10 + 20", "spacing": "0.125in" }), (30, 12.0)),
    ] {
        let scene = on_page(json!([rectangle([20, 180], [20, 180], json!({ "hatch": hatch }))]));
        for picture in in_all_formats(&scene) {
            assert_eq!(stripes(&picture, [100.0, 100.0]), expected);
        }
    }
}

#[test]
fn lines_are_half_as_wide_as_the_stroke_at_any_dpi() {
    let hatch = json!({ "angle": 0, "spacing": 10 });
    let style = json!({ "hatch": hatch, "stroke": "none", "width": 2 });
    let scene = on_page(json!([rectangle([50, 150], [45, 145], style)]));
    for scale in [1.0, 3.0] {
        let picture = draw(&with(&scene, json!({ "canvas": { "dpi": 96.0 * scale } })));
        assert_eq!(crossings(&picture, [99.0 * scale, 0.0], [99.0 * scale, 199.0 * scale]), 10);
        assert_near(picture.area() / (scale * scale), 10.0 * 100.0, 5.0);
    }
}

#[test]
fn holes_follow_the_fill_rule_with_and_without_depth() {
    let ring = json!({ "type": "path", "d": "M-1-1H1V1H-1Z M-.5-.5H.5V.5H-.5Z", "hatch": 0 });
    let far_box = json!({ "type": "box", "center": [1.6, 1.6, -3], "size": [0.2, 0.2, 0.2] });
    for (rule, count) in [("nonzero", 10), ("evenodd", 0)] {
        for fill in ["none", "white", "#ffffff80"] {
            let ring = with(&ring, json!({ "fill_rule": rule, "fill": fill }));
            for objects in [json!([ring]), json!([ring, far_box])] {
                let picture = draw(&Eye::ABOVE.scene(objects));
                assert_eq!(crossings(&picture, [200.0, 164.0], [200.0, 244.0]), count);
                assert_eq!(crossings(&picture, [125.0, 164.0], [125.0, 244.0]), 10);
            }
        }
    }
}

#[test]
fn only_areas_inherit_a_hatch() {
    let graph = json!({ "type": "function", "y": "100 + x / 10", "x": [0, 200] });
    let count = |object: Value, hatch: Value| {
        let group = json!({ "type": "group", "hatch": hatch, "object": [object] });
        crossings(&draw(&on_page(json!([group]))), [100.0, 12.0], [100.0, 92.0])
    };
    assert_eq!(count(with(&graph, json!({ "hatch": 0 })), json!(false)), 10);
    assert_eq!(count(graph, json!(0)), 0);
    assert_eq!(count(rectangle([5, 195], [5, 195], json!({})), json!(0)), 10);
    assert_eq!(count(rectangle([5, 195], [5, 195], json!({ "hatch": false })), json!(0)), 0);
}

#[test]
fn hidden_hatching_is_never_dashed() {
    let disc = json!({ "type": "circle", "radius": 1.5, "hatch": 0, "fill": "white" });
    let scene = Eye::ABOVE.scene(json!([disc, { "type": "box", "center": [0, 0, 1] }]));
    let picture = draw(&with(&scene, json!({ "canvas": { "look": "line-art" } })));
    assert!(
        picture.coverages().all(|(at, it)| it == 0.0 || (at - 200.0).abs().max_element() > 48.0)
    );
    assert_eq!(crossings(&picture, [130.0, 164.0], [130.0, 244.0]), 10);
}

#[test]
fn neighbours_differ_in_angle_and_then_in_spacing() {
    let patterns = |regions: &[([i32; 2], [i32; 2])]| {
        let shape = |&(x, y): &_| rectangle(x, y, json!({ "hatch": true }));
        let picture = draw(&on_page(regions.iter().map(shape).collect()));
        let middle = |[low, high]: [i32; 2]| f64::from(low + high) / 2.0;
        Vec::from_iter(regions.iter().map(|&(x, y)| stripes(&picture, [x, y].map(middle))))
    };
    let [one, other] = [(45, 8.0), (135, 8.0)];
    // Taken in this order, a row of four would need a third pattern.
    let row = [0, 150, 50, 100].map(|left| ([left, left + 50], [0, 50]));
    assert_eq!(patterns(&row), [one, other, other, one]);
    assert_eq!(patterns(&row[..2]), [one, one]);
    assert_eq!(patterns(&[row[0], row[2], ([0, 100], [50, 100])]), [one, other, (45, 4.8)]);
}

#[test]
fn an_automatic_angle_avoids_outlines_and_given_angles() {
    let angle = |objects: Value| stripes(&draw(&on_page(objects)), [100.0, 100.0]).0;
    let polygon = |points: Value| json!({ "type": "polygon", "points": points, "hatch": true });
    assert_eq!(
        angle(json!([polygon(json!([
            [0, 0],
            [60, 0],
            [200, 140],
            [200, 200],
            [140, 200],
            [0, 60]
        ]))])),
        135
    );
    assert_eq!(angle(json!([polygon(json!([[100, 0], [200, 100], [100, 200], [0, 100]]))])), 75);
    let outer = rectangle([0, 200], [0, 200], json!({ "hatch": 45 }));
    let inner = rectangle([70, 130], [70, 130], json!({ "hatch": true, "fill": "white" }));
    assert_eq!(angle(json!([outer, inner])), 135);
}

#[test]
fn a_line_across_many_triangles_is_one_segment_of_one_path() {
    let hatch = json!({ "angle": 90, "spacing": 20 });
    let disc = json!({ "type": "circle", "radius": 0.95, "fill": "gold", "hatch": hatch });
    let svg = svg(&load(&Eye([0.0, -3.0, 4.0]).scene(json!([disc]))));
    let strokes = Vec::from_iter(svg.lines().filter(|line| line.contains("stroke-width")));
    assert_eq!(strokes.len(), 1, "{svg}");
    let path = strokes[0].split(" d=\"").nth(1).unwrap().split('"').next().unwrap();
    // From x = 120.5 to 280.5, each is a move and a line.
    assert_eq!(path.matches(char::is_alphabetic).count(), 2 * 9, "{path}");
}

#[test]
fn the_legend_shows_the_hatch() {
    let style = json!({ "hatch": 90, "stroke": "red", "width": 0, "legend": "a" });
    let picture = draw(&on_page(json!([rectangle([0, 20], [0, 20], style)])));
    let red = picture.pixels(|color| color != WHITE && color[0] > color[1].saturating_add(40));
    let mut columns = Vec::from_iter(red.iter().filter(|it| it.0.max(it.1) > 21).map(|it| it.0));
    columns.dedup();
    assert!((3..=4).contains(&columns.len()), "{columns:?}");
    assert!(columns.array_windows().all(|[a, b]| b - a == 8), "{columns:?}");
}

#[test]
fn a_hatch_that_cannot_be_drawn_is_reported() {
    let fine = rectangle([0, 9], [0, 9], json!({ "hatch": { "spacing": 0.01 } }));
    let error = on_page(json!([fine])).to_string().parse::<Scene>().unwrap_err();
    assert!(error.to_string().contains("limit of 1 px"), "{error}");
    for object in [
        json!({ "type": "sphere" }),
        json!({ "type": "group", "object": [{ "type": "box" }] }),
        json!({ "type": "line", "points": [[0, 0], [1, 1]] }),
        json!({ "type": "points", "points": [[0, 0]] }),
    ] {
        let scene = load(&json!({ "object": [with(&object, json!({ "hatch": true }))] }));
        assert!(scene.warnings()[0].message().contains("`hatch` has no effect"), "{object}");
    }
}

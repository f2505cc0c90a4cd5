//! Coverage, dashes and arrowheads in smooth mode.

use glam::DVec2;
use serde_json::json;

use crate::support::{assert_near, draw, on_page, steps, with};

#[test]
fn a_line_covers_its_exact_area_however_thin() {
    for (width, angle) in [(0.1, 0.3), (0.4, 0.785), (1.0, 0.02), (1.5, 1.2), (7.0, 0.6)] {
        let start = DVec2::new(12.3, 9.6);
        let ends = [start, start + 160.0 * DVec2::from_angle(angle)].map(|end| end.to_array());
        let line = json!({ "type": "line", "points": ends, "width": width, "cap": "butt" });
        assert_near(draw(&on_page(json!([line]))).area() / (160.0 * width), 1.0, 0.03);
    }
}

#[test]
fn a_fill_has_exact_coverage_in_each_pixel() {
    let corners = [[30.25, 40.6], [90.7, 40.6], [90.7, 77.1], [30.25, 77.1]];
    let picture =
        draw(&on_page(json!([{ "type": "polygon", "points": corners, "fill": "black" }])));
    for (center, coverage) in picture.coverages() {
        let overlap = (center + 0.5).min(corners[2].into()) - (center - 0.5).max(corners[0].into());
        assert_near(coverage, overlap.max(DVec2::ZERO).element_product(), 0.01);
    }
}

#[test]
fn a_translucent_stroke_does_not_darken_itself() {
    let points = [[20, 20], [300, 200], [-100, 200], [180, 20]];
    for kind in ["bezier", "line"] {
        let self_crossing = json!({ "type": kind, "points": points, "width": 10, "opacity": 0.3 });
        let darkest = draw(&on_page(json!([self_crossing])))
            .coverages()
            .map(|(_, coverage)| coverage)
            .fold(0.0, f64::max);
        assert_near(darkest, 0.3, 0.005);
    }
}

#[test]
fn a_transparent_page_leaves_no_fringe() {
    let ring = json!({ "type": "circle", "center": [100, 100], "radius": 70, "stroke": "#fe8" });
    let image =
        draw(&with(&on_page(json!([ring])), json!({ "canvas": { "background": "none" } }))).0;
    assert_eq!(image.get_pixel(100, 100)[3], 0);
    let painted: Vec<_> = image.pixels().filter(|pixel| pixel[3] > 0).collect();
    assert!(painted.len() > 600 && painted.iter().all(|pixel| pixel.0[..3] == [0xff, 0xee, 0x88]));
}

#[test]
fn dashes_are_measured_on_the_page_whatever_the_sampling() {
    let dashed = |count| {
        let points: Vec<_> =
            steps(0.0, 1.0, count).map(|t| [10.0 + 160.0 * t * t, 20.0 + 120.0 * t * t]).collect();
        let line =
            json!({ "type": "line", "points": points, "dash": [12, 8], "cap": "butt", "width": 2 });
        draw(&on_page(json!([line])))
    };
    assert_near(dashed(1).area(), 10.0 * 12.0 * 2.0, 3.0);
    assert!(dashed(1).distance(&dashed(700)) <= 16);
}

#[test]
fn dashes_keep_their_offset_under_clipping() {
    let style = json!({ "dash": [11, 6], "width": 3 });
    for shape in [
        json!({ "type": "line", "points": [[-170, 30], [150, 390], [390, 20], [-50, 90]] }),
        json!({ "type": "circle", "center": [190, 40], "radius": 150 }),
        json!({ "type": "bezier", "points": [[-190, -150], [900, 100], [-700, 100], [390, 390]] }),
    ] {
        let scene = on_page(json!([with(&shape, style.clone())]));
        let window = json!({ "x": [-200, 400], "y": [-200, 400] });
        let wide = draw(&with(
            &scene,
            json!({ "canvas": { "size": [600, 600] }, "camera": { "window": window } }),
        ));
        let clipped = draw(&scene);
        assert!(clipped.area() > 200.0);
        for (center, coverage) in clipped.coverages() {
            assert!((coverage - wide.coverage(center + 200.0)).abs() < 0.3, "{shape} at {center}");
        }
    }
}

#[test]
fn dashes_are_exact_on_a_line_that_starts_far_away() {
    let from = |x: f64| {
        draw(&on_page(json!([{ "type": "line", "points": [[x, 50], [1e9, 50]], "dash": [6, 4] }])))
    };
    assert!(from(-10.0).area() > 150.0 && from(-10.0).distance(&from(-1e9)) <= 2);
}

#[test]
fn an_arrow_ends_on_its_point_along_the_last_nonzero_tangent() {
    let points = [[100, 20], [100, 90], [100, 160], [100, 160]];
    for kind in ["line", "bezier"] {
        for head in ["stealth", "triangle", "open"] {
            let arrow = json!({ "type": kind, "points": points, "arrow": "end", "arrow_head": head, "width": 3 });
            let [min, max] = draw(&on_page(json!([arrow]))).extent();
            assert_near(max.y, 160.0, 1.0);
            assert!(max.x - min.x >= 8.0 && min.x + max.x == 200.0, "{arrow}");
        }
    }
}

#[test]
fn a_graph_is_still_dashed_after_a_pole() {
    let graph =
        json!({ "type": "function", "y": "100 + 300 / (x - 40)", "x": [30, 200], "cap": "butt" });
    let solid = draw(&on_page(json!([graph]))).area();
    let dashed = draw(&on_page(json!([with(&graph, json!({ "dash": [5, 5] }))]))).area();
    assert_near(dashed / solid, 0.5, 0.03);
}

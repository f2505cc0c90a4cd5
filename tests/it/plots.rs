//! What a plot shows of its objects: ranges and colours that follow it, poles and rims.

use glam::DVec2;
use serde_json::{Value, json};

use crate::support::{BLACK, Picture, RED, WHITE, assert_near, draw, with};

fn plot(objects: Value, axes: Value) -> Value {
    let mut objects = objects.as_array().unwrap().clone();
    objects.push(with(&json!({ "type": "axes" }), axes));
    json!({ "canvas": { "size": [300, 240] }, "camera": { "aspect": "stretch" }, "object": objects })
}

fn graph(z: &str, x: [f64; 2], y: [f64; 2]) -> Value {
    let colormap = ["blue", "red"];
    json!({ "type": "surface", "z": z, "x": x, "y": y, "colormap": colormap, "shading": "none" })
}

/// Asserts that two pictures differ by no more than the anti-aliasing of a few edges.
#[track_caller]
fn assert_alike(found: &Picture, expected: &Picture) {
    let pairs = found.0.pixels().zip(expected.0.pixels());
    let unlike = pairs.filter(|(a, b)| (0..3).any(|channel| a[channel].abs_diff(b[channel]) > 70));
    let count = unlike.count();
    assert!(count < 20, "{count} pixels differ");
}

#[test]
fn a_2d_range_fits_what_the_other_leaves() {
    let function = |x| json!({ "type": "function", "y": "exp(x)", "x": x, "stroke": "red" });
    let shape = |kind, points| json!({ "type": kind, "points": points, "fill": "red" });
    let line = |points| json!({ "type": "line", "points": points, "stroke": "red", "cap": "butt" });
    let spiral = |t| json!({ "type": "parametric", "x": "t", "y": "t^9", "t": t, "stroke": "red" });
    let hyperbola = |start: f64| json!({ "type": "function", "y": "1 / x", "x": [start, 5.0] });
    let x = json!({ "x": [0, 2] });
    for (whole, part, axes) in [
        (function([0, 10]), function([0, 2]), x.clone()),
        (function([0, 10]), function([0, 2]), json!({ "y": [0, libm::exp(2.0)] })),
        (hyperbola(0.0), hyperbola(0.02), json!({ "y": [0, 50] })),
        (spiral([0, 50]), spiral([0, 2]), x.clone()),
        (line([[0, 0], [100, 300]]), line([[0, 0], [2, 6]]), x.clone()),
        (
            shape("points", [[0, 1], [1, 3], [9, 90]]),
            shape("points", [[0, 1], [1, 3], [1, 3]]),
            x.clone(),
        ),
        (
            shape("polygon", [[0, 0], [50, 0], [50, 50]]),
            shape("polygon", [[0, 0], [2, 0], [2, 2]]),
            x,
        ),
    ] {
        assert_alike(&draw(&plot(json!([whole]), axes.clone())), &draw(&plot(json!([part]), axes)));
    }
}

#[test]
fn a_bar_that_only_touches_a_range_does_not_count() {
    let histogram = |last: u32| {
        let points = json!([["i", 0], ["i + 1", 0], ["i + 1", "2^i"], ["i", "2^i"]]);
        let bars = json!({ "type": "polygon", "points": points, "repeat": { "i": [0, last] }, "fill": "red" });
        draw(&plot(json!([bars]), json!({ "x": [0, 4] })))
    };
    assert_alike(&histogram(9), &histogram(3));
}

#[test]
fn a_graph_keeps_its_range_where_little_of_it_is_cut_off() {
    for (formula, x, y) in [("x^2", [-2, 2], [0, 3]), ("tan(x)", [-5, 5], [100, 200])] {
        let graph = json!([{ "type": "function", "y": formula, "x": x }]);
        let [automatic, given] = [json!({ "y": y }), json!({ "x": x, "y": y })]
            .map(|axes| draw(&plot(graph.clone(), axes)));
        assert_alike(&automatic, &given);
    }
}

#[test]
fn ranges_and_colours_in_space_fit_what_is_left() {
    let heights = |rows: &[[i32; 2]], x| json!({ "type": "surface", "heights": rows, "x": [0, 1], "y": x, "colormap": "viridis", "shading": "none" });
    let unit = [0.0, 1.0];
    for (whole, part, axes) in [
        (
            graph("exp(x)", [0.0, 10.0], unit),
            graph("exp(x)", [0.0, 2.0], unit),
            json!({ "x": [0, 2] }),
        ),
        (
            graph("2 * x", [0.0, 10.0], unit),
            graph("2 * x", [0.0, 2.0], unit),
            json!({ "z": [0, 4] }),
        ),
        (
            graph("1 / x", [-3.0, 3.0], unit),
            graph("1 / x", [0.1, 0.5], unit),
            json!({ "x": [0.1, 0.5] }),
        ),
        (
            heights(&[[0, 0], [1, 1], [90, 90]], [0, 2]),
            heights(&[[0, 0], [1, 1]], [0, 1]),
            json!({ "y": [0, 1] }),
        ),
    ] {
        let picture = |surface| draw(&plot(json!([surface, { "type": "colorbar" }]), axes.clone()));
        assert_alike(&picture(whole), &picture(part));
    }
}

#[test]
fn a_given_colour_range_is_kept() {
    let bowl = graph("20 * (x^2 + y^2)", [-1.0, 1.0], [-1.0, 1.0]);
    let reddest = |bowl: &Value| {
        let picture = draw(&plot(json!([bowl]), json!({ "z": [0, 4] })));
        picture.0.pixels().filter(|pixel| pixel[1] == 0).map(|pixel| pixel[0]).max().unwrap()
    };
    assert!(reddest(&bowl) > 240);
    assert!(reddest(&with(&bowl, json!({ "color_range": [0, 40] }))) < 110);
}

#[test]
fn a_pole_stays_on_the_page() {
    for z in ["1 / (x^2 + y^2)", "ln(x^2 + y^2)", "1 / (x*y + 0.3)"] {
        let surface = graph(z, [-2.0, 2.0], [-2.0, 2.0]);
        let bare = json!({ "canvas": { "size": [300, 240] }, "object": [surface] });
        for picture in [draw(&bare), draw(&plot(json!([surface]), json!({})))] {
            let [min, max] = picture.extent();
            assert!(min.min_element() > 0.0 && max.cmplt(DVec2::new(300.0, 240.0)).all(), "{z}");
            assert!(max.x - min.x > 70.0, "{z}");
        }
    }
}

#[test]
fn a_pole_seen_from_above_leaves_no_hole() {
    let surface = graph("1 / ((x - 0.01)^2 + y^2)", [-1.0, 1.0], [-1.0, 1.0]);
    let scene =
        json!({ "canvas": { "size": [99, 99] }, "camera": { "view": "top" }, "object": [surface] });
    let picture = draw(&scene);
    assert!((46..53).all(|x| picture.rgb(x, 47) == RED));
}

#[test]
fn a_pole_fills_a_window_and_has_no_wall() {
    let window = json!({ "x": [-1, 1], "y": [-20, 20] });
    let camera =
        json!({ "view": "front", "target": [0, 0, 0], "window": window, "aspect": "stretch" });
    let surface = json!({ "type": "surface", "z": "2*x/y", "x": [-1, 1], "y": [-1, 1.1], "fill": "black", "shading": "none" });
    let picture =
        draw(&json!({ "canvas": { "size": [100, 100] }, "camera": camera, "object": [surface] }));
    assert_eq!([0, 50, 99].map(|y| picture.rgb(90, y)), [BLACK, WHITE, BLACK]);
}

#[test]
fn a_cut_surface_has_its_rim_drawn() {
    let bowl = json!({ "type": "surface", "z": "x^2 + y^2", "x": [-2, 2], "y": [-2, 2], "fill": "none", "edges": "feature", "stroke": "red", "width": 2 });
    let axes = json!({ "type": "axes", "x": [-1, 1], "y": [-1, 1], "z": [0, 1] });
    let rim =
        json!({ "type": "circle", "center": [0, 0, 1], "radius": 1, "stroke": "red", "width": 2 });
    let reds = |objects| {
        draw(&json!({ "canvas": { "size": [300, 240] }, "object": objects }))
            .pixels(|it| it[0] > 200 && it[1] < 128)
    };
    let (alone, traced) = (reds(json!([bowl, axes])), reds(json!([bowl, rim, axes])));
    assert_near(alone.len() as f64 / traced.len() as f64, 1.0, 0.15);
}

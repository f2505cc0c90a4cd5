//! Where an outline starts and stops: `closed`, the heads of branches, and degenerate path data.

use std::f64::consts::PI;

use glam::DVec2;
use serde_json::{Value, json};

use crate::support::{Picture, assert_near, draw, load, on_page, steps, with};

fn picture(object: &Value) -> Picture {
    draw(&on_page(json!([object])))
}

fn segments(corners: &[[f64; 2]]) -> impl Iterator<Item = DVec2> {
    let segment = |&[a, b]: &[[f64; 2]; 2]| {
        steps(0.0, 1.0, 400).map(move |t| DVec2::from(a).lerp(b.into(), t))
    };
    corners.array_windows().flat_map(segment)
}

#[test]
fn a_closed_arc_is_outlined_along_its_radii() {
    let arc = steps(0.0, PI / 2.0, 400).map(|angle| 50.0 + 100.0 * DVec2::from_angle(angle));
    let boundary: Vec<_> =
        arc.chain(segments(&[[50.0, 150.0], [50.0, 50.0], [150.0, 50.0]])).collect();
    let keys =
        json!({ "center": [50, 50], "radius": 100, "closed": true, "width": 4, "fill": "white" });
    for kind in ["arc", "circle", "ellipse"] {
        for angles in [[0, 90], [90, 0]] {
            picture(&with(&keys, json!({ "type": kind, "angles": angles })))
                .assert_stroke(boundary.iter().copied(), 4.0);
        }
    }
}

#[test]
fn a_closed_arc_in_pixel_mode_is_bresenhams_arc_and_two_lines() {
    let arc = json!({ "type": "arc", "center": [50.5, 50.5], "radius": 100, "angles": [0, 90] });
    let radii = json!({ "type": "line", "points": [[50.5, 150.5], [50.5, 50.5], [150.5, 50.5]] });
    let pixels = |objects| draw(&with(&on_page(objects), json!({ "canvas": { "mode": "pixel" } })));
    let closed = pixels(json!([with(&arc, json!({ "closed": true }))]));
    assert_eq!(closed.distance(&pixels(json!([arc, radii]))), 0);
}

#[test]
fn a_closed_graph_is_outlined_down_to_the_axis() {
    let graph = json!({
        "type": "function", "y": "x", "x": [40, 140], "closed": true, "width": 4,
        "transform": [{ "translate": [0, 20] }],
    });
    let corners = [[40.0, 60.0], [140.0, 160.0], [140.0, 20.0], [40.0, 20.0], [40.0, 60.0]];
    picture(&graph).assert_stroke(segments(&corners), 4.0);
}

#[test]
fn any_other_curve_is_closed_by_its_chord() {
    let corners = [[20.0, 20.0], [180.0, 40.0], [90.0, 170.0], [20.0, 20.0]];
    for keys in [
        json!({ "type": "line", "points": corners[..3] }),
        json!({ "type": "line", "points": corners }),
        json!({ "type": "bezier", "points": corners[..3], "degree": 1 }),
        json!({ "type": "path", "d": "M20 20 L180 40 L90 170" }),
    ] {
        picture(&with(&keys, json!({ "closed": true, "width": 4 })))
            .assert_stroke(segments(&corners), 4.0);
    }
}

#[test]
fn a_closed_curve_is_swept_and_framed_as_its_area() {
    let sector = json!({ "type": "arc", "angles": [0, 60], "radius": 3, "closed": true });
    let arch = json!({ "type": "function", "y": "sin(x)", "x": [0, "pi"], "closed": true });
    for (curve, area) in [(&sector, 1.5 * PI), (&arch, 2.0)] {
        let named = with(curve, json!({ "id": "c" }));
        let [inline, by_id] =
            [curve, &json!("c")].map(|it| json!({ "type": "extrude", "curve": it }));
        for measures in &load(&json!({ "object": [named, inline, by_id] })).measures()[1..] {
            assert_near(measures.volume.unwrap() / area, 1.0, 0.005);
        }
    }
    let bounds = load(&json!({ "object": [sector] })).objects()[0].bounds.unwrap();
    assert_near(bounds[0].x, 0.0, 1e-9);
}

#[test]
fn a_polygon_cannot_be_opened() {
    let text = "object = [{ type = 'polygon', points = [[0, 0], [1, 0], [0, 1]], closed = false }]";
    let error = text.parse::<kampyle::Scene>().unwrap_err();
    assert_eq!(error.diagnostics()[0].message(), "a polygon is always closed");
}

#[test]
fn each_branch_has_its_arrowheads() {
    let heads = json!({ "arrow": "both", "arrow_size": 16 });
    let line = |points| with(&heads, json!({ "type": "line", "points": points }));
    for (curve, branches) in [
        (
            json!({ "type": "implicit", "f": "(y - 50) * (y - 150)", "x": [20, 180], "y": [0, 200] }),
            [json!([[20, 50], [180, 50]]), json!([[20, 150], [180, 150]])],
        ),
        (
            json!({ "type": "function", "y": "100 + 0 * sqrt(abs(x - 100) - 20)", "x": [20, 180] }),
            [json!([[20, 100], [80, 100]]), json!([[120, 100], [180, 100]])],
        ),
    ] {
        let expected = draw(&on_page(json!(branches.map(line))));
        assert!(picture(&with(&heads, curve.clone())).distance(&expected) < 16, "{curve}");
    }
}

fn path(data: &str) -> Value {
    json!({ "type": "path", "d": data, "width": 20 })
}

#[test]
fn a_move_that_is_closed_at_once_is_a_dot_in_the_shape_of_the_cap() {
    for (cap, area) in [("round", 100.0 * PI), ("square", 400.0), ("butt", 0.0)] {
        for data in
            ["M50 50 Z", "m50 50 z z", "M50 50 h0", "M50 50 a9 9 0 1 1 0 0 Z", "M9 9 M50 50 Z"]
        {
            assert_near(picture(&with(&path(data), json!({ "cap": cap }))).area(), area, 4.0);
        }
    }
}

#[test]
fn an_arc_to_its_own_start_is_left_out() {
    let line = picture(&path("M20 20 L120 20"));
    for data in ["M20 20 L120 20 M90 90 A9 9 0 1 1 90 90", "M20 20 L120 20 M90 90 a0 9 0 0 0 0 0"] {
        assert_eq!(picture(&path(data)).distance(&line), 0, "{data}");
    }
    let alone = path("M90 90 A9 9 0 1 1 90 90");
    assert_eq!(picture(&alone).area(), 0.0);
    assert!(load(&on_page(json!([alone]))).warnings()[0].message().contains("own start"));
}

#[test]
fn white_space_may_stand_round_any_comma() {
    let plain = picture(&path("M50 100 A50 50 0 0 1 150 100"));
    for data in ["M50 , 100 A50 , 50 , 0 , 0 , 1 , 150 , 100", "M50 100A50 50 0 0\t,1\n,150 100"] {
        assert_eq!(picture(&path(data)).distance(&plain), 0, "{data}");
    }
    let error =
        on_page(json!([path("M0 0 A1 1 0 0 ,, 1 2 0")])).to_string().parse::<kampyle::Scene>();
    assert!(error.is_err());
}

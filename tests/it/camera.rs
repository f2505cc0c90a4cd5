//! Transforms, projections, clipping and extreme cameras.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};
use serde_json::{Value, json};

use crate::support::{Eye, assert_near, dot, draw, steps, with};

const EYE: Eye = Eye([4.0, -3.0, 2.5]);

#[track_caller]
fn assert_centroid(scene: &Value, expected: DVec2) {
    let found = draw(scene).centroid();
    assert!(found.distance(expected) < 0.1, "{found} is not {expected} in {scene}");
}

#[test]
fn each_projection_follows_its_formula() {
    let point = [0.6, 0.4, -0.5];
    let view = EYE.view(point.into());
    let (flat, depth) = (view.truncate(), DVec3::from(EYE.0).length() - view.z);
    let receding = |degrees: f64| -view.z * DVec2::from_angle(degrees.to_radians());
    for (camera, expected) in [
        (json!({}), flat),
        (json!({ "projection": "perspective" }), flat * (depth + view.z) / depth),
        (json!({ "projection": "perspective", "distance": 3 }), flat * 3.0 / depth),
        (json!({ "projection": "oblique" }), flat + receding(45.0) / 2.0),
        (
            json!({ "projection": "oblique", "angle": 60, "ratio": "cavalier" }),
            flat + receding(60.0),
        ),
        (
            json!({ "projection": "oblique", "direction": [3, 1, -5] }),
            flat + view.z * DVec2::new(0.6, 0.2),
        ),
    ] {
        let scene = with(&EYE.scene(json!([dot(point)])), json!({ "camera": camera }));
        assert_centroid(&scene, Eye::pixel(expected));
    }
}

#[test]
fn a_window_fills_its_viewport_and_clips() {
    let camera = json!({ "window": { "x": [5, 9], "y": [1, 2] }, "viewport": { "x": [0, 0.5], "y": [0.5, 1] } });
    let dots = [dot([6.0, 1.75, 0.0]), dot([10.0, 1.5, 0.0])];
    let scene = json!({ "canvas": { "size": [400, 400] }, "camera": camera, "object": dots });
    assert_centroid(&scene, DVec2::new(50.0, 312.5));
    assert_centroid(
        &with(&scene, json!({ "camera": { "aspect": "stretch" } })),
        DVec2::new(50.0, 350.0),
    );
}

#[test]
fn transforms_apply_in_order_and_before_those_of_the_group() {
    for (first, second, expected) in [
        (json!({ "rotate": 90 }), json!({ "translate": [0, 0, 1] }), [-0.5, 1.0, 1.25]),
        (json!({ "translate": [-1, 0] }), json!({ "rotate": 90, "axis": "x" }), [0.0, -0.25, 0.5]),
        (json!({ "rotate": 90, "axis": "y" }), json!({ "mirror": "xy" }), [0.25, 0.5, 1.0]),
        (json!({ "rotate": 120, "axis": [1, 1, 1] }), json!({ "mirror": "x" }), [0.25, -1.0, 0.5]),
        (json!({ "scale": 2, "about": [1, 1] }), json!({ "scale": [-1, 1, 2] }), [-1.0, 0.0, 1.0]),
        (
            json!({ "shear": { "xz": -4 } }),
            json!({ "matrix": [[0, 1, 0], [1, 0, 1], [0, 0, 1]] }),
            [0.5, 1.0, 0.25],
        ),
    ] {
        let moved = |steps| with(&dot([1.0, 0.5, 0.25]), json!({ "transform": steps }));
        let group =
            json!({ "type": "group", "transform": [second], "object": [moved(json!([first]))] });
        for object in [moved(json!([first, second])), group] {
            assert_centroid(&EYE.scene(json!([object])), EYE.orthographic(expected.into()));
        }
    }
}

#[test]
fn looking_along_the_z_axis_keeps_y_up() {
    let dots = json!([dot([1.0, 0.5, 0.0])]);
    assert_centroid(&Eye::ABOVE.perspective_scene(dots.clone()), DVec2::new(300.0, 250.0));
    assert_centroid(&Eye([0.0, 0.0, -10.0]).scene(dots), DVec2::new(100.0, 250.0));
}

#[test]
fn a_scene_far_from_the_origin_looks_the_same() {
    let shifted = |offset: f64| {
        let curve =
            json!({ "type": "bezier", "points": [[-2, 0, 0], [0, 3, 1], [0, -3, 1], [2, 0, 0]] });
        let parts = json!([{ "type": "sphere", "edges": "feature" }, curve]);
        let group = json!({ "type": "group", "transform": [{ "translate": [offset, offset, offset] }], "object": parts });
        let camera = json!({ "eye": EYE.0.map(|coordinate| coordinate + offset), "target": [offset, offset, offset] });
        draw(&with(&EYE.perspective_scene(json!([group])), json!({ "camera": camera })))
    };
    let (near, far) = (shifted(0.0), shifted(1e8));
    assert!(near.area() > 5000.0);
    assert!(near.distance(&far) <= 32, "{}", near.distance(&far));
}

#[test]
fn perspective_clips_only_what_is_behind_the_eye() {
    let line = json!({ "type": "line", "points": [[-0.4, 0.3, 0], [-0.4, 0.3, 50]], "width": 4 });
    let path = steps(0.0, 8.5, 20_000).map(|z| Eye::ABOVE.perspective(DVec3::new(-0.4, 0.3, z)));
    draw(&Eye::ABOVE.perspective_scene(json!([line]))).assert_stroke(path, 4.0);
}

#[test]
fn an_eye_inside_a_ring_sees_its_far_side() {
    let eye = Eye([0.0, -2.0, 0.5]);
    let ring = json!({ "type": "circle", "radius": 3, "width": 4 });
    let points = steps(0.0, TAU, 20_000).map(|angle| (3.0 * DVec2::from_angle(angle)).extend(0.0));
    let ahead = points.filter(|&point| eye.view(point).z < 1.9).map(|point| eye.perspective(point));
    draw(&eye.perspective_scene(json!([ring]))).assert_stroke(ahead, 4.0);
}

#[test]
fn a_millionfold_zoom_shows_the_true_outline() {
    // So short an arc of the unit circle matches its tangent to a ten-thousandth of a pixel.
    let window = json!({ "x": [0.6 - 1e-6, 0.6 + 1e-6], "y": [0.8 - 1e-6, 0.8 + 1e-6] });
    let zoomed = |object| {
        draw(&with(&Eye::ABOVE.scene(json!([object])), json!({ "camera": { "window": window } })))
    };
    let tangent = || steps(-300.0, 300.0, 6000).map(|along| along * DVec2::new(-0.8, 0.6) + 200.0);
    zoomed(json!({ "type": "circle", "width": 4 })).assert_stroke(tangent(), 4.0);
    zoomed(json!({ "type": "function", "y": "sqrt(1 - x^2)", "x": [-1, 1], "width": 4 }))
        .assert_stroke(tangent(), 4.0);
    let ball = zoomed(json!({ "type": "sphere", "fill": "black", "shading": "none" }));
    assert_near(ball.area(), 80_000.0, 150.0);
}

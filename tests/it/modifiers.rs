//! `clip` and projective steps on lines, fills, markers and labels, against closed forms.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3};
use kampyle::Format;
use serde_json::{Value, json};

use crate::support::{
    Eye, Picture, WHITE, assert_near, draw, load, on_page, rasterize_export, steps, with,
};

/// (x, y) goes to (1 / x, y / x), and so the unit circle to the hyperbola x² − y² = 1.
fn swap() -> Value {
    json!({ "matrix": [[0, 0, 1], [0, 1, 0], [1, 0, 0]] })
}

fn disc(center: [f64; 2], radius: f64) -> Value {
    json!({ "type": "circle", "center": center, "radius": radius, "fill": "black" })
}

fn bounds(object: Value) -> Option<[DVec3; 2]> {
    load(&json!({ "object": [with(&object, json!({ "id": "it" }))] })).objects()[0].bounds
}

#[track_caller]
fn assert_bounds(object: Value, expected: [[f64; 2]; 2], tolerance: f64) {
    let found = bounds(object).expect("something is left");
    for (found, expected) in found.into_iter().zip(expected) {
        assert!(found.truncate().abs_diff_eq(expected.into(), tolerance), "{found} {expected:?}");
    }
}

#[test]
fn a_disc_clipped_by_a_disc_has_the_area_of_a_lens_in_every_format() {
    let clip = json!({ "clip": "(x - 130)^2 + (y - 100)^2 < 60^2" });
    let scene = load(&on_page(json!([with(&disc([70.0, 100.0], 60.0), clip)])));
    let lens = 3600.0 * (2.0 * PI / 3.0 - 3_f64.sqrt() / 2.0);
    assert_near(Picture(scene.render()).area(), lens, 6.0);
    // The readers of vector files flatten curves more coarsely.
    for format in [Format::Svg, Format::Pdf] {
        assert_near(Picture(rasterize_export(&scene, format, 200, 200)).area(), lens, 0.01 * lens);
    }
}

#[test]
fn a_rim_is_clean_at_a_millionfold_zoom() {
    let object = with(&disc([0.0, 0.0], 3.0), json!({ "clip": "x^2 + y^2 < 1" }));
    let window = json!({ "x": [0.6 - 1e-6, 0.6 + 1e-6], "y": [0.8 - 1e-6, 0.8 + 1e-6] });
    let picture = draw(&with(&on_page(json!([object])), json!({ "camera": { "window": window } })));
    for (center, coverage) in picture.coverages() {
        let outside = (center - 100.0).dot(DVec2::new(0.6, 0.8));
        assert!(outside.abs() < 0.75 || coverage == f64::from(outside < 0.0), "at {center}");
    }
}

#[test]
fn a_fill_in_space_is_cut_where_a_ball_meets_it() {
    let eye = Eye([6.0, -4.0, 5.0]);
    let clipped = with(&disc([0.0, 0.0], 9.0), json!({ "clip": "x^2 + y^2 + (z - 2)^2 < 6.25" }));
    let [found, expected] =
        [clipped, disc([0.0, 0.0], 1.5)].map(|it| draw(&eye.perspective_scene(json!([it]))));
    assert_near(found.area(), expected.area(), 15.0);
    assert!(found.centroid().distance(expected.centroid()) < 0.05);
}

#[test]
fn every_kind_of_curve_ends_on_the_boundary() {
    let points = json!([[-2, 4], [0, 0], [2, 4]]);
    for parabola in [
        json!({ "type": "function", "y": "x^2", "x": [-2, 2] }),
        json!({ "type": "parametric", "x": "t", "y": "t^2", "t": [-2, 2] }),
        json!({ "type": "implicit", "f": "y - x^2", "x": [-2, 2], "y": [-1, 4] }),
        json!({ "type": "bezier", "points": [[-2, 4], [0, -4], [2, 4]] }),
        json!({ "type": "path", "d": "M-2 4Q0 -4 2 4" }),
        json!({ "type": "lagrange", "points": points }),
    ] {
        for clip in [json!("y < 1"), json!({ "at": [0, 1], "normal": "y" }), json!("x^2 + y^2 < 2")]
        {
            let object = with(&parabola, json!({ "clip": clip, "width": 4 }));
            assert_bounds(object.clone(), [[-1.0, 0.0], [1.0, 1.0]], 1e-3);
            let steps_on_page = json!([{ "scale": 80 }, { "translate": [100, 50] }]);
            let picture =
                draw(&on_page(json!([with(&object, json!({ "transform": steps_on_page }))])));
            let on_page = |x: f64| DVec2::new(100.0 + 80.0 * x, 50.0 + 80.0 * x * x);
            picture.assert_stroke(steps(-1.0, 1.0, 900).map(on_page), 4.0);
        }
    }
}

#[test]
fn bounds_are_those_of_what_is_left() {
    let lens = with(&disc([0.0, 0.0], 1.0), json!({ "clip": "(x - 1)^2 + y^2 < 1" }));
    let tip = 0.75_f64.sqrt();
    assert_bounds(lens, [[0.0, -tip], [1.0, tip]], 1e-5);
    let speck = with(&disc([0.0, 0.0], 1e3), json!({ "clip": "x^2 + y^2 < 1e-2" }));
    assert_bounds(speck, [[-0.1, -0.1], [0.1, 0.1]], 1e-5);
    let sector = json!({ "type": "arc", "angles": [0, 90], "closed": true, "clip": "y > 0.6" });
    assert_bounds(sector, [[0.0, 0.6], [0.8, 1.0]], 1e-5);
    let dots = json!({ "type": "points", "points": [[0, 0], [1, 2], [3, 3]] });
    let clip = json!({ "clip": { "at": [1, 0], "normal": "x" } });
    assert_bounds(with(&dots, clip), [[0.0, 0.0], [1.0, 2.0]], 0.0);
    for removed in [
        json!({ "type": "text", "text": "a", "at": [2, 0] }),
        json!({ "type": "dimension", "points": [[0, 0], [2, 0]] }),
        json!({ "type": "circle", "center": [3, 0] }),
    ] {
        assert_eq!(bounds(with(&removed, json!({ "clip": "x < 1" }))), None);
    }
}

#[test]
fn a_pole_is_framed_up_to_its_clip() {
    let graph = json!({ "type": "function", "y": "1 / x", "x": [-1, 2] });
    let clipped = with(&graph, json!({ "clip": "abs(y) < 500" }));
    assert_bounds(clipped, [[-1.0, -500.0], [2.0, 500.0]], 1e-6);
    let [_, top] = bounds(with(&graph, json!({ "clip": "y > -500" }))).unwrap();
    assert_eq!(top, bounds(graph).unwrap()[1]);
}

#[test]
fn a_clip_is_in_the_coordinates_before_its_own_transform_and_after_those_within() {
    let line = json!({ "type": "line", "points": [[-9, 0], [9, 0]], "clip": "x > -1",
        "transform": [{ "scale": 2 }] });
    let inner = json!({ "type": "group", "object": [line], "clip": { "at": [3, 0], "normal": "x" },
        "repeat": { "i": [1, 2] }, "transform": [{ "rotate": 90 }, { "translate": ["i", 0] }] });
    let outer = json!({ "type": "group", "object": [inner], "clip": "y > -x",
        "transform": [{ "translate": [10, 0] }] });
    assert_bounds(outer, [[11.0, -2.0], [12.0, 3.0]], 1e-9);
}

#[test]
fn an_arrowhead_stays_only_at_an_end_that_is_kept() {
    let line = json!({ "type": "line", "points": [[20, 100], [180, 100]], "arrow": "both" });
    let short = json!({ "points": [[20, 100], [100, 100]], "arrow": "start" });
    let [clipped, expected] =
        [json!({ "clip": "x < 100" }), short].map(|it| draw(&on_page(json!([with(&line, it)]))));
    assert!(clipped.distance(&expected) <= 1);
}

#[test]
fn a_clip_moves_no_pixel_in_pixel_mode() {
    let objects = json!([
        { "type": "line", "points": [[1, 4], [20, 17]] },
        { "type": "circle", "center": [12, 12], "radius": 10 },
    ]);
    let pixels = |clip: Value| {
        let group = json!({ "type": "group", "space": "pixel", "width": 1, "object": objects, "clip": clip });
        draw(&json!({ "canvas": { "size": [24, 24], "mode": "pixel" }, "object": [group] }))
            .pixels(|color| color != WHITE)
    };
    let mut expected = pixels(json!([]));
    expected.retain(|&(x, _)| x <= 9);
    assert_eq!(pixels(json!("x < 9.5")), expected);
}

#[test]
fn a_clip_follows_a_curve_that_its_projection_makes_straight() {
    let wave = json!({ "type": "function", "y": "sin(x / 20)", "x": [0, 200], "clip": "y < 0",
        "width": 4, "transform": [{ "project": { "direction": "y", "at": [0, 100], "normal": "y" } }] });
    let kept = steps(20.0 * PI, 40.0 * PI, 200).chain(steps(60.0 * PI, 200.0, 50));
    draw(&on_page(json!([wave]))).assert_stroke(kept.map(|x| DVec2::new(x, 100.0)), 4.0);
}

#[test]
fn a_circle_becomes_each_conic() {
    // Under w = 1 + e x, the unit circle becomes r = 1 / (1 + e cos θ), of eccentricity e.
    for (e, eye) in [0.6, 1.0, 3.0].into_iter().flat_map(|e| [(e, false), (e, true)]) {
        let circle = json!({ "type": "circle", "width": 4,
            "transform": [{ "matrix": [[1, 0, 0], [0, 1, 0], [e, 0, 1]] }] });
        let camera = if eye { Eye::perspective_scene } else { Eye::scene };
        let conic = steps(0.0, TAU, 40_000).map(|angle| {
            let (y, x) = libm::sincos(angle);
            Eye::pixel(DVec2::new(x, y) / (1.0 + e * x))
        });
        let near_page = conic.filter(|point| point.abs().max_element() < 1e3);
        draw(&camera(Eye::ABOVE, json!([circle]))).assert_stroke(near_page, 4.0);
    }
}

#[test]
fn a_segment_through_infinity_leaves_its_middle_empty() {
    let line =
        json!({ "type": "line", "points": [[-1, 0], [1, 0]], "width": 4, "transform": [swap()] });
    let rays = steps(-3.0, -1.0, 600).chain(steps(1.0, 3.0, 600));
    draw(&Eye::ABOVE.scene(json!([line])))
        .assert_stroke(rays.map(|x| Eye::pixel(DVec2::new(x, 0.0))), 4.0);
}

#[test]
fn a_disc_fills_both_branches_of_its_hyperbola_for_either_sign_of_the_matrix() {
    let negative = json!({ "matrix": [[0, 0, -3], [0, -3, 0], [-3, 0, 0]] });
    let [picture, other] = [swap(), negative].map(|step| {
        draw(
            &Eye::ABOVE
                .scene(json!([with(&disc([0.0, 0.0], 1.0), json!({ "transform": [step] }))])),
        )
    });
    // Each branch holds the integral of 2 √(x² − 1) from 1 to 2.
    let branch = 2.0 * 3_f64.sqrt() - libm::acosh(2.0);
    assert_near(picture.area(), 2e4 * branch, 20.0);
    assert_eq!(picture.distance(&other), 0);
}

#[test]
fn what_runs_to_infinity_is_framed_by_its_near_part() {
    let hyperbola = json!({ "type": "circle", "transform": [swap()] });
    let reach = 24_f64.sqrt();
    assert_bounds(hyperbola, [[-5.0, -reach], [5.0, reach]], 1e-4);
    let rungs = json!({ "type": "line", "repeat": { "i": [0, 100] },
        "points": [["i / 100 - 0.005", 0], ["i / 100 + 0.005", 0]] });
    let group = json!({ "type": "group", "object": [rungs], "transform": [swap()] });
    assert_bounds(group, [[1.0 / 1.005, 0.0], [5.0 / 1.005, 0.0]], 1e-6);
}

#[test]
fn only_what_is_below_a_light_casts_a_shadow() {
    let pole = json!({ "type": "line", "points": [[0.5, 0, 0], [0.5, 0, 9]], "width": 4,
        "transform": [{ "project": { "from": [0, 0, 1] } }] });
    let shadow = steps(0.5, 3.0, 600).map(|x| Eye::pixel(DVec2::new(x, 0.0)));
    draw(&Eye::ABOVE.scene(json!([pole]))).assert_stroke(shadow, 4.0);
}

#[test]
fn a_mapped_curve_has_its_worked_points_and_derivatives() {
    let curve = |transform: Value| {
        let line = json!({ "id": "c", "type": "line", "points": [[1, 1], [3, 1]] });
        let group = json!({ "type": "group", "object": [line], "transform": transform });
        load(&json!({ "object": [group] })).curve("c").unwrap()
    };
    // Both coordinates are 1 / (1 + 2t).
    let mapped = curve(json!([swap()]));
    for (order, expected) in [0.5, -0.5, 1.0, -3.0].into_iter().enumerate() {
        assert_eq!(mapped.derivative(0.5, order), DVec3::new(expected, expected, 0.0));
    }
    let sun = json!({ "direction": [1, 0, -2], "at": [0, 0, -4] });
    for (transform, expected) in [
        (json!([{ "scale": 2 }, swap(), { "translate": [1, 0] }]), [1.25, 0.5, 0.0]),
        (json!([with(&swap(), json!({ "about": [-2, 0] }))]), [-1.75, 0.25, 0.0]),
        (json!([{ "translate": [-2, 0] }, swap(), swap()]), [0.0, 1.0, 0.0]),
        (json!([{ "project": sun }]), [4.0, 1.0, -4.0]),
        (json!([{ "project": { "from": [0, 0, 2], "at": [0, 0, -4] } }]), [6.0, 3.0, -4.0]),
    ] {
        assert!(curve(transform).eval(0.5).abs_diff_eq(expected.into(), 1e-12), "{expected:?}");
    }
}

#[test]
fn ids_give_mapped_curves_to_expressions_and_sweeps() {
    let line =
        json!({ "id": "c", "type": "line", "points": [[1, 1], [3, 1]], "transform": [swap()] });
    let dot = json!({ "type": "points", "points": ["point(c, 0.5)"] });
    let tilt = json!({ "matrix": [[2, 0, 0], [0, 1, 0], [0.1, 0.2, 1]] });
    let scene = load(&json!({ "object": [
        line, dot, { "type": "group", "object": [dot], "transform": [tilt] },
        { "type": "extrude", "curve": "c", "by": 2 },
    ] }));
    let corners = Vec::from_iter(scene.objects().iter().map(|object| object.bounds.unwrap()[0]));
    for (found, expected) in corners[1..].iter().zip([0.5, 0.5, 1.0 / 3.0]) {
        assert!(found.abs_diff_eq(DVec3::new(expected, expected, 0.0), 1e-9), "{corners:?}");
    }
}

#[test]
fn a_solid_has_one_image_under_a_matrix_and_its_negative() {
    // The cube from z = 1 to 2 is divided by z, whatever the sign.
    for sign in [1, -2] {
        let matrix = [[sign, 0, 0, 0], [0, sign, 0, 0], [0, 0, 0, sign], [0, 0, sign, 0]];
        let cube = json!({ "type": "box", "center": [1, 1, 1.5], "size": 1 });
        let group =
            json!({ "type": "group", "object": [cube], "transform": [{ "matrix": matrix }] });
        assert_bounds(group, [[0.25, 0.25], [1.5, 1.5]], 1e-9);
    }
}

#[test]
fn a_group_clips_what_its_children_have_projected() {
    let shadow = with(&disc([0.0, 0.0], 1.0), json!({ "transform": [swap()] }));
    let group = json!({ "type": "group", "object": [shadow], "clip": "-2 < x < 30" });
    let reach = 899_f64.sqrt();
    assert_bounds(group, [[-2.0, -reach], [30.0, reach]], 1e-2);
}

#[test]
fn an_automatic_range_follows_a_hyperbola_to_the_given_one() {
    let picture = |axes: Value| {
        let hyperbola = json!({ "type": "circle", "transform": [swap()] });
        draw(&json!({ "canvas": { "size": [200, 200] }, "object": [hyperbola, axes] }))
    };
    // The curve reaches y = ±√399, and the range has a margin of a twentieth on each side.
    let (axes, top) = (json!({ "type": "axes", "x": [-20, 20] }), 1.1 * 399_f64.sqrt());
    assert!(
        picture(axes.clone()).distance(&picture(with(&axes, json!({ "y": [-top, top] })))) < 16
    );
}

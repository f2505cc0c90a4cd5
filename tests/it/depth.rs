//! Occlusion: hidden lines, translucency, halos and depth ties.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};
use serde_json::{Value, json};

use crate::support::{BLUE, Eye, Picture, RED, WHITE, assert_near, draw, on_page, steps, with};

fn unlit_white(solid: Value) -> Value {
    with(&solid, json!({ "fill": "white", "shading": "none" }))
}

/// A square centred on the origin, tilted about the y axis.
fn tilted_square(slope: f64, fill: &str, opacity: f64) -> Value {
    let corners =
        [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(|[x, y]| [x, y, slope * x]);
    json!({ "type": "polygon", "points": corners, "fill": fill, "opacity": opacity })
}

fn in_either_order(eye: Eye, a: &Value, b: &Value) -> [Picture; 2] {
    [json!([a, b]), json!([b, a])].map(|objects| draw(&eye.scene(objects)))
}

#[track_caller]
fn assert_color(found: [u8; 3], expected: [f64; 3]) {
    found
        .into_iter()
        .zip(expected)
        .for_each(|(found, expected)| assert_near(found.into(), expected, 1.0));
}

fn circle(radius: f64) -> impl Iterator<Item = DVec2> {
    steps(0.0, TAU, 8000).map(move |angle| radius * DVec2::from_angle(angle))
}

#[test]
fn a_ring_is_hidden_where_it_passes_behind_a_sphere() {
    let (eye, ring) =
        (Eye([3.0, -8.0, 2.5]), json!({ "type": "circle", "radius": 1.6, "width": 4 }));
    for picture in in_either_order(eye, &unlit_white(json!({ "type": "sphere" })), &ring) {
        let views = circle(1.6).map(|point| eye.view(point.extend(0.0)));
        for (view, coverage) in
            views.map(|view| (view, picture.coverage(Eye::pixel(view.truncate()))))
        {
            let radius = view.truncate().length();
            assert!(coverage > 0.9 || (view.z < 0.0 && radius < 1.02), "broken at {view}");
            assert!(coverage == 0.0 || view.z > 0.0 || radius > 0.96, "shows at {view}");
        }
    }
}

#[test]
fn a_curve_on_a_sphere_is_unbroken_in_front_and_hidden_behind() {
    let (eye, ball) =
        (Eye([5.0, -4.0, 3.0]), unlit_white(json!({ "type": "sphere", "radius": 1.5 })));
    let parallel = json!({ "type": "circle", "center": [0, 0, 0.9], "radius": 1.2, "width": 4 });
    for picture in in_either_order(eye, &ball, &parallel) {
        for view in circle(1.2).map(|point| eye.view(point.extend(0.9))) {
            let coverage = picture.coverage(Eye::pixel(view.truncate()));
            assert!(
                (coverage > 0.9 || view.z < 0.02) && (coverage == 0.0 || view.z > -0.2),
                "{coverage} at {view}"
            );
        }
    }
}

#[test]
fn intersecting_polygons_are_sorted_at_each_pixel() {
    for picture in in_either_order(
        Eye::ABOVE,
        &tilted_square(0.5, "red", 1.0),
        &tilted_square(-2.0, "blue", 1.0),
    ) {
        assert!((100..300).all(|x| picture.rgb(x, 170) == if x < 200 { BLUE } else { RED }));
    }
    for picture in in_either_order(
        Eye::ABOVE,
        &tilted_square(0.5, "red", 0.6),
        &tilted_square(-2.0, "blue", 0.6),
    ) {
        assert_color(picture.rgb(150, 170), [102.0, 40.8, 193.8]);
        assert_color(picture.rgb(250, 170), [193.8, 40.8, 102.0]);
    }
}

#[test]
fn a_stroke_is_tinted_only_where_it_is_behind_a_translucent_polygon() {
    let line =
        json!({ "type": "line", "points": [[-1.5, 0], [1.5, 0]], "stroke": "blue", "width": 6 });
    for picture in in_either_order(Eye::ABOVE, &tilted_square(1.0, "red", 0.4), &line) {
        assert_eq!([150, 190, 320].map(|x| picture.rgb(x, 200)), [BLUE; 3]);
        [210, 290].into_iter().for_each(|x| assert_color(picture.rgb(x, 200), [102.0, 0.0, 153.0]));
    }
}

#[test]
fn the_faces_of_a_mesh_leave_no_seam() {
    let vertices = [[10, 10, 0], [190, 12, 9], [190, 190, 3], [10, 190, 1], [93, 111, 40]];
    let faces = [[0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]];
    for opacity in [1.0, 0.4] {
        let pyramid = json!({ "type": "mesh", "vertices": vertices, "faces": faces, "fill": "black", "shading": "none", "opacity": opacity });
        let picture = draw(&on_page(json!([pyramid])));
        let inside =
            picture.coverages().filter(|(center, _)| (center - 100.0).abs().max_element() < 80.0);
        inside.for_each(|(_, coverage)| assert_near(coverage, opacity, 0.005));
    }
}

#[test]
fn the_three_far_edges_of_a_cube_are_hidden_or_dashed() {
    let eye = Eye([-7.0, 4.0, 3.0]);
    let far = -DVec3::from(eye.0).signum();
    for (hidden, expected) in [("hide", 0.0..=0.1), ("dashed", 0.3..=0.85), ("show", 1.0..=1.0)] {
        let cube =
            json!({ "type": "box", "size": 2, "edges": "feature", "hidden": hidden, "width": 3 });
        let picture = draw(&eye.scene(json!([unlit_white(cube)])));
        for axis in DVec3::AXES {
            let flip = |corner: DVec3| corner * (1.0 - 2.0 * axis);
            let painted_fraction = |corner: DVec3| {
                let points =
                    steps(0.1, 0.9, 99).map(|t| eye.orthographic(corner.lerp(flip(corner), t)));
                points.filter(|&point| picture.coverage(point) > 0.25).count() as f64 / 100.0
            };
            assert!(
                expected.contains(&painted_fraction(far)),
                "{hidden}: {}",
                painted_fraction(far)
            );
            assert_eq!(painted_fraction(-far), 1.0);
        }
    }
}

#[test]
fn a_silhouette_is_unbroken() {
    let ball = json!({ "type": "sphere", "radius": 1.7, "edges": "feature", "width": 4 });
    draw(&Eye([1.0, 2.0, 3.0]).scene(json!([unlit_white(ball)])))
        .assert_stroke(circle(1.7).map(Eye::pixel), 4.0);
}

#[test]
fn a_line_on_a_slab_keeps_its_width_and_one_just_under_it_is_hidden() {
    let slab = unlit_white(json!({ "type": "box", "size": [3, 30, 0.002] }));
    for eye in [Eye([0.0, -10.0, 8.0]), Eye([0.0, -100.0, 2.0])] {
        let area = |z: f64| {
            let line = json!({ "type": "line", "points": [[-1, 0, z], [1, 0, z]], "width": 5, "cap": "butt" });
            draw(&eye.perspective_scene(json!([slab, line]))).area()
        };
        assert_near(area(0.001), 1000.0, 10.0);
        assert_eq!(area(-0.001), 0.0);
    }
}

#[test]
fn the_nearer_stroke_is_on_top_and_its_halo_cuts_the_other() {
    let near = json!({ "type": "line", "points": [[0, -1, 0.5], [0, 1, 0.5]], "stroke": "red", "width": 4 });
    let far = json!({ "type": "line", "points": [[-1, 0], [1, 0]], "stroke": "blue", "width": 4 });
    for (halo, beside_near_line) in [(0, BLUE), (10, WHITE)] {
        for picture in in_either_order(Eye::ABOVE, &with(&near, json!({ "halo": halo })), &far) {
            assert_eq!([200, 206, 218].map(|x| picture.rgb(x, 200)), [RED, beside_near_line, BLUE]);
        }
    }
}

#[test]
fn at_equal_depth_the_later_object_wins() {
    let pictures = in_either_order(
        Eye([2.0, -1.0, 6.0]),
        &tilted_square(0.3, "red", 1.0),
        &tilted_square(0.3, "blue", 1.0),
    );
    for (picture, later) in pictures.iter().zip([BLUE, RED]) {
        assert!((170..230).all(|at| picture.rgb(at, at) == later));
    }
}

#[test]
fn nothing_hides_the_top_rim_of_a_concave_prism() {
    let outline = [[0, 1], [0, 2], [2, 2], [2, 3], [3, 3], [3, 0], [2, 0], [2, 1]];
    let outline = outline.map(|point| point.map(|it| 0.8 * (f64::from(it) - 1.5)));
    let curve = json!({ "type": "polygon", "points": outline });
    let prism =
        json!({ "type": "extrude", "curve": curve, "by": 0.5, "edges": "feature", "width": 3 });
    let rim = |k: usize| DVec2::from(outline[k % outline.len()]).extend(0.5);
    for azimuth in steps(0.3, 6.0, 11) {
        let eye = Eye(DVec2::from_angle(azimuth).extend(0.6).into());
        let picture = draw(&eye.scene(json!([unlit_white(prism.clone())])));
        for k in 0..outline.len() {
            let mut points =
                steps(0.0, 1.0, 20).map(|t| eye.orthographic(rim(k).lerp(rim(k + 1), t)));
            assert!(points.all(|at| picture.coverage(at) > 0.9), "side {k} at {azimuth}");
        }
    }
}

#[test]
fn hidden_lines_that_coincide_stay_dashed() {
    let cover = unlit_white(json!({ "type": "box", "size": 3.8 }));
    let hidden = |object: Value| with(&object, json!({ "hidden": "dashed", "width": 3 }));
    let ring = |angle: f64| {
        hidden(json!({ "type": "circle", "radius": 1.5, "transform": [{ "rotate": angle }] }))
    };
    let line = |from: f64, to: f64| {
        hidden(json!({ "type": "line", "points": [[from, 0], [0.3, 0], [to, 0]] }))
    };
    let along_x = Vec::from_iter(steps(-1.4, 1.4, 999).map(|x| DVec2::new(x, 0.0)));
    let cases = [
        (Eye([0.0, -10.0, 0.0]), vec![ring(0.0)], &along_x),
        (Eye([0.0, -10.0, 0.0]), vec![ring(20.0), ring(70.0), line(-1.5, 1.5)], &along_x),
        (Eye::ABOVE, vec![line(-1.5, 1.5), line(1.56, -1.5), line(-1.57, 1.5)], &along_x),
        (Eye::ABOVE, vec![ring(0.0), ring(2.0), ring(45.0)], &circle(1.5).collect()),
    ];
    for (index, (eye, mut objects, path)) in cases.into_iter().enumerate() {
        objects.push(cover.clone());
        for mode in ["smooth", "pixel"] {
            let picture = draw(&with(
                &eye.scene(objects.clone().into()),
                json!({ "canvas": { "mode": mode } }),
            ));
            // A dash is 8.4 pixels long, and a gap 5.6.
            let is_painted = |point: &&DVec2| picture.coverage(Eye::pixel(**point)) > 0.4;
            let share = path.iter().filter(is_painted).count() as f64 / path.len() as f64;
            assert!((share - 0.6).abs() < 0.08, "case {index} is {share} painted in {mode} mode");
        }
    }
}

#[test]
fn a_ball_shows_through_a_surface_that_it_crosses_but_not_one_that_it_touches() {
    let unlit = |solid: &Value, fill: &str| with(solid, json!({ "fill": fill, "shading": "none" }));
    // The cone's side is at 30° to its axis, and its apex is two units above the ball's centre.
    let radius = 4.0 / 3.0_f64.sqrt();
    let containers = [
        json!({ "type": "cone", "height": 4, "radius": radius }),
        json!({ "type": "cylinder", "height": 3, "radius": 1, "opacity": 0.6 }),
    ];
    let eye = Eye([5.0, -7.0, 2.0]);
    for container in containers {
        for (radius, crosses) in [(1.0, false), (1.01, true)] {
            let ball = unlit(&json!({ "type": "sphere", "radius": radius }), "blue");
            let scene = eye.perspective_scene(json!([ball, unlit(&container, "red")]));
            let pictures = in_either_order(eye, &ball, &unlit(&container, "red"));
            for picture in pictures.into_iter().chain([draw(&scene)]) {
                let bare = picture.pixels(|[red, ..]| red < 150);
                assert!(
                    if crosses { bare.len() > 2000 } else { bare.is_empty() },
                    "{}",
                    bare.len()
                );
            }
        }
    }
}

#[test]
fn of_two_curved_surfaces_that_coincide_the_later_wins() {
    let rod = |fill: &str, angle: f64| {
        let turned = json!([{ "rotate": angle }]);
        json!({ "type": "cylinder", "radius": 1, "height": 2, "fill": fill, "shading": "none", "transform": turned })
    };
    let pictures = in_either_order(Eye([0.0, -10.0, 0.0]), &rod("red", 0.0), &rod("blue", 13.0));
    for (picture, later) in pictures.iter().zip([BLUE, RED]) {
        assert!((103..297).all(|x| picture.rgb(x, 200) == later));
    }
}

use glam::DVec3;
use serde_json::{Value, json};

use super::hatch::{crossings, stripes};
use super::{assert_color, in_all_formats, svg};
use crate::support::{BLUE, Eye, RED, WHITE, draw, load, with};

const OBLIQUE: Eye = Eye([1.0, -2.0, 5.0]);

/// A plate whose top is at z = 0, with a round dent of radius 0.8 in it.
fn dented(plate: Value, dent: Value) -> Value {
    let plate =
        with(&json!({ "type": "box", "center": [0, 0, -0.5], "size": [2.6, 2.6, 1] }), plate);
    let dent = with(&json!({ "type": "sphere", "center": [0, 0, 0.6] }), dent);
    json!({ "type": "difference", "object": [plate, dent] })
}

fn cut(solid: Value) -> Value {
    with(&solid, json!({ "clip": { "at": [0, 0, 0], "normal": "z" } }))
}

fn rod(radius: f64) -> Value {
    json!({ "type": "cylinder", "radius": radius, "height": 1 })
}

#[test]
fn each_part_has_its_own_material() {
    for (dent, expected) in [
        (json!({ "fill": "blue" }), BLUE),
        (json!({ "colormap": ["lime", "lime"] }), [0, 255, 0]),
        // The bottom of the plate is seen through these.
        (json!({ "fill": "blue", "opacity": 0.5 }), [128, 0, 128]),
        (json!({ "fill": "none" }), RED),
    ] {
        let solid = with(&dented(json!({ "fill": "red" }), dent), json!({ "shading": "none" }));
        for picture in in_all_formats(&OBLIQUE.scene(json!([solid]))) {
            assert_color(picture.rgb(200, 200), expected);
            assert_color(picture.rgb(305, 200), RED);
        }
    }
}

#[test]
fn the_page_never_shows_between_parts() {
    let ball = json!({ "type": "sphere", "radius": 1.5, "fill": "navy" });
    let clip = json!({ "at": [0, 0, 0], "normal": "z", "fill": "maroon" });
    for solid in [
        dented(json!({ "fill": "maroon" }), json!({ "fill": "navy" })),
        with(&ball, json!({ "clip": clip })),
    ] {
        let scene = Eye([0.0, -3.0, 3.0]).scene(json!([solid]));
        for picture in in_all_formats(&with(&scene, json!({ "canvas": { "background": "lime" } })))
        {
            let is_inside =
                |&(x, y): &(i64, i64)| (x - 200).abs() < 90 && (-120..70).contains(&(y - 200));
            assert_eq!(
                picture
                    .pixels(|[red, green, blue]| green > red.min(blue).saturating_add(8))
                    .into_iter()
                    .find(is_inside),
                None
            );
        }
    }
}

#[test]
fn flat_parts_stay_polygons_and_curved_ones_share_an_image() {
    let dents = json!({ "radius": 0.2, "center": ["i / 2", 0, 0], "repeat": { "i": [-2, 2] } });
    let svg = svg(&load(&Eye::ABOVE.scene(json!([dented(json!({}), dents)]))));
    let images = Vec::from_iter(svg.split("<image").skip(1));
    assert_eq!(images.len(), 1);
    let height = images[0].split("height=\"").nth(1).unwrap().split('"').next().unwrap();
    assert!(height.parse::<f64>().unwrap() <= 42.0, "{height}");
}

#[test]
fn each_part_has_its_own_edges() {
    let plain = json!({ "fill": "white", "shading": "none", "width": 4 });
    let lines = |stroke: &str| json!({ "edges": "feature", "stroke": stroke });
    for (plate, dent, expected) in
        [(lines("red"), lines("blue"), [RED, BLUE]), (lines("red"), json!({}), [RED, RED])]
    {
        let picture = draw(&Eye::ABOVE.scene(json!([with(&dented(plate, dent), plain.clone())])));
        assert_eq!([330, 280].map(|x| picture.rgb(x, 200)), expected);
    }
}

#[test]
fn only_cut_faces_that_face_the_eye_are_hatched() {
    for style in
        [json!({ "fill": "white" }), json!({ "fill": "#ffffff80" }), json!({ "fill": "none" })]
    {
        let style = with(&style, json!({ "hatch": 0, "shading": "none" }));
        let ball = cut(with(&json!({ "type": "sphere" }), style));
        assert_eq!(
            crossings(&draw(&Eye::ABOVE.scene(json!([ball]))), [200.5, 164.0], [200.5, 244.0]),
            10
        );
        for eye in [[0.0, 1.0, -9.0], [9.0, 0.0, 0.0]] {
            assert_eq!(draw(&Eye(eye).scene(json!([ball]))).area(), 0.0);
        }
    }
    let solid = dented(json!({}), json!({ "hatch": 0 }));
    let picture = draw(
        &Eye::ABOVE.scene(json!([with(&solid, json!({ "fill": "white", "shading": "none" }))])),
    );
    assert_eq!(crossings(&picture, [200.5, 4.0], [200.5, 396.0]), 20);
    assert!(picture.coverages().all(|(at, it)| it == 0.0 || at.distance([200.0; 2].into()) < 81.0));
}

#[test]
fn the_parts_of_a_section_differ_from_their_neighbours_in_every_view() {
    let ring = |outer, inner| json!({ "type": "difference", "object": [rod(outer), rod(inner)] });
    let style = json!({ "type": "group", "hatch": true, "fill": "white", "shading": "none" });
    // The pin's cap lies on that of the disc, which has no hole for it.
    for parts in [
        json!([ring(1.9, 1.3), rod(0.6), ring(1.3, 0.6)]),
        json!([ring(1.9, 1.3), rod(1.3), rod(0.6)]),
    ] {
        let section = cut(with(&style, json!({ "object": parts })));
        for eye in [Eye::ABOVE, OBLIQUE] {
            let picture = draw(&eye.scene(json!([section])));
            let at = |x: f64| stripes(&picture, eye.orthographic(DVec3::X * x).into());
            assert_eq!([1.6, 0.95, 0.0].map(at), [(45, 8.0), (135, 8.0), (45, 8.0)]);
        }
    }
}

#[test]
fn an_opened_solid_keeps_its_inside_whatever_its_winding() {
    for z in ["cos(v)", "-cos(v)"] {
        let ball = json!({
            "type": "surface", "x": "cos(u) * sin(v)", "y": "sin(u) * sin(v)", "z": z,
            "u": [0, "2 * pi"], "v": [0, "pi"], "clip": "z < 0.8",
            "fill": "red", "back_fill": "blue", "shading": "none",
        });
        let picture = draw(&Eye::ABOVE.scene(json!([ball])));
        assert_eq!([200, 280, 320].map(|x| picture.rgb(x, 200)), [BLUE, RED, WHITE]);
    }
}

#[test]
fn crease_applies_to_booleans_but_not_to_the_rim_of_a_cut() {
    let lines = |solid: Value, crease: u32| {
        let style =
            json!({ "fill": "white", "shading": "none", "edges": "feature", "crease": crease });
        crossings(
            &draw(&Eye::ABOVE.scene(json!([with(&solid, style)]))),
            [200.0, 210.5],
            [399.0, 210.5],
        )
    };
    // The dent meets the top at 53°.
    assert_eq!([52, 54].map(|crease| lines(dented(json!({}), json!({})), crease)), [2, 1]);
    let ball = json!({ "type": "sphere", "clip": { "at": [0, 0, 0.95], "normal": "z" } });
    assert_eq!(lines(ball, 180), 2);
}

#[test]
fn a_part_is_hatched_alike_in_panels_that_cut_it_differently() {
    let blocks = json!({ "type": "box", "center": ["i", 0, 0], "repeat": { "i": [0, 1] },
                         "hatch": true, "fill": "white", "shading": "none" });
    let top = json!({ "at": [0, 0, 0], "normal": "z" });
    // The second panel has lost the first block.
    let right = json!({ "at": [0.6, 0, 0], "normal": [-1, 0, 0] });
    let panels = json!({ "canvas": { "size": [800, 400] }, "panel": [
        { "viewport": { "x": [0, 0.5], "y": [0, 1] }, "clip": top },
        { "viewport": { "x": [0.5, 1], "y": [0, 1] }, "clip": [top, right] },
    ] });
    let scene = with(&Eye::ABOVE.scene(json!([blocks])), panels);
    assert_eq!(load(&scene).warnings(), []);
    let picture = draw(&scene);
    assert_eq!([200.0, 300.0, 700.0].map(|x| stripes(&picture, [x, 200.0]).0), [45, 135, 135]);
}

#[test]
fn a_cap_on_the_far_side_leaves_no_fringe() {
    let clip = json!({ "at": [0, 0, 0], "normal": [0, 1, -2], "fill": "red" });
    let ball = json!({ "type": "sphere", "fill": "gray", "clip": clip });
    for picture in in_all_formats(&Eye::ABOVE.scene(json!([ball]))) {
        let reddish = picture.pixels(|[red, green, _]| red > green.saturating_add(8));
        assert!(reddish.is_empty(), "{reddish:?}");
    }
}

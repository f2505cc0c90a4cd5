//! `clip` and projective steps on solids and surfaces, against closed forms.

use std::f64::consts::PI;

use kampyle::{Format, Measures};
use serde_json::{Value, json};

use crate::support::{Picture, assert_near, draw, load, rasterize_export, with};

const RED: [u8; 3] = [255, 0, 0];
const BLUE: [u8; 3] = [0, 0, 255];

fn measures(object: &Value) -> Measures {
    load(&json!({ "object": [object] })).measures()[0]
}

#[track_caller]
fn assert_volume(object: &Value, volume: f64, tolerance: f64) {
    assert_near(measures(object).volume.unwrap(), volume, tolerance * volume);
}

fn clipped(object: &Value, clip: Value) -> Value {
    with(object, json!({ "clip": clip }))
}

fn below(height: f64) -> Value {
    json!({ "at": [0, 0, height], "normal": "z" })
}

fn rod(radius: f64, height: f64) -> Value {
    json!({ "type": "cylinder", "radius": radius, "height": height })
}

fn unlit(object: &Value, fill: &str) -> Value {
    with(object, json!({ "fill": fill, "shading": "none" }))
}

/// A view from above, with 20 pixels to a unit and the origin in the middle of 100 × 100.
fn from_above(objects: Value) -> Value {
    let camera = json!({ "view": "top", "window": { "x": [-2.5, 2.5], "y": [-2.5, 2.5] } });
    json!({ "canvas": { "size": [100, 100], "margin": 0 }, "camera": camera, "object": objects })
}

#[test]
fn sections_have_their_volumes() {
    let ball = json!({ "type": "sphere" });
    let pipe = json!({ "type": "difference", "object": [rod(1.5, 4.0), rod(0.7, 4.0)] });
    let slant = json!({ "at": [0, 0, 0], "normal": [0.3, 0.2, 1] });
    let hoof = json!([{ "at": [0, 0, 0], "normal": [0, 0, -1] }, { "at": [0, 0, 0], "normal": [-1, 0, 1] }]);
    assert_volume(&clipped(&ball, below(-0.95)), PI * 0.0025 * (1.0 - 0.05 / 3.0), 0.005);
    assert_volume(&clipped(&pipe, slant.clone()), 2.0 * PI * (2.25 - 0.49), 0.005);
    assert_volume(&clipped(&rod(0.05, 10.0), slant), 5.0 * PI * 0.0025, 0.005);
    // Archimedes' hoof.
    assert_volume(&clipped(&rod(1.0, 4.0), hoof), 2.0 / 3.0, 0.005);
}

#[test]
fn a_section_can_be_an_operand() {
    let wedge = clipped(
        &json!({ "type": "box", "size": [2, 2, 2] }),
        json!({ "at": [0, 0, 0], "normal": [1, 0, 1] }),
    );
    let slot = json!({ "type": "box", "size": [4, 1, 4] });
    assert_volume(&json!({ "type": "difference", "object": [wedge, slot] }), 2.0, 1e-9);
}

#[test]
fn a_formula_leaves_an_open_surface_with_its_area() {
    let saddle = json!({ "type": "surface", "z": "x * y", "x": [-2, 2], "y": [-2, 2] });
    let sheet = json!({ "type": "plane", "size": 4 });
    for (object, formula, area) in [
        (&saddle, "x^2 + y^2 < 1", 2.0 * PI / 3.0 * (8.0_f64.sqrt() - 1.0)),
        // Viviani's windows.
        (&json!({ "type": "sphere" }), "x^2 + y^2 < x", 2.0 * (PI - 2.0)),
        (&sheet, "(x % 1 - 0.5)^2 + (y % 1 - 0.5)^2 < 0.01", 0.16 * PI),
    ] {
        let found = measures(&clipped(object, json!(formula)));
        assert_near(found.area.unwrap(), area, 0.005 * area);
        assert_eq!(found.volume, None);
    }
}

#[test]
fn a_cap_has_the_fill_of_its_clip_or_of_the_material_that_it_cuts() {
    let plate = unlit(&json!({ "type": "box", "size": [4, 4, 1] }), "red");
    let pin = unlit(&rod(1.0, 2.0), "blue");
    let drilled = json!({ "type": "difference", "object": [plate, pin] });
    let pinned = json!({ "type": "union", "object": [drilled, pin] });
    let filled = with(&below(0.0), json!({ "fill": "blue" }));
    let slant = json!({ "at": [0, 0, 0], "normal": [0.1, 0.05, 1] });
    for (object, clip, [middle, outer]) in [
        (&plate, filled.clone(), [BLUE, BLUE]),
        (&drilled, below(0.0), [[255; 3], RED]),
        (&pinned, below(0.0), [BLUE, RED]),
        (&pinned, slant, [BLUE, RED]),
        (&pinned, below(-0.75), [BLUE, [255; 3]]),
        (&pinned, filled, [BLUE, BLUE]),
    ] {
        let picture = draw(&from_above(json!([clipped(object, clip.clone())])));
        assert_eq!([picture.rgb(55, 45), picture.rgb(80, 45)], [middle, outer], "{clip}");
    }
    assert_volume(&clipped(&pinned, below(0.0)), 8.0 + 0.5 * PI, 0.005);
}

#[test]
fn a_close_view_of_a_thin_wall_has_a_hatched_cap_on_the_wall_alone() {
    let wall = "M0 -1A1 1 0 0 1 0 1L0 .995A.995 .995 0 0 0 .597 .796A.995 .995 0 0 0 0 -.995Z";
    let reversed = "M0 -.995A.995 .995 0 0 1 .597 .796A.995 .995 0 0 1 0 .995L0 1A1 1 0 0 0 0 -1Z";
    let window = json!({ "camera": { "window": { "x": [0.79, 0.81], "y": [0.59, 0.61] } } });
    for path in [wall, reversed] {
        let curve = json!({ "type": "path", "d": path });
        let ball = json!({ "type": "revolve", "curve": curve, "axis": "y", "hatch": true });
        let half = clipped(&unlit(&ball, "blue"), with(&below(0.0), json!({ "fill": "red" })));
        let picture = draw(&with(&from_above(json!([half])), window.clone()));
        assert_eq!([picture.rgb(10, 10), picture.rgb(90, 90)], [BLUE, [255; 3]]);
        let across_wall = Vec::from_iter((24..46).map(|x| picture.rgb(x, 50)));
        assert!(across_wall.contains(&RED) && across_wall.iter().any(|color| color[0] < 200));
    }
}

#[test]
fn an_automatic_colour_range_follows_what_is_left() {
    let ramp =
        json!({ "type": "surface", "z": "x", "x": [-20, 20], "y": [-2, 2], "shading": "none" });
    let ramp = with(&ramp, json!({ "colormap": ["red", "blue"], "clip": "abs(x) < 2" }));
    let picture = draw(&from_above(json!([ramp])));
    assert!(picture.rgb(10, 50)[0] > 245 && picture.rgb(89, 50)[2] > 245);
}

#[test]
fn nothing_left_draws_nothing() {
    for clip in [below(-1.0), below(-5.0), json!("x^2 + y^2 + z^2 > 4"), json!("x - x > 1")] {
        let ball = json!({ "type": "sphere", "edges": "all", "colormap": "viridis", "clip": clip });
        let scene = json!({ "canvas": { "size": [40, 40] }, "object": [ball] });
        assert_eq!(draw(&scene).area(), 0.0, "{clip}");
        assert_eq!(load(&scene).objects().first().and_then(|it| it.bounds), None);
    }
}

#[test]
fn a_translucent_shadow_is_even_on_its_floor_in_either_order_and_every_format() {
    let light = json!({ "project": { "from": [0, 0, 6], "at": [0, 0, 0], "normal": "z" } });
    let ring = json!({ "type": "torus", "center": [0, 0, 1], "radius": 1.2, "tube_radius": 0.5 });
    let shadow = with(&unlit(&ring, "#00000080"), json!({ "transform": [light] }));
    let floor = unlit(&json!({ "type": "plane", "size": 5 }), "red");
    for objects in [json!([floor, shadow]), json!([shadow, floor])] {
        let scene = load(&from_above(objects));
        let exports = [Format::Svg, Format::Pdf].map(|it| rasterize_export(&scene, it, 100, 100));
        for picture in exports.into_iter().chain([scene.render()]).map(Picture) {
            assert_eq!(picture.rgb(50, 50), RED);
            assert!((70..88).all(|x| picture.rgb(x, 48)[0].abs_diff(127) <= 1));
        }
    }
}

#[test]
fn a_perspective_matrix_turns_a_cylinder_into_a_frustum() {
    let matrix = json!([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 1, 1]]);
    let placed = json!({ "center": [0, 0, 0.5], "transform": [{ "matrix": matrix }] });
    assert_volume(&with(&rod(1.0, 1.0), placed), PI / 6.0 * (1.0 + 0.5 + 0.25), 0.005);
}

use serde_json::{Value, json};

use super::hatch::crossings;
use crate::support::{Eye, Picture, draw, with};

/// A view along x, which sees six of the sides of each of the [`prisms`].
const SIDE: Eye = Eye([10.0, 0.0, 0.0]);

/// A prism with twelve sides, which turn by 30°: as a model, a sweep and a grid.
fn prisms() -> [Value; 3] {
    let corner = |k: usize| libm::sincos((30.0 * (k % 12) as f64).to_radians());
    let ring = |z: f64| (0..12).map(corner).map(move |(y, x)| [x, y, z]);
    let faces = Vec::from_iter((0..12).map(|k| [k, (k + 1) % 12, (k + 1) % 12 + 12, k + 12]));
    let vertices = Vec::from_iter(ring(-1.0).chain(ring(1.0)));
    let polygon = json!({ "type": "polygon", "points": Vec::from_iter(ring(-1.0)) });
    [
        json!({ "type": "mesh", "vertices": vertices, "faces": faces }),
        json!({ "type": "extrude", "curve": polygon, "by": 2 }),
        json!({ "type": "surface", "x": "cos(u)", "y": "sin(u)", "z": "v",
                "u": [0, "2 * pi"], "v": [-1, 1], "samples": [13, 2] }),
    ]
}

fn line_art(solid: &Value, crease: f64, eye: Eye) -> Picture {
    let style = json!({ "fill": "white", "shading": "none", "edges": "feature", "crease": crease });
    draw(&eye.scene(json!([with(solid, style)])))
}

#[test]
fn faces_meet_in_a_line_from_the_angle_on() {
    for prism in prisms() {
        for (crease, lines) in [(0.0, 7), (30.0, 7), (31.0, 2), (180.0, 2)] {
            let picture = line_art(&prism, crease, SIDE);
            let found = crossings(&picture, [50.0, 210.0], [350.0, 210.0]);
            assert_eq!(found, lines, "{crease} {prism}");
        }
    }
}

#[test]
fn shading_is_flat_between_creases_and_smooth_across_other_edges() {
    for prism in prisms() {
        for (crease, is_smooth) in [(30, false), (31, true)] {
            let picture = draw(&SIDE.scene(json!([with(&prism, json!({ "crease": crease }))])));
            // One face runs from x = 200 to 250.
            let [start, end, beyond] = [202, 248, 251].map(|x| picture.rgb(x, 200)[2]);
            assert_eq!(start.abs_diff(end) > 3, is_smooth, "{crease} {prism}");
            assert_eq!(end.abs_diff(beyond) <= 3, is_smooth, "{crease} {prism}");
        }
    }
}

#[test]
fn a_solid_that_is_smooth_everywhere_keeps_only_its_outline() {
    for kind in ["box", "cylinder"] {
        for (crease, lines) in [(90.0, 3), (180.0, 2)] {
            let picture = line_art(&json!({ "type": kind }), crease, Eye([4.0, 4.0, 3.0]));
            assert_eq!(crossings(&picture, [215.5, 5.0], [215.5, 395.0]), lines, "{kind} {crease}");
        }
    }
}

#[test]
fn the_tessellation_of_a_curved_solid_never_shows() {
    for kind in ["sphere", "cone", "torus"] {
        let [sharp, usual] = [0.0, 35.0]
            .map(|crease| line_art(&json!({ "type": kind }), crease, Eye([4.0, 3.0, 3.0])));
        assert!(sharp.area() > 100.0 && sharp.distance(&usual) == 0, "{kind}");
    }
}

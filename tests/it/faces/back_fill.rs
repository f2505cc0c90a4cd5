use serde_json::{Value, json};

use super::{assert_color, in_all_formats};
use crate::support::{BLUE, Eye, RED, WHITE, draw, with};

fn two_sided(surface: Value) -> Value {
    with(&json!({ "fill": "red", "back_fill": "blue", "shading": "none" }), surface)
}

#[test]
fn the_front_of_a_graph_is_its_top() {
    let graph =
        two_sided(json!({ "type": "surface", "z": "x * y / 4", "x": [-1, 1], "y": [-1, 1] }));
    for (style, above, below) in [
        (json!({}), RED, BLUE),
        (json!({ "transform": [{ "scale": [-1, 1, 1] }] }), RED, BLUE),
        (json!({ "colormap": ["lime", "lime"] }), [0, 255, 0], BLUE),
        (json!({ "opacity": 0.5 }), [255, 127, 127], [127, 127, 255]),
        (json!({ "back_fill": "none" }), RED, WHITE),
        (json!({ "fill": "none" }), WHITE, BLUE),
    ] {
        for (height, expected) in [(9.0, above), (-9.0, below)] {
            let scene = Eye([1.0, 2.0, height]).scene(json!([with(&graph, style.clone())]));
            for picture in in_all_formats(&scene) {
                assert_color(picture.rgb(210, 205), expected);
            }
        }
    }
}

#[test]
fn the_front_of_a_closed_solid_is_its_outside() {
    let corners = [[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]];
    let tetrahedron = |faces: Value| json!({ "type": "mesh", "vertices": corners, "faces": faces });
    let ball = |z: &str| {
        json!({ "type": "surface", "x": "cos(u) * sin(v)", "y": "sin(u) * sin(v)", "z": z,
                "u": [0, "2 * pi"], "v": [0, "pi"] })
    };
    for solid in [
        tetrahedron(json!([[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]])),
        tetrahedron(json!([[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]])),
        tetrahedron(json!([[0, 2, 1], [0, 1, 3], [0, 2, 3], [1, 3, 2]])),
        ball("cos(v)"),
        ball("-cos(v)"),
        json!({ "type": "box", "transform": [{ "scale": [1, -1, 1] }] }),
    ] {
        let eye = Eye([5.0, 2.0, 3.0]);
        let picture = draw(&eye.scene(json!([two_sided(solid.clone())])));
        assert!(picture.pixels(|[red, ..]| red < 220).is_empty(), "{solid}");
        // Half of the red front, a quarter of the blue inside, and a quarter of the page.
        let picture = draw(&eye.scene(json!([with(&two_sided(solid), json!({ "opacity": 0.5 }))])));
        assert_color(picture.rgb(210, 205), [191, 64, 128]);
    }
}

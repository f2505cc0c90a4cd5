use serde_json::{Value, json};

use super::assert_color;
use super::hatch::crossings;
use crate::support::{BLACK, Eye, Picture, WHITE, draw, with};

/// A line, a marker and a label behind `cover`, in a scene with this `look`.
fn behind(cover: Value, hidden: &str, look: &str) -> Picture {
    let notes = json!({ "type": "group", "hidden": hidden, "object": [
        { "type": "line", "points": [[-1.9, 0, -2], [1.9, 0, -2]], "width": 4 },
        { "type": "points", "points": [[0, 0.5, -2]], "size": 10 },
        { "type": "text", "at": [0, -0.5, -2], "text": "label" },
    ] });
    draw(&with(&Eye::ABOVE.scene(json!([notes, cover])), json!({ "canvas": { "look": look } })))
}

fn covers(style: Value) -> [Value; 2] {
    let sheet = json!({ "type": "box", "size": [2, 2, 0], "shading": "none" });
    [sheet, json!({ "type": "circle", "radius": 1 })].map(|it| with(&it, style.clone()))
}

fn is_plain(picture: &Picture) -> bool {
    (170..230).all(|x| (130..270).all(|y| picture.rgb(x, y) == picture.rgb(170, 130)))
}

#[test]
fn a_translucent_surface_hides_or_dashes_what_is_behind_it() {
    for (fill, tint) in [("#ffff0033", [255, 255, 204]), ("none", WHITE)] {
        for cover in covers(json!({ "fill": fill, "occludes": true })) {
            let picture = behind(cover.clone(), "hide", "shaded");
            assert!(is_plain(&picture), "{cover}");
            assert_color(picture.rgb(200, 200), tint);
            assert_eq!(picture.rgb(50, 200), BLACK);
            assert!(is_plain(&behind(cover.clone(), "hide", "line-art")), "{cover}");
            // A hidden line of this width has a period of 17 pixels.
            let dashed = behind(cover, "dashed", "shaded");
            assert_eq!(crossings(&dashed, [115.0, 200.0], [285.0, 200.0]), 10);
        }
    }
}

#[test]
fn an_opaque_surface_that_does_not_occlude_shows_the_lines_behind_it() {
    for cover in covers(json!({ "fill": "yellow", "occludes": false })) {
        for (look, color) in [("shaded", [255, 255, 0]), ("line-art", WHITE)] {
            let picture = behind(cover.clone(), "hide", look);
            assert_eq!([200, 250, 220].map(|y| picture.rgb(200, y)), [BLACK, BLACK, color]);
        }
    }
}

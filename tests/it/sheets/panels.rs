//! Panels that line up, their places and their captions.

use glam::DVec2;
use serde_json::{Value, json};

use super::{block, extent_in};
use crate::support::{BLACK, BLUE, Picture, RED, WHITE, assert_near, draw, load, with};

/// Front, right and top views, of which two have a note that reaches far to one side.
fn three_views() -> Value {
    let note = |at: [f64; 3], anchor: &str| json!([{ "type": "text", "at": at, "text": "a note", "anchor": anchor }]);
    json!({
        "canvas": { "size": [400, 300], "columns": 2 },
        "object": [block([40.0, 20.0, 10.0], [100.0, 50.0, 7.0], "red")],
        "panel": [
            { "camera": { "view": "front" }, "object": note([125.0, 50.0, 30.0], "left") },
            { "camera": { "view": "right" }, "caption": "Side" },
            { "camera": { "view": "top" }, "object": note([78.0, 30.0, 7.0], "top") },
        ],
    })
}

#[test]
fn views_line_up_whatever_notes_each_has() {
    for keys in [json!({ "canvas": { "fit": "shared" } }), json!({ "camera": { "scale": 2 } })] {
        let picture = draw(&with(&three_views(), keys));
        let front = extent_in(&picture, RED, [0, 150], [200, 300]);
        let right = extent_in(&picture, RED, [200, 150], [400, 300]);
        let top = extent_in(&picture, RED, [0, 0], [400, 150]);
        assert_eq!(front.map(|it| it.x), top.map(|it| it.x));
        assert_eq!(front.map(|it| it.y), right.map(|it| it.y));
        assert_near(right[1].x - right[0].x, top[1].y - top[0].y, 1.0);
        assert_near(front[1].x - front[0].x, 2.0 * (top[1].y - top[0].y), 3.0);
    }
}

#[test]
fn views_line_up_across_viewports_of_different_sizes() {
    let mut scene = with(&three_views(), json!({ "camera": { "scale": 2 } }));
    for (index, (x, y)) in
        [([0.0, 0.6], [0.5, 1.0]), ([0.6, 1.0], [0.4, 0.95]), ([0.05, 0.5], [0.0, 0.5])]
            .into_iter()
            .enumerate()
    {
        scene["panel"][index]["viewport"] = json!({ "x": x, "y": y });
    }
    let picture = draw(&scene);
    let front = extent_in(&picture, RED, [0, 150], [240, 300]);
    assert_eq!(front[0].y, extent_in(&picture, RED, [240, 0], [400, 300])[0].y);
    assert_eq!(front[0].x, extent_in(&picture, RED, [0, 0], [240, 150])[0].x);
}

#[test]
fn panels_with_the_same_view_have_one_framing() {
    let small = block([1.0; 3], [3.0, 0.0, 1.0], "red");
    let (large, axes) = (block([2.0; 3], [0.0; 3], "blue"), json!({ "type": "axes" }));
    for (camera, guides) in [
        (json!({}), json!([])),
        (json!({ "projection": "perspective" }), json!([])),
        (json!({ "view": "front", "aspect": "stretch" }), json!([axes])),
    ] {
        let panel = |objects: &[&Value]| json!({ "object": objects });
        let picture = draw(&json!({
            "canvas": { "size": [400, 300], "fit": "shared", "columns": 2 },
            "camera": camera,
            "object": guides,
            "panel": [panel(&[&small]), panel(&[&large]), {}, panel(&[&small, &large])],
        }));
        let both = extent_in(&picture, RED, [200, 0], [400, 150]);
        let alone = extent_in(&picture, RED, [0, 150], [200, 300]);
        assert_eq!(alone.map(|it| it + DVec2::new(200.0, -150.0)), both, "{camera}");
    }
}

#[test]
fn a_panel_with_a_viewport_leaves_the_grid_to_the_others() {
    let window = json!({ "x": [-1, 1], "y": [-1, 1] });
    let camera = json!({ "window": window, "aspect": "stretch" });
    let panel =
        |color: &str| json!({ "camera": camera, "object": [block([2.0; 3], [0.0; 3], color)] });
    let inset = with(&panel("blue"), json!({ "viewport": { "x": [0.5, 0.9], "y": [0.1, 0.4] } }));
    let picture =
        draw(&json!({ "canvas": { "size": [200, 100] }, "panel": [panel("red"), inset] }));
    assert_eq!(picture.extent_of(|it| it == RED), [DVec2::ZERO, DVec2::new(200.0, 100.0)]);
    assert_eq!(
        picture.extent_of(|it| it == BLUE),
        [DVec2::new(100.0, 10.0), DVec2::new(180.0, 40.0)]
    );
}

#[test]
fn a_caption_stands_close_under_the_drawing_and_wraps() {
    let draw_with = |caption: &str| {
        let picture = draw(&json!({
            "canvas": { "size": [160, 400] },
            "camera": { "view": "front" },
            "object": [block([4.0, 1.0, 1.0], [0.0; 3], "red")],
            "panel": [{ "caption": caption }],
        }));
        let is_text = |[red, green, _]: [u8; 3]| red == green && red < 128;
        (picture.extent_of(|it| it == RED), picture.extent_of(is_text))
    };
    let (drawing, short) = draw_with("THE $X$");
    assert_near(drawing[0].y - short[1].y, 14.0, 2.0);
    assert_near(short[0].midpoint(short[1]).x, 80.0, 1.5);
    let (_, long) = draw_with("THE SAME PLATE, SEEN FROM THE FRONT ONCE MORE");
    assert!(long[0].x > 0.0 && long[1].x < 160.0 && long[1].y - long[0].y > 40.0, "{long:?}");
}

#[test]
fn a_panel_may_leave_out_the_top_level_objects_or_their_hidden_edges() {
    let scene = |panel: Value, hidden: &str| {
        let cube = json!({ "type": "box", "hidden": hidden });
        let canvas = json!({ "size": [80, 80], "look": "line-art" });
        draw(&json!({ "canvas": canvas, "object": [cube], "panel": [panel] }))
    };
    let plain = scene(json!({}), "hide");
    assert_eq!(scene(json!({ "hidden": "hide" }), "dashed").distance(&plain), 0);
    assert!(scene(json!({}), "dashed").distance(&plain) > 100);
    assert!(!plain.pixels(|it| it == BLACK).is_empty());
    assert!(scene(json!({ "inherit": false }), "hide").pixels(|it| it != WHITE).is_empty());
}

#[test]
fn a_clip_cuts_the_top_level_objects_in_its_own_panel_only() {
    let disc = json!({ "type": "circle", "radius": 20, "fill": "red" });
    let line =
        json!({ "type": "line", "points": [[-20, 0], [20, 0]], "stroke": "blue", "width": 4 });
    let picture = draw(&json!({
        "canvas": { "size": [200, 100] },
        "camera": { "scale": 2, "target": [0, 0] },
        "object": [disc],
        "panel": [{ "clip": { "at": [5, 0], "normal": "x" }, "object": [line] }, {}],
    }));
    assert_near(extent_in(&picture, RED, [0, 0], [100, 100])[1].x, 60.0, 0.0);
    assert_near(extent_in(&picture, BLUE, [0, 0], [100, 100])[1].x, 91.0, 1.0);
    assert_near(extent_in(&picture, RED, [100, 0], [200, 100])[1].x, 190.0, 1.0);
}

#[test]
fn a_section_keeps_the_centre_lines_that_lie_in_its_plane() {
    let mark = |x: f64, y: f64, color: &str| json!({ "type": "center-mark", "from": [x, y, 0], "to": [x, y, 9], "radius": 2, "stroke": color, "width": 3 });
    let picture = draw(&json!({
        "canvas": { "size": [100, 100] },
        "camera": { "view": "front", "scale": 2 },
        "object": [mark(0.0, 0.0, "red"), mark(9.0, 5.0, "blue"), mark(-9.0, -5.0, "blue")],
        "panel": [{ "clip": { "normal": "-y" } }],
    }));
    assert!(
        !picture.pixels(|it| it == RED).is_empty() && picture.pixels(|it| it == BLUE).is_empty()
    );
}

#[test]
fn a_caption_stands_still_while_the_objects_move() {
    let disc = json!({ "type": "circle", "center": ["4 * time", 0], "fill": "red" });
    let scene = load(&json!({
        "canvas": { "size": [120, 80] },
        "animation": { "frames": 2 },
        "panel": [{ "caption": "Disc", "object": [disc] }],
    }));
    let [first, last] = [0, 1].map(|frame| Picture(scene.render_frame(frame).unwrap()));
    let is_text = |[red, ..]: [u8; 3]| red < 128;
    assert_eq!(first.extent_of(is_text), last.extent_of(is_text));
}

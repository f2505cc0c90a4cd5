//! Axes, titles and legends: long text, the order of axes and fills, and hidden labels.

use glam::DVec2;
use kampyle::Format;
use serde_json::{Value, json};

use crate::support::{BLUE, Picture, RED, WHITE, draw, load, with};

const LONG: &str =
    "Median depth of the winter snow at each of the eleven upland stations, in centimetres";
const MATHS: &str = r"The energy $E = \frac{1}{2} m v^2 + m g h$ of a body that falls freely from rest at $h = h_0$";

/// A red diagonal that spans the axes, with `others`.
fn plot(others: Value, axes: Value) -> Value {
    let mut objects =
        vec![json!({ "type": "line", "points": [[0, 0], [1, 1]], "stroke": "red", "width": 3 })];
    objects.extend(others.as_array().unwrap().iter().cloned());
    objects.push(with(&json!({ "type": "axes", "x": [0, 1], "y": [0, 1] }), axes));
    json!({ "canvas": { "size": [480, 360] }, "camera": { "aspect": "stretch" }, "object": objects })
}

fn series(count: u32, name: &str) -> Value {
    json!({ "type": "points", "repeat": { "i": [1, count] }, "points": [[0.9, 0.1]], "legend": name })
}

/// The text of every label, from the `aria-label` attributes of the SVG.
fn texts(scene: &Value) -> Vec<String> {
    let mut svg = Vec::new();
    load(scene).export(Format::Svg).to_writer(&mut svg).unwrap();
    let svg = String::from_utf8(svg).unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    document.descendants().filter_map(|node| node.attribute("aria-label")).map(Into::into).collect()
}

fn count_of(scene: &Value, prefix: &str) -> usize {
    texts(scene).iter().filter(|text| text.starts_with(prefix)).count()
}

fn page(picture: &Picture) -> DVec2 {
    DVec2::new(picture.0.width().into(), picture.0.height().into())
}

#[track_caller]
fn assert_on_page(picture: &Picture) {
    let [min, max] = picture.extent();
    assert!(min.min(page(picture) - max).min_element() >= 1.0, "ink from {min} to {max}");
}

/// Asserts that nothing is cropped, and that what is red spans `share` of the page each way.
#[track_caller]
fn assert_fitted(scene: &Value, share: f64) {
    let picture = draw(scene);
    assert_on_page(&picture);
    let [min, max] = picture.extent_of(|color| color == RED);
    assert!(((max - min) / page(&picture)).min_element() > share, "{min} to {max}: {scene}");
}

#[test]
fn long_titles_stay_on_the_page_whole_and_leave_room_for_the_plot() {
    let formula = format!("${}$", ["x^2"; 40].join(" + "));
    for text in [LONG, MATHS, &"Long".repeat(25), &formula] {
        for frame in ["box", "origin"] {
            let scene =
                plot(json!([]), json!({ "frame": frame, "title": text, "labels": [text, text] }));
            assert_fitted(&scene, 0.45);
            assert_fitted(&with(&scene, json!({ "canvas": { "size": [220, 170] } })), 0.33);
            assert_eq!(count_of(&scene, text), 3);
        }
    }
}

#[test]
fn long_titles_in_space_and_on_a_colour_bar_are_fitted() {
    let cube = json!({ "type": "box", "colormap": ["red", "red"], "shading": "none" });
    let bar = json!({ "type": "colorbar", "label": LONG });
    let axes = json!({ "type": "axes", "title": LONG, "labels": [LONG, LONG, LONG] });
    let scene = json!({ "canvas": { "size": [600, 450] }, "object": [cube, bar, axes] });
    assert_fitted(&scene, 0.4);
    assert_eq!(count_of(&scene, LONG), 5);
}

#[test]
fn a_small_plot_in_space_keeps_its_axes() {
    let cube = json!({ "type": "box", "fill": "red", "shading": "none" });
    let axes = json!({ "type": "axes", "labels": [LONG, MATHS, LONG] });
    let scene = json!({ "canvas": { "size": [300, 220] }, "object": [cube, axes] });
    assert_fitted(&scene, 0.3);
    assert_eq!(count_of(&scene, LONG), 2);
}

#[test]
fn long_tick_labels_are_fitted() {
    assert_fitted(&plot(json!([]), json!({ "ticks": { "y": [[0.2, LONG], [0.8, MATHS]] } })), 0.6);
}

#[test]
fn a_wrapped_tick_label_moves_clear_of_the_corner() {
    let ticks = json!({ "y": [[0, "Strongly disagree with the statement as it was put to them"], [1, "b"]] });
    let scene = json!({
        "canvas": { "size": [480, 360] },
        "camera": { "aspect": "stretch" },
        "object": [{ "type": "axes", "x": [0, 1], "y": [0, 1], "ticks": ticks }],
    });
    let beside_start =
        draw(&scene).pixels(|color| color[0] < 128).into_iter().filter(|&(x, y)| x < 70 && y < 120);
    assert!(beside_start.count() > 100);
}

#[test]
fn a_title_that_fits_is_the_same_as_a_text_of_that_size() {
    let title = "A title that is nearly as wide as the page of this plot";
    let width = |scene: &Value| {
        let [min, max] = draw(scene).extent_of(|color| color[2] > color[0]);
        max.x - min.x
    };
    let axes = json!({ "title": title, "stroke": "blue", "font_size": 15, "ticks": false });
    let text =
        json!({ "type": "text", "at": [0, 0], "text": title, "fill": "blue", "size": 1.07 * 15.0 });
    let tall = with(
        &plot(json!([]), with(&axes, json!({ "y": [0, 9] }))),
        json!({ "camera": { "aspect": "equal" } }),
    );
    assert!((width(&tall) - width(&json!({ "object": [text] }))).abs() <= 1.0);
}

#[test]
fn long_panel_titles_stay_in_their_panels() {
    let panels = json!([{ "title": LONG }, { "title": MATHS }]);
    let disc = json!({ "type": "circle", "fill": "red" });
    let scene = json!({ "canvas": { "size": [480, 240] }, "object": [disc], "panel": panels });
    assert_fitted(&scene, 0.5);
    let picture = draw(&scene);
    assert!((0..240).all(|y| picture.rgb(240, y) == WHITE));
}

#[test]
fn a_large_legend_lists_every_entry_on_the_page() {
    for position in ["auto", "top-left", "outside"] {
        for (count, name) in [(30, "n#{i}".to_owned()), (3, format!("n#{{i}} {LONG}"))] {
            let legend = json!({ "type": "legend", "position": position, "fill": "none" });
            let scene = plot(json!([series(count, &name), legend]), json!({}));
            assert_fitted(&scene, 0.48);
            assert_eq!(count_of(&scene, "n"), count as usize);
        }
    }
}

#[test]
fn a_legend_that_cannot_list_everything_counts_the_rest() {
    let scene = plot(json!([series(900, "n#{i}")]), json!({}));
    assert_fitted(&scene, 0.48);
    assert!(texts(&scene).contains(&format!("+{} more", 900 - count_of(&scene, "n"))));
}

#[test]
fn entries_with_the_same_name_and_look_are_listed_once() {
    let count = |keys| count_of(&plot(json!([with(&series(4, "Na"), keys)]), json!({})), "Na");
    assert_eq!(count(json!({})), 1);
    assert_eq!(count(json!({ "size": "3 + i" })), 1);
    assert_eq!(count(json!({ "fill": "palette" })), 4);
    assert_eq!(count(json!({ "legend": "Na #{floor(i / 3)}" })), 2);
}

#[test]
fn a_plot_stays_still_while_its_titles_grow() {
    let title = format!("{} #{{10^(12 * time)}}", &LONG[..50]);
    let animated = json!({ "animation": { "frames": 3 }, "panel": [{ "title": title }] });
    let scene = load(&with(&plot(json!([]), json!({ "labels": ["x", title] })), animated));
    let extents = (0..3).map(|index| {
        let picture = Picture(scene.render_frame(index).unwrap());
        assert_on_page(&picture);
        picture.pixels(|color| color == RED)
    });
    assert!(Vec::from_iter(extents).array_windows().all(|[a, b]| a == b));
}

fn square(fill: &str, half: f64) -> Value {
    let corners = [[-half, -half], [half, -half], [half, half], [-half, half]];
    json!({ "type": "polygon", "points": corners, "fill": fill })
}

/// The number of pixels in the middle of the page that are neither red nor blue.
fn ink_in_middle(objects: Value) -> usize {
    let scene = json!({ "canvas": { "size": [300, 300] }, "object": objects });
    let pixels = draw(&scene).pixels(|color| color != RED && color != BLUE);
    pixels.iter().filter(|(x, y)| (100..200).contains(x) && (100..200).contains(y)).count()
}

#[test]
fn axes_and_their_grid_cover_only_the_fills_that_are_listed_before_them() {
    let ranges =
        json!({ "type": "axes", "x": [-1, 1], "y": [-1, 1], "grid": true, "labels": ["x", "y"] });
    for frame in ["origin", "box"] {
        let axes = with(&ranges, json!({ "frame": frame }));
        let (red, blue) = (square("red", 1.0), square("blue", 1.0));
        assert!(ink_in_middle(json!([red, axes])) > 150);
        assert_eq!(ink_in_middle(json!([axes, red])), 0);
        assert_eq!(ink_in_middle(json!([red, axes, blue])), 0);
    }
}

#[test]
fn axes_in_space_cover_an_earlier_fill_in_their_plane() {
    for frame in ["origin", "box"] {
        let axes = json!({ "type": "axes", "frame": frame, "x": [-1, 1], "y": [-1, 1], "z": [0, 1], "grid": true });
        let red = |objects| {
            let scene = json!({ "canvas": { "size": [300, 300] }, "object": objects });
            draw(&scene).pixels(|color| color == RED).len()
        };
        let floor = square("red", 1.0);
        assert!(red(json!([floor, axes])) + 500 < red(json!([axes, floor])), "{frame}");
    }
}

#[test]
fn a_curve_after_the_axes_stays_over_them() {
    let line = json!({ "type": "line", "points": [[-1, 0], [1, 0]], "stroke": "blue", "width": 9 });
    let axes = json!({ "type": "axes", "frame": "origin", "ticks": false });
    let blue = |objects| draw(&json!({ "object": objects })).pixels(|color| color == BLUE);
    assert_eq!(
        blue(json!([square("red", 1.0), axes, line])),
        blue(json!([axes, square("red", 1.0), line]))
    );
}

#[test]
fn a_title_is_hidden_with_its_axis() {
    // From the default viewpoint, the ball is in front of the tip of y and of no other.
    let axes = json!({ "type": "axes", "frame": "origin", "x": [0, 2], "y": [0, 2], "z": [0, 2], "labels": ["X", "Y", "Z"], "ticks": false });
    let titles = |ball: Value, keys: Value| {
        let ball = with(&json!({ "type": "sphere", "center": [0, 2, 0], "radius": 0.7 }), ball);
        texts(&json!({ "object": [ball, with(&axes, keys)] })).concat()
    };
    assert_eq!(titles(json!({}), json!({})), "XZ");
    assert_eq!(titles(json!({ "opacity": 0.5 }), json!({})), "XYZ");
    assert_eq!(titles(json!({}), json!({ "hidden": "dashed" })), "XYZ");
}

#[test]
fn labels_of_a_far_edge_of_the_box_are_hidden_with_it() {
    let wall = json!({ "type": "box", "size": [2, 0.1, 2], "center": [0, -0.9, 0] });
    let axes = json!({ "type": "axes", "x": [-1, 1], "y": [-1, 1], "z": [-1, 1], "labels": ["X", "Y", "Z"], "ticks": false });
    let camera = json!({ "projection": "perspective", "eye": [0.2, -4, 0.2] });
    let titles = |objects| texts(&json!({ "camera": camera, "object": objects })).len();
    assert_eq!([titles(json!([axes])), titles(json!([wall, axes]))], [3, 2]);
}

//! Fitting, trimming, panels, dpi and styles.

mod guides;

use glam::DVec2;
use image::imageops::{self, FilterType};
use kampyle::{Loader, Table};
use serde_json::{Value, json};

use crate::support::{BLUE, Picture, RED, WHITE, assert_near, draw, on_page, with};

fn labelled_arrow() -> Value {
    json!({ "canvas": { "size": [400, 300] }, "object": [
        { "type": "line", "points": [[0, 0, 0], [1, 4, 2]], "width": 10, "arrow": "both" },
        { "type": "text", "at": [1, 4, 2], "text": r"Tip $\int_0^1 f(t)\,dt$", "size": 20, "anchor": "left" },
    ] })
}

#[test]
fn a_fitted_scene_fills_the_page_without_clipping() {
    for projection in ["orthographic", "perspective", "oblique"] {
        let [min, max] =
            draw(&with(&labelled_arrow(), json!({ "camera": { "projection": projection } })))
                .extent();
        let page = DVec2::new(400.0, 300.0);
        assert!(min.min(page - max).min_element() >= 10.0, "{projection}: {min} to {max}");
        assert!(((max - min) / page).max_element() > 0.8, "{projection}: {min} to {max}");
    }
}

#[test]
fn every_length_scales_with_dpi() {
    let downsampled = |dpi: u32| {
        let image = draw(&with(&labelled_arrow(), json!({ "canvas": { "dpi": dpi } }))).0;
        assert_eq!(image.width(), 400 * dpi / 96);
        Picture(imageops::resize(&image, 200, 150, FilterType::Triangle))
    };
    assert!(downsampled(96).distance(&downsampled(288)) <= 16);
}

#[test]
fn trimming_keeps_the_content_and_the_margin() {
    let disc = json!({ "type": "circle", "center": [60, 130], "radius": 28, "width": 4 });
    let (scene, trim) =
        (on_page(json!([disc])), json!({ "canvas": { "trim": true, "margin": 5 } }));
    let trimmed = draw(&with(&scene, trim));
    assert!(trimmed.0.width().abs_diff(70) <= 2 && trimmed.0.height().abs_diff(70) <= 2);
    assert_near(trimmed.area(), draw(&scene).area(), 1.0);
    assert!(trimmed.extent()[0].min_element() >= 5.0);
}

#[test]
fn panels_share_one_scale_and_fill_the_grid_row_by_row() {
    let cuboid = json!({ "type": "box", "size": [4, 2, 1], "fill": "blue", "shading": "none" });
    let panels =
        ["front", "right", "top", "back"].map(|view| json!({ "camera": { "view": view } }));
    let page = draw(&json!({ "canvas": { "size": [400, 400], "margin": 20 }, "object": [cuboid], "panel": panels })).0;
    for ([x, y], size) in [([0, 0], [4.0, 1.0]), ([200, 0], [2.0, 1.0]), ([0, 200], [4.0, 2.0])] {
        let [min, max] = Picture(imageops::crop_imm(&page, x, y, 200, 200).to_image()).extent();
        assert!((max - min).abs_diff_eq(40.0 * DVec2::from(size), 2.0), "{min} to {max}");
        assert!(min.midpoint(max).abs_diff_eq(DVec2::splat(100.0), 1.0));
    }
}

/// The bottom and top of a blue box in each of two panels, the first of which adds `object`.
fn box_heights(views: [&str; 2], object: Value) -> [[f64; 2]; 2] {
    let cuboid = json!({ "type": "box", "size": [8, 5, 2], "fill": "blue", "shading": "none" });
    let [first, second] = views.map(|view| json!({ "camera": { "view": view } }));
    let panels = [with(&first, json!({ "object": [object] })), second];
    let page =
        draw(&json!({ "canvas": { "size": [400, 200] }, "object": [cuboid], "panel": panels })).0;
    [0, 200].map(|x| {
        let panel = Picture(imageops::crop_imm(&page, x, 0, 200, 200).to_image());
        panel.extent_of(|color| color == BLUE).map(|corner| corner.y)
    })
}

#[test]
fn views_with_construction_lines_share_one_scale_and_line_up() {
    let line = json!({ "type": "line", "points": [[0, 0, -1.2], [0, 0, 4]] });
    for (views, object) in [
        (["front", "right"], line.clone()),
        (["front", "right"], json!({ "type": "points", "points": [[5, 0, 3]] })),
        (
            ["front", "front"],
            with(&line, json!({ "points": [[-6, 0, 0], [6, 0, 0]], "dash": "dash-dot" })),
        ),
    ] {
        let [first, second] = box_heights(views, object);
        assert_eq!(first, second);
    }
}

#[test]
fn a_panel_with_content_of_its_own_does_not_shrink_the_others() {
    let alone =
        box_heights(["right", "right"], json!({ "type": "text", "at": [0, 0], "text": "" }));
    for object in [
        json!({ "type": "sphere", "radius": 0.1 }),
        json!({ "type": "line", "points": [[-20, 0, 0], [20, 0, 0]] }),
    ] {
        assert_eq!(box_heights(["front", "right"], object)[1], alone[1]);
    }
}

#[test]
fn a_panel_keeps_its_own_objects_and_title() {
    let panel =
        |fill, title| json!({ "title": title, "object": [{ "type": "circle", "fill": fill }] });
    let picture = draw(
        &json!({ "canvas": { "size": [400, 200] }, "panel": [panel("red", "One"), panel("blue", "Two")] }),
    );
    let [red, blue] = [RED, BLUE].map(|fill| picture.extent_of(|color| color == fill));
    let title = picture.extent_of(|color| color != WHITE && color[0] == color[2]);
    assert!(red[1].x <= 200.0 && blue[0].x >= 200.0 && title[0].y > red[1].y);
}

#[test]
fn a_stretched_plot_fills_the_page() {
    let graph =
        json!({ "type": "function", "y": "3 * x^2 + 2", "x": [0, 3], "stroke": "red", "width": 3 });
    let plot = json!({ "camera": { "aspect": "stretch" }, "object": [graph, { "type": "axes" }] });
    let [min, max] = draw(&plot).extent_of(|color| color == RED);
    assert!(max.x - min.x > 640.0 && max.y - min.y > 450.0);
}

#[test]
fn the_most_specific_style_wins() {
    let disc = json!({ "type": "circle", "center": [100, 100], "radius": 50 });
    let styles =
        json!({ "default": { "fill": "#100" }, "a": { "fill": "#300" }, "b": { "fill": "#400" } });
    for (group, own, expected) in [
        (json!({}), json!({}), 0x11),
        (json!({ "fill": "#200" }), json!({}), 0x22),
        (json!({ "fill": "#200" }), json!({ "style": "a" }), 0x33),
        (json!({}), json!({ "style": ["a", "b"] }), 0x44),
        (json!({}), json!({ "fill": "#500", "style": "b" }), 0x55),
    ] {
        let group = with(&group, json!({ "type": "group", "object": [with(&disc, own)] }));
        let picture = draw(&with(&on_page(json!([group])), json!({ "style": styles })));
        assert_eq!(picture.rgb(100, 100), [expected, 0, 0]);
    }
}

#[test]
fn toml_json_and_code_give_the_same_picture() {
    let toml = "object = [{ type = 'torus', tube_radius = 0.30000000000000004 }]\ncanvas.size = ['4cm', 99]";
    let table = Table::new()
        .set("canvas", Table::new().push("size", "4cm").push("size", 99))
        .push("object", Table::object("torus").set("tube_radius", 0.1 + 0.2));
    let loader = Loader::new();
    let scenes = [loader.parse(toml), loader.parse(&table.to_string()), loader.build(&table)];
    let [first, second, third] = scenes.map(|scene| scene.unwrap().render());
    assert!(first.dimensions() == (151, 99) && first == second && first == third);
}

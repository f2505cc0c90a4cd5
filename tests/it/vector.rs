//! SVG and PDF.

use image::imageops::{self, FilterType};
use kampyle::{Format, RgbaImage, Scene};
use rayon::prelude::*;
use resvg::usvg;
use serde_json::{Value, json};

use crate::support::{
    Picture, downsample, gallery, load, rasterize_export, render_premultiplied, with,
};

fn export(scene: &Scene, format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    scene.export(format).to_writer(&mut bytes).unwrap();
    bytes
}

fn contains(bytes: &[u8], text: &str) -> bool {
    bytes.windows(text.len()).any(|part| part == text.as_bytes())
}

fn line_drawing() -> Value {
    json!({ "canvas": { "look": "line-art", "size": ["4in", "3in"] }, "object": [
        { "type": "box", "size": [3, 2, 1] },
        { "type": "cylinder", "radius": 0.6, "height": 3 },
        { "type": "dimension", "points": [[-1.5, -1, -0.5], [1.5, -1, -0.5]] },
        { "type": "text", "at": [0, 0, 2], "text": r"Volume $V = \pi r^2 h$" },
    ] })
}

/// Shrinks the image to a quarter of this size, which evens out differences in anti-aliasing.
fn blurred(image: &RgbaImage, (width, height): (u32, u32)) -> Picture {
    Picture(imageops::resize(image, width.div_ceil(4), height.div_ceil(4), FilterType::Triangle))
}

/// The largest and the mean difference, of 255, between the blurred PNG and SVG or PDF.
fn differences(scene: &Scene, png: &RgbaImage, format: Format) -> (u8, f64) {
    // At twice the size, since resvg's own coverage has few levels.
    let vector = downsample(&rasterize_export(scene, format, 2 * png.width(), 2 * png.height()), 2);
    let [png, vector] = [png, &vector].map(|image| blurred(image, png.dimensions()));
    let pairs = png.0.iter().zip(vector.0.iter());
    let total: f64 = pairs.map(|(a, b)| f64::from(a.abs_diff(*b))).sum();
    (png.distance(&vector), total / png.0.len() as f64)
}

/// A coarse check of large scenes. `features::formats` compares small ones pixel by pixel.
#[test]
fn every_svg_and_pdf_of_the_gallery_looks_like_its_png() {
    const MAX_DIFFERENCE: u8 = 24;
    const MAX_MEAN_DIFFERENCE: f64 = 0.5;
    let mut results: Vec<_> = gallery()
        .into_par_iter()
        .flat_map_iter(|found| {
            let scene = Scene::open(found.path).unwrap();
            let png = render_premultiplied(&scene);
            [Format::Svg, Format::Pdf]
                .map(|format| (found.relative.clone(), format, differences(&scene, &png, format)))
        })
        .collect();
    results.retain(|&(.., (largest, mean))| largest > MAX_DIFFERENCE || mean > MAX_MEAN_DIFFERENCE);
    assert_eq!(results, []);
}

#[test]
fn a_labelled_line_drawing_is_small_and_holds_no_bitmap() {
    for (format, bitmap) in [(Format::Svg, "<image"), (Format::Pdf, "/Subtype/Image")] {
        let bytes = export(&load(&line_drawing()), format);
        assert!(bytes.len() < 30_000 && !contains(&bytes, bitmap), "{format:?}: {}", bytes.len());
        let shaded = with(&line_drawing(), json!({ "canvas": { "look": "shaded" } }));
        assert!(contains(&export(&load(&shaded), format), bitmap));
    }
}

#[test]
fn the_page_has_its_physical_size_at_any_dpi() {
    let scene = load(&with(&line_drawing(), json!({ "canvas": { "dpi": 200 } })));
    assert!(contains(&export(&scene, Format::Pdf), "/MediaBox[0 0 288 216]"));
    let tree = usvg::Tree::from_data(
        &export(&scene, Format::Svg),
        &Default::default(),
        &Default::default(),
    )
    .unwrap();
    assert_eq!([tree.size().width(), tree.size().height()].map(f32::round), [384.0, 288.0]);
    let png =
        png::Decoder::new(std::io::Cursor::new(export(&scene, Format::Png))).read_info().unwrap();
    assert_eq!((png.info().size(), png.info().pixel_dims.unwrap().xppu), ((800, 600), 7874));
}

#[test]
fn text_stays_text() {
    let text = r#"</title>"'><b>R & D</b> ]]> -->"#;
    let label = json!({ "type": "text", "id": text, "at": [0, 0], "text": text });
    let svg = export(
        &load(&json!({ "title": text, "description": text, "object": [label] })),
        Format::Svg,
    );
    let document = roxmltree::Document::parse(str::from_utf8(&svg).unwrap()).unwrap();
    let content =
        |tag| document.descendants().find(|node| node.has_tag_name(tag)).map(|node| node.text());
    assert_eq!(["title", "desc", "b"].map(content), [Some(Some(text)), Some(Some(text)), None]);
}

#[test]
fn many_translucent_markers_share_a_few_paths() {
    let points = Vec::from_iter((0..5000).map(|k| [k * 37 % 101, k * 53 % 97]));
    let markers = json!({ "type": "points", "points": points, "size": 4, "opacity": 0.5 });
    let scene = load(&json!({ "object": [markers] }));
    let svg = String::from_utf8(export(&scene, Format::Svg)).unwrap();
    assert!(svg.matches("<path").count() < 50 && svg.len() < 5000 * 25, "{}", svg.len());
    let (largest, _) = differences(&scene, &render_premultiplied(&scene), Format::Svg);
    assert!(largest <= 24, "{largest}");
}

#[test]
fn one_pixel_lines_survive_at_any_scale() {
    let scene = load(&json!({
        "canvas": { "size": [40, 40], "mode": "pixel" },
        "camera": { "window": { "x": [0, 40], "y": [0, 40] } },
        "object": [{ "type": "line", "points": [[10.5, -5], [10.5, 45]], "stroke": "black" }],
    }));
    // The paper is one rectangle under the line, rather than a shape with a slit over it.
    let svg = String::from_utf8(export(&scene, Format::Svg)).unwrap();
    assert_eq!(svg.matches("<path").count(), 2, "{svg}");
    for side in [20, 30, 40, 50, 160] {
        let image = rasterize_export(&scene, Format::Svg, side, side);
        let ink: f64 = (0..side).map(|x| 1.0 - f64::from(image[(x, 5)][0]) / 255.0).sum();
        assert!((ink - f64::from(side) / 40.0).abs() < 0.2, "{side}: {ink}");
    }
}

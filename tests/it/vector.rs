//! SVG and PDF.

use image::imageops::{self, FilterType};
use kampyle::{Format, RgbaImage, Scene};
use rayon::prelude::*;
use resvg::{tiny_skia, usvg};
use serde_json::{Value, json};

use crate::support::{Picture, gallery, load, with};

fn file(scene: &Scene, format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    scene.export(format).to_writer(&mut bytes).unwrap();
    bytes
}

fn holds(bytes: &[u8], text: &str) -> bool {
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

/// The picture over white, each pixel a blend of about four by four.
fn softened(mut image: RgbaImage, [width, height]: [u32; 2]) -> Picture {
    for pixel in image.pixels_mut() {
        let alpha = u32::from(pixel[3]);
        pixel.0 = pixel.0.map(|channel| (255 - (255 - u32::from(channel)) * alpha / 255) as u8);
        pixel[3] = 255;
    }
    Picture(imageops::resize(&image, width.div_ceil(4), height.div_ceil(4), FilterType::Triangle))
}

/// The largest and the mean difference between the softened PNG and SVG, of 255.
fn differences(scene: &Scene) -> (u8, f64) {
    let tree =
        usvg::Tree::from_data(&file(scene, Format::Svg), &Default::default(), &Default::default())
            .unwrap();
    let (png, page) = (scene.render(), tree.size());
    let (width, height) = png.dimensions();
    // At twice the size, since resvg's own coverage has few levels.
    let mut pixmap = tiny_skia::Pixmap::new(2 * width, 2 * height).unwrap();
    pixmap.fill(tiny_skia::Color::WHITE);
    let [x, y] = [pixmap.width() as f32 / page.width(), pixmap.height() as f32 / page.height()];
    resvg::render(&tree, tiny_skia::Transform::from_scale(x, y), &mut pixmap.as_mut());
    let svg = RgbaImage::from_raw(2 * width, 2 * height, pixmap.take()).unwrap();
    let [png, svg] = [png, svg].map(|image| softened(image, [width, height]));
    let total: f64 = png.0.iter().zip(svg.0.iter()).map(|(a, b)| f64::from(a.abs_diff(*b))).sum();
    (png.distance(&svg), total / png.0.len() as f64)
}

#[test]
fn every_svg_of_the_gallery_looks_like_its_png() {
    const LARGEST: u8 = 24;
    const MEAN: f64 = 0.5;
    let mut all: Vec<_> = gallery()
        .into_par_iter()
        .map(|it| (differences(&Scene::open(it.path).unwrap()), it.relative))
        .collect();
    all.retain(|&((largest, mean), _)| largest > LARGEST || mean > MEAN);
    assert_eq!(all, []);
}

#[test]
fn a_labelled_line_drawing_is_small_and_holds_no_bitmap() {
    for (format, bitmap) in [(Format::Svg, "<image"), (Format::Pdf, "/Subtype/Image")] {
        let bytes = file(&load(&line_drawing()), format);
        assert!(bytes.len() < 30_000 && !holds(&bytes, bitmap), "{format:?}: {}", bytes.len());
        let shaded = with(&line_drawing(), json!({ "canvas": { "look": "shaded" } }));
        assert!(holds(&file(&load(&shaded), format), bitmap));
    }
}

#[test]
fn the_page_has_its_physical_size_at_any_dpi() {
    let scene = load(&with(&line_drawing(), json!({ "canvas": { "dpi": 200 } })));
    assert!(holds(&file(&scene, Format::Pdf), "/MediaBox[0 0 288 216]"));
    let tree =
        usvg::Tree::from_data(&file(&scene, Format::Svg), &Default::default(), &Default::default())
            .unwrap();
    assert_eq!([tree.size().width(), tree.size().height()].map(f32::round), [384.0, 288.0]);
    let png =
        png::Decoder::new(std::io::Cursor::new(file(&scene, Format::Png))).read_info().unwrap();
    assert_eq!((png.info().size(), png.info().pixel_dims.unwrap().xppu), ((800, 600), 7874));
}

#[test]
fn text_stays_text() {
    let text = r#"</title>"'><b>R & D</b> ]]> -->"#;
    let label = json!({ "type": "text", "id": text, "at": [0, 0], "text": text });
    let svg =
        file(&load(&json!({ "title": text, "description": text, "object": [label] })), Format::Svg);
    let document = roxmltree::Document::parse(str::from_utf8(&svg).unwrap()).unwrap();
    let content =
        |tag| document.descendants().find(|node| node.has_tag_name(tag)).map(|node| node.text());
    assert_eq!(["title", "desc", "b"].map(content), [Some(Some(text)), Some(Some(text)), None]);
}

//! Rasterizes the SVG and the PDF of each scene, and compares them with its PNG pixel by pixel.

use kampyle::{Format, RgbaImage, Scene};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::feature_scenes;
use crate::support::{downsample, load, rasterize_export, render_premultiplied, with};

const VECTOR_FORMATS: [Format; 2] = [Format::Svg, Format::Pdf];

/// Samples along each side of a pixel. An embedded image has this resolution too, and at a lower
/// one the readers' own anti-aliasing would be the largest error.
const SUPERSAMPLING: u32 = 4;

/// The largest [`mismatch`] of a whole picture: a quarter of one black pixel on white.
const MAX_MISMATCH: u32 = 64;

/// A scene whose formats are known to differ by more than [`MAX_MISMATCH`].
struct KnownMismatch {
    scene: &'static str,
    formats: &'static [Format],
    max_mismatch: u32,
}

const KNOWN_MISMATCHES: [KnownMismatch; 6] = [
    // In each, a line on a curved surface passes behind its silhouette. Vector output flattens both
    // more finely, and at a grazing angle that moves the end of the line by a pixel or two.
    KnownMismatch { scene: "depth/line-on-surface", formats: &VECTOR_FORMATS, max_mismatch: 450 },
    KnownMismatch { scene: "patch/weights", formats: &VECTOR_FORMATS, max_mismatch: 120 },
    KnownMismatch { scene: "sphere/isolines", formats: &VECTOR_FORMATS, max_mismatch: 450 },
    KnownMismatch { scene: "surface/isolines", formats: &VECTOR_FORMATS, max_mismatch: 120 },
    KnownMismatch { scene: "torus/isolines", formats: &VECTOR_FORMATS, max_mismatch: 140 },
    // The cylinder's hidden silhouettes are traced from their other ends on the finer mesh, so their
    // dashes fall differently.
    KnownMismatch {
        scene: "style/edges-where-solids-meet",
        formats: &VECTOR_FORMATS,
        max_mismatch: 2400,
    },
];

/// The largest range of a channel among a pixel and its eight neighbours.
fn local_contrast(image: &RgbaImage, x: u32, y: u32) -> u8 {
    let (mut min, mut max) = ([u8::MAX; 4], [u8::MIN; 4]);
    for y in y.saturating_sub(1)..image.height().min(y + 2) {
        for x in x.saturating_sub(1)..image.width().min(x + 2) {
            for (channel, &level) in image[(x, y)].0.iter().enumerate() {
                min[channel] = min[channel].min(level);
                max[channel] = max[channel].max(level);
            }
        }
    }
    (0..4).map(|channel| max[channel] - min[channel]).fold(0, u8::max)
}

/// The sum over all pixels of the difference, in levels of 255, that anti-aliasing cannot explain.
///
/// A pixel may differ by two levels for rounding, plus a third of the contrast around it. Of that,
/// up to a quarter is conflation: where two edges coincide, compositing by coverage gives 3/4 for
/// two halves of a pixel, and supersampling 1/2. The allowance scales with the contrast so that a
/// faint line is checked as strictly as a black one.
fn mismatch(png: &RgbaImage, vector: &RgbaImage) -> u32 {
    let pairs = png.enumerate_pixels().zip(vector.pixels());
    let excess = pairs.filter(|((_, _, a), b)| a != b).map(|((x, y, a), b)| {
        let difference = (0..4).map(|channel| a[channel].abs_diff(b[channel])).fold(0, u8::max);
        u32::from(difference.saturating_sub(2 + local_contrast(png, x, y) / 3))
    });
    excess.sum()
}

/// The [`mismatch`] between a PNG and the scene's SVG or PDF.
fn export_mismatch(png: &RgbaImage, scene: &Scene, format: Format) -> u32 {
    let [width, height] = [png.width(), png.height()].map(|side| side * SUPERSAMPLING);
    mismatch(png, &downsample(&rasterize_export(scene, format, width, height), SUPERSAMPLING))
}

/// What is wrong, if anything. A known mismatch must stay listed only while it exists.
fn check(scene: &str, format: Format, mismatch: u32) -> Option<String> {
    let known = KNOWN_MISMATCHES
        .iter()
        .find(|known| known.scene == scene && known.formats.contains(&format));
    let expected = known.map_or(0..=MAX_MISMATCH, |known| MAX_MISMATCH + 1..=known.max_mismatch);
    (!expected.contains(&mismatch))
        .then(|| format!("{scene} as {format:?}: the mismatch is {mismatch}, not in {expected:?}"))
}

#[test]
fn every_svg_and_pdf_matches_its_png() {
    let failures: Vec<String> = feature_scenes()
        .into_par_iter()
        .flat_map_iter(|feature| {
            let scene = Scene::open(&feature.path).unwrap();
            let png = render_premultiplied(&scene);
            VECTOR_FORMATS
                .map(|format| check(&feature.name, format, export_mismatch(&png, &scene, format)))
        })
        .flatten()
        .collect();
    assert!(failures.is_empty(), "{failures:#?}");
}

/// A picture whose units are pixels, with each of its objects changed by the keys of that id.
fn sample(changes: &Value) -> Scene {
    let objects = [
        json!({ "id": "stroke", "type": "line", "points": [[5, 5], [35, 25]] }),
        json!({ "id": "hairline", "type": "line", "points": [[5, 15], [25, 30]], "width": 0.3 }),
        json!({ "id": "grid", "type": "line", "points": [[5, 33], [35, 33]], "stroke": "#eee" }),
        json!({ "id": "label", "type": "text", "at": [5, 48], "anchor": "left", "text": "0.5." }),
        json!({ "id": "fill", "type": "circle", "center": [60, 15], "radius": 10, "fill": "#08a" }),
        json!({ "id": "image", "type": "sphere", "center": [60, 45], "radius": 10 }),
    ];
    let objects = objects.map(|object| match changes.get(object["id"].as_str().unwrap()) {
        Some(keys) => with(&object, keys.clone()),
        None => object,
    });
    let camera = json!({ "window": { "x": [0, 80], "y": [0, 60] } });
    load(&json!({ "canvas": { "size": [80, 60] }, "camera": camera, "object": objects }))
}

#[test]
fn slight_damage_exceeds_the_tolerance() {
    let half_pixel = json!({ "transform": [{ "translate": [0, 0.5] }] });
    let damages = [
        json!({ "stroke": half_pixel }),
        json!({ "stroke": { "points": [[5, 5], [33.5, 24]] } }),
        json!({ "stroke": { "width": 2.5 } }),
        json!({ "hairline": half_pixel }),
        json!({ "hairline": { "stroke": "none" } }),
        json!({ "grid": { "stroke": "none" } }),
        json!({ "label": half_pixel }),
        json!({ "label": { "text": "0.5" } }),
        json!({ "label": { "text": "0.6." } }),
        json!({ "fill": half_pixel }),
        json!({ "fill": { "fill": "#0088ae" } }),
        json!({ "fill": { "fill": "none", "stroke": "none" } }),
        json!({ "image": half_pixel }),
    ];
    let intact = sample(&json!({}));
    let png = render_premultiplied(&intact);
    for format in VECTOR_FORMATS {
        assert!(export_mismatch(&png, &intact, format) <= MAX_MISMATCH, "{format:?}");
        let mut mismatches = Vec::from_iter(
            damages.iter().map(|it| (it, export_mismatch(&png, &sample(it), format))),
        );
        mismatches.retain(|&(_, mismatch)| mismatch <= MAX_MISMATCH);
        assert_eq!(mismatches, [], "{format:?}");
    }
}

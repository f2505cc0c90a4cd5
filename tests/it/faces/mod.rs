//! How faces are painted: `hatch`, `crease`, `back_fill`, `occludes`, and the parts of a solid.

mod back_fill;
mod crease;
mod hatch;
mod occludes;
mod parts;

use kampyle::{Format, Scene};
use serde_json::Value;

use crate::support::{Picture, load, rasterize_export};

/// The scene as PNG, SVG and PDF.
fn in_all_formats(scene: &Value) -> [Picture; 3] {
    let scene = load(scene);
    let png = scene.render();
    let [svg, pdf] = [Format::Svg, Format::Pdf]
        .map(|format| rasterize_export(&scene, format, png.width(), png.height()));
    [png, svg, pdf].map(Picture)
}

fn svg(scene: &Scene) -> String {
    let mut file = Vec::new();
    scene.export(Format::Svg).to_writer(&mut file).unwrap();
    String::from_utf8(file).unwrap()
}

#[track_caller]
fn assert_color(found: [u8; 3], expected: [u8; 3]) {
    assert!((0..3).all(|k| found[k].abs_diff(expected[k]) <= 2), "{found:?} is not {expected:?}");
}

//! Small display lists for tests, and their SVG as rendered by resvg.

use glam::{DVec2, UVec2};
use image::RgbaImage;
use resvg::{tiny_skia, usvg};

use super::svg;
use crate::base::Rect;
use crate::base::color::Color;
use crate::render::display_list::{DisplayList, Layer, LayerContent};

pub const RED: Color = Color::from_bytes([255, 0, 0]);
pub const BLUE: Color = Color::from_bytes([0, 0, 255]);

pub const PAGE: Rect = Rect::new(DVec2::ZERO, DVec2::splat(96.0));

/// A white page, one inch square, with a single layer.
pub fn page(content: LayerContent) -> DisplayList {
    DisplayList {
        size: UVec2::splat(96),
        inches: DVec2::ONE,
        background: Color::WHITE,
        antialias: true,
        title: None,
        description: None,
        layers: vec![Layer { clip: PAGE, content }],
    }
}

pub fn svg_of(display_list: &DisplayList) -> String {
    let mut bytes = Vec::new();
    svg::write(display_list, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// Renders the SVG with resvg at `zoom` times its size. The result has premultiplied alpha.
pub fn render_with_resvg(display_list: &DisplayList, zoom: u32) -> RgbaImage {
    let tree =
        usvg::Tree::from_str(&svg_of(display_list), &Default::default(), &Default::default())
            .unwrap();
    let UVec2 { x: width, y: height } = display_list.size * zoom;
    let mut pixmap = tiny_skia::Pixmap::new(width, height).unwrap();
    let scale = tiny_skia::Transform::from_scale(zoom as f32, zoom as f32);
    resvg::render(&tree, scale, &mut pixmap.as_mut());
    RgbaImage::from_raw(width, height, pixmap.take()).unwrap()
}

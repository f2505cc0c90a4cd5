//! The page of a drawing: true scale, panels that line up, details, and cameras that are held still.

mod details;
mod fixed_camera;
mod panels;
mod scale;

use glam::DVec2;
use serde_json::{Value, json};

use crate::support::Picture;

/// An unlit box, whose area on the page is easy to measure.
fn block(size: [f64; 3], center: [f64; 3], color: &str) -> Value {
    json!({ "type": "box", "size": size, "center": center, "fill": color, "shading": "none" })
}

/// The bounding box of the pixels of one colour, between two corners of the page.
#[track_caller]
fn extent_in(picture: &Picture, color: [u8; 3], from: [i64; 2], to: [i64; 2]) -> [DVec2; 2] {
    let pixels = picture.pixels(|it| it == color).into_iter();
    let inside =
        pixels.filter(|(x, y)| (from[0]..to[0]).contains(x) && (from[1]..to[1]).contains(y));
    let corners: Vec<_> = inside.map(|(x, y)| DVec2::new(x as f64, y as f64)).collect();
    let min = corners.iter().copied().reduce(DVec2::min).expect("something is drawn");
    [min, corners.into_iter().fold(min, DVec2::max) + 1.0]
}

//! Encodes an image as PNG, in several tiles if it is too large for one attribute.
//!
//! Tiles that only abut show a seam, because a reader antialiases each one's edge. Tiles that
//! simply overlap show a band where the image is translucent. So neighbours overlap and cross-fade:
//! the upper one fades in, and the lower one has the alpha that makes up the difference.

use std::io;
use std::ops::Range;

use glam::{DVec2, UVec2};
use image::imageops;

use crate::base::Rect;
use crate::export::image::{Compression, PngFormat, write_png};
use crate::export::vector::item::VectorImage;

/// How many image pixels a tile extends past each cut. The cross-fade takes the middle half of the
/// overlap, so that neither tile's edge shows when the image is reduced.
const OVERLAP: u32 = 32;

/// The longest side of an image in Cairo.
const MAX_SIDE: u32 = 32_767;

const CSS_PIXELS_PER_INCH: f64 = 96.0;

/// A PNG file, and the rectangle on the page that it fills.
pub struct PngTile {
    pub png: Vec<u8>,
    pub bounds: Rect,
}

/// Returns tiles of at most `max_bytes` each, in painting order.
pub fn encode(image: &VectorImage, max_bytes: usize) -> io::Result<Vec<PngTile>> {
    let (width, height) = image.pixels.dimensions();
    let dpi = CSS_PIXELS_PER_INCH * f64::from(width) / image.bounds.size().x;
    let format = PngFormat { width, height, dpi, is_opaque: false, compression: Compression::Fast };
    let mut png = Vec::new();
    write_png(&mut png, format, &image.pixels)?;
    let (axis, length) = if width > height { (0, width) } else { (1, height) };
    let max_count = length / (4 * OVERLAP);
    if png.len() <= max_bytes && length <= MAX_SIDE || max_count < 2 {
        return Ok(vec![PngTile { png, bounds: image.bounds }]);
    }
    // Detail is uneven, so aim at half the limit. A tile that still exceeds it is split again.
    let count = ((2 * png.len()).div_ceil(max_bytes) as u32).clamp(2, max_count);
    drop(png);
    let mut tiles = Vec::new();
    for index in 0..count {
        let cuts = index * length / count..(index + 1) * length / count;
        tiles.append(&mut encode(&strip(image, axis, cuts), max_bytes)?);
    }
    Ok(tiles)
}

/// The part of `image` between two cuts across `axis`, extended and faded where it has a neighbour.
fn strip(image: &VectorImage, axis: usize, cuts: Range<u32>) -> VectorImage {
    let size = UVec2::from(image.pixels.dimensions());
    let (mut from, mut to) = (UVec2::ZERO, size);
    (from[axis], to[axis]) =
        (cuts.start.saturating_sub(OVERLAP), size[axis].min(cuts.end + OVERLAP));
    let extent = to - from;
    let mut pixels =
        imageops::crop_imm(&image.pixels, from.x, from.y, extent.x, extent.y).to_image();
    for (x, y, pixel) in pixels.enumerate_pixels_mut() {
        let (at, alpha) = (from[axis] + [x, y][axis], pixel[3]);
        if cuts.start > 0 && at < cuts.start + OVERLAP {
            pixel[3] = cross_fade(alpha, at, cuts.start).upper;
        } else if cuts.end < size[axis] && at + OVERLAP >= cuts.end {
            pixel[3] = cross_fade(alpha, at, cuts.end).lower;
        }
    }
    let on_page = |pixel: UVec2| {
        let offset = pixel.as_dvec2() / size.as_dvec2() * image.bounds.size();
        DVec2::new(image.bounds.min.x + offset.x, image.bounds.max.y - offset.y)
    };
    VectorImage { pixels, bounds: [from, to].map(on_page).into_iter().collect(), ..*image }
}

/// The alphas of one pixel in two overlapping tiles.
struct CrossFade {
    lower: u8,
    upper: u8,
}

/// Divides `alpha` between two tiles, so that compositing one over the other restores it.
fn cross_fade(alpha: u8, at: u32, cut: u32) -> CrossFade {
    let fraction = (f64::from(at) + 0.5 - f64::from(cut)) / f64::from(OVERLAP) + 0.5;
    let alpha = f64::from(alpha);
    let upper = (alpha * fraction.clamp(0.0, 1.0)).round();
    let lower = if upper < 255.0 { 255.0 * (alpha - upper) / (255.0 - upper) } else { 255.0 };
    CrossFade { lower: lower.round() as u8, upper: upper as u8 }
}

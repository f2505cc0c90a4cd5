//! Image XObjects: an RGB image with a greyscale soft mask for its alpha.

use std::ops::Range;

use image::RgbaImage;
use pdf_writer::types::Predictor;
use pdf_writer::{Filter, Ref};

use super::file::{PdfFile, deflate};

/// How far colours are extended into transparent areas, in image pixels. At 384 dpi this is two
/// screen pixels.
const BLEED_PIXELS: usize = 8;

/// Writes an image and its soft mask, and returns the image's object.
pub fn write(pixels: &RgbaImage, interpolate: bool, file: &mut PdfFile) -> Ref {
    let (width, height) = (pixels.width() as usize, pixels.height() as i32);
    let bled = bleed_colors(pixels.as_chunks().0, width);
    let planes = rayon::join(
        || compress_channels(&bled, width, 0..3),
        || compress_channels(&bled, width, 3..4),
    );
    let (colors, alphas) = (file.reserve(), file.reserve());
    for (id, data, channels) in [(colors, planes.0, 3), (alphas, planes.1, 1)] {
        let mut image = file.pdf.image_xobject(id, &data);
        image.width(width as i32).height(height).bits_per_component(8).interpolate(interpolate);
        if id == colors {
            image.s_mask(alphas).color_space().device_rgb();
        } else {
            image.color_space().device_gray();
        }
        image.filter(Filter::FlateDecode);
        image.decode_parms().predictor(Predictor::PngUp).colors(channels).columns(width as i32);
    }
    colors
}

/// Alpha bleeding: gives transparent pixels the colour of a nearby painted pixel, by breadth-first
/// search. Viewers resample the image and its mask separately, and would otherwise blend black into
/// every edge.
fn bleed_colors(pixels: &[[u8; 4]], width: usize) -> Vec<[u8; 4]> {
    let mut pixels = pixels.to_vec();
    let mut has_color: Vec<bool> = pixels.iter().map(|pixel| pixel[3] > 0).collect();
    let count = pixels.len();
    let neighbours = move |at: usize| {
        let horizontal =
            [(!at.is_multiple_of(width), at.wrapping_sub(1)), (at % width + 1 < width, at + 1)];
        let vertical = [(at >= width, at.wrapping_sub(width)), (at + width < count, at + width)];
        horizontal.into_iter().chain(vertical).filter_map(|(exists, at)| exists.then_some(at))
    };
    let is_frontier = |&at: &usize| has_color[at] && neighbours(at).any(|next| !has_color[next]);
    let mut frontier: Vec<usize> = (0..count).filter(is_frontier).collect();
    for _ in 0..BLEED_PIXELS {
        for from in std::mem::take(&mut frontier) {
            for to in neighbours(from) {
                if !std::mem::replace(&mut has_color[to], true) {
                    let [r, g, b, _] = pixels[from];
                    pixels[to] = [r, g, b, 0];
                    frontier.push(to);
                }
            }
        }
    }
    pixels
}

/// Extracts a range of channels, applies the PNG Up predictor and compresses the result.
fn compress_channels(pixels: &[[u8; 4]], width: usize, channels: Range<usize>) -> Vec<u8> {
    const PNG_FILTER_UP: u8 = 2;
    let mut bytes = Vec::with_capacity(pixels.len() * channels.len() + pixels.len() / width);
    let mut above = &vec![[0; 4]; width][..];
    for row in pixels.chunks(width) {
        bytes.push(PNG_FILTER_UP);
        for (pixel, above) in row.iter().zip(above) {
            bytes.extend(channels.clone().map(|c| pixel[c].wrapping_sub(above[c])));
        }
        above = row;
    }
    deflate(&bytes)
}

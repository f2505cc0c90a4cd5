//! JPEG and WebP, encoded from a whole image by the `image` crate.

use std::io::{self, Write};

use image::codecs::jpeg::{JpegEncoder, PixelDensity};
use image::codecs::webp::WebPEncoder;
use image::{ExtendedColorType, ImageError, Rgb, RgbImage, RgbaImage};

/// A high quality, because lines and text show ringing artefacts at the usual settings for
/// photographs.
const JPEG_QUALITY: u8 = 92;

/// Writes a JPEG. The format has no alpha channel, so the image is composited over white.
pub fn write_jpeg(out: impl Write, image: &RgbaImage, dpi: f64) -> io::Result<()> {
    let opaque =
        RgbImage::from_fn(image.width(), image.height(), |x, y| Rgb(over_white(image[(x, y)].0)));
    let mut encoder = JpegEncoder::new_with_quality(out, JPEG_QUALITY);
    encoder.set_pixel_density(PixelDensity::dpi((dpi.round() as u16).max(1)));
    encoder.encode_image(&opaque).map_err(to_io_error)
}

/// Writes a lossless WebP.
pub fn write_webp(out: impl Write, image: &RgbaImage) -> io::Result<()> {
    let (width, height) = image.dimensions();
    let encoder = WebPEncoder::new_lossless(out);
    encoder.encode(image, width, height, ExtendedColorType::Rgba8).map_err(to_io_error)
}

/// Composites a straight-alpha pixel over white, rounding to nearest.
pub(super) fn over_white([r, g, b, alpha]: [u8; 4]) -> [u8; 3] {
    [r, g, b].map(|channel| 255 - ((u16::from(255 - channel) * u16::from(alpha) + 127) / 255) as u8)
}

fn to_io_error(error: ImageError) -> io::Error {
    match error {
        ImageError::IoError(cause) => cause,
        other => io::Error::other(other),
    }
}

#[cfg(test)]
mod tests {
    use image::Rgba;

    use super::*;

    #[test]
    fn jpeg_is_composited_over_white() {
        let mut bytes = Vec::new();
        write_jpeg(&mut bytes, &RgbaImage::from_pixel(9, 9, Rgba([0, 0, 255, 51])), 96.0).unwrap();
        let got = image::load_from_memory(&bytes).unwrap().into_rgb8()[(4, 4)].0;
        assert!(got.iter().zip([204, 204, 255]).all(|(a, b)| a.abs_diff(b) <= 2), "{got:?}");
    }

    #[test]
    fn webp_is_lossless() {
        let image = RgbaImage::from_fn(40, 30, |x, y| Rgba([x as u8, y as u8, 3, 1 + x as u8]));
        let mut bytes = Vec::new();
        write_webp(&mut bytes, &image).unwrap();
        assert_eq!(image::load_from_memory(&bytes).unwrap().into_rgba8(), image);
    }
}

//! Lossless WebP, encoded from a whole image by the `image` crate.

use std::io::{self, Write};

use image::codecs::webp::WebPEncoder;
use image::{ExtendedColorType, RgbaImage};

use super::jpeg::to_io_error;

/// The memory to write a WebP file: the image, the encoder's copy of it, and the encoded bytes.
pub const WEBP_BYTES_PER_PIXEL: u64 = 10;

/// Writes a lossless WebP.
pub fn write_webp(out: impl Write, image: &RgbaImage) -> io::Result<()> {
    let (width, height) = image.dimensions();
    let encoder = WebPEncoder::new_lossless(out);
    encoder.encode(image, width, height, ExtendedColorType::Rgba8).map_err(to_io_error)
}

#[cfg(test)]
mod tests {
    use image::Rgba;

    use super::*;

    #[test]
    fn webp_is_lossless() {
        let image = RgbaImage::from_fn(40, 30, |x, y| Rgba([x as u8, y as u8, 3, 1 + x as u8]));
        let mut bytes = Vec::new();
        write_webp(&mut bytes, &image).unwrap();
        assert_eq!(image::load_from_memory(&bytes).unwrap().into_rgba8(), image);
    }
}

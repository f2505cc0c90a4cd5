//! The PNG container: signature, header chunks and image data chunks.

use std::io::{self, Write};
use std::ops::Range;
use std::time::Duration;

use zlib_rs::crc32::crc32;

use super::png_format::PngFormat;
use super::stream::{RowSource, compress};

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
const COLOR_TYPE_RGB: u8 = 2;
const COLOR_TYPE_RGBA: u8 = 6;
const METRES_PER_INCH: f64 = 0.0254;

impl PngFormat {
    /// Returns a [`RowSource`] that copies from `rgba`, which must hold the whole image.
    pub(super) fn row_source(self, rgba: &[u8]) -> io::Result<impl RowSource + Copy + Sync> {
        let stride = 4 * self.width as usize;
        if rgba.len() != stride * self.height as usize {
            return Err(io::Error::other("the pixel buffer does not match the image size"));
        }
        Ok(move |rows: Range<u32>, bytes: &mut [u8]| {
            bytes.copy_from_slice(&rgba[stride * rows.start as usize..stride * rows.end as usize]);
        })
    }

    /// The width and height, as the `IHDR` and `fcTL` chunks store them.
    pub(super) fn size_bytes(&self) -> Vec<u8> {
        [self.width, self.height].map(u32::to_be_bytes).concat()
    }

    /// Writes the signature and the `IHDR`, `sRGB` and `pHYs` chunks.
    pub(super) fn write_header(&self, out: &mut impl Write) -> io::Result<()> {
        if self.width == 0 || self.height == 0 {
            return Err(io::Error::other("a PNG needs at least one pixel"));
        }
        let color_type = if self.is_opaque { COLOR_TYPE_RGB } else { COLOR_TYPE_RGBA };
        let (bit_depth, deflate, adaptive_filtering, no_interlace) = (8, 0, 0, 0);
        let layout = [bit_depth, color_type, deflate, adaptive_filtering, no_interlace];
        let (perceptual_intent, unit_is_metre) = (0, 1);
        let density = ((self.dpi / METRES_PER_INCH).round() as u32).to_be_bytes();
        out.write_all(SIGNATURE)?;
        write_chunk(out, b"IHDR", &[&self.size_bytes(), &layout])?;
        write_chunk(out, b"sRGB", &[&[perceptual_intent]])?;
        write_chunk(out, b"pHYs", &[&density, &density, &[unit_is_metre]])
    }
}

/// Writes a PNG whose rows are produced on demand, so that the whole image need not fit in memory.
///
/// `source` is called once per thread. Returns the time spent on encoding, which excludes the time
/// spent producing pixels.
pub fn stream_png<R: RowSource>(
    mut out: impl Write,
    format: PngFormat,
    source: impl Fn() -> R + Sync,
) -> io::Result<Duration> {
    format.write_header(&mut out)?;
    let encoding_time = compress(format, source, |data| write_chunk(&mut out, b"IDAT", &[data]))?;
    write_chunk(&mut out, b"IEND", &[]).map(|()| encoding_time)
}

/// Writes a PNG from an image in memory.
pub fn write_png(out: impl Write, format: PngFormat, rgba: &[u8]) -> io::Result<()> {
    let rows = format.row_source(rgba)?;
    stream_png(out, format, || rows).map(drop)
}

/// Writes one chunk, with its length and CRC. Its data is the concatenation of `parts`.
pub(super) fn write_chunk(out: &mut impl Write, kind: &[u8; 4], parts: &[&[u8]]) -> io::Result<()> {
    let length: usize = parts.iter().map(|part| part.len()).sum();
    let checksum = parts.iter().fold(crc32(0, kind), |checksum, part| crc32(checksum, part));
    out.write_all(&(length as u32).to_be_bytes())?;
    out.write_all(kind)?;
    parts.iter().try_for_each(|part| out.write_all(part))?;
    out.write_all(&checksum.to_be_bytes())
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use image::{Rgba, RgbaImage};

    use super::super::strip::Compression;
    use super::*;

    /// An image with noise, gradients, flat areas and repeated rows.
    fn test_image(width: u32, height: u32, is_opaque: bool) -> (PngFormat, RgbaImage) {
        let image = RgbaImage::from_fn(width, height, |x, y| {
            let noise = (x * 31 + y * 977).wrapping_pow(3).wrapping_mul(0x9e37_79b1).to_be_bytes();
            let [r, g, b, a] = match (x / 150 + y / 40) % 3 {
                _ if y % 100 > 90 => [255; 4],
                0 => noise,
                1 => [x as u8, y as u8, (x + y) as u8, 200],
                _ => [255; 4],
            };
            Rgba([r, g, b, if is_opaque { 255 } else { a }])
        });
        (PngFormat { width, height, dpi: 300.0, is_opaque, compression: Compression::Fast }, image)
    }

    fn encode(format: PngFormat, image: &RgbaImage) -> Vec<u8> {
        let mut bytes = Vec::new();
        write_png(&mut bytes, format, image).unwrap();
        bytes
    }

    /// Decodes a PNG and verifies its Adler-32 checksum, which decoders skip by default.
    fn decode(bytes: &[u8]) -> RgbaImage {
        let mut decoder = png::Decoder::new(io::Cursor::new(bytes));
        decoder.ignore_checksums(false);
        let mut reader = decoder.read_info().unwrap();
        reader.next_frame(&mut vec![0; reader.output_buffer_size().unwrap()]).unwrap();
        reader.finish().unwrap();
        assert_eq!(reader.info().pixel_dims.unwrap().xppu, 11_811);
        assert!(reader.info().srgb.is_some());
        image::load_from_memory(bytes).unwrap().into_rgba8()
    }

    #[test]
    fn round_trips_through_an_independent_decoder() {
        for (width, height) in [(1, 1), (1, 300), (7, 3), (512, 256), (601, 300)] {
            for is_opaque in [false, true] {
                let (format, image) = test_image(width, height, is_opaque);
                for compression in [Compression::Fast, Compression::Small] {
                    let bytes = encode(PngFormat { compression, ..format }, &image);
                    assert!(decode(&bytes) == image, "{format:?}");
                }
            }
        }
    }

    #[test]
    fn output_is_independent_of_thread_count() {
        let (format, image) = test_image(1024, 600, true);
        for compression in [Compression::Fast, Compression::Small] {
            let [one, two, five] = [1, 2, 5].map(|threads| {
                let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
                pool.install(|| encode(PngFormat { compression, ..format }, &image))
            });
            assert!(one == two && one == five);
        }
    }

    #[test]
    fn a_large_image_is_written_in_batches_until_a_write_fails() {
        let format = PngFormat { width: 32_768, height: 600, ..test_image(1, 1, true).0 };
        let rows_requested = AtomicUsize::new(0);
        let stripes = |rows: Range<u32>, bytes: &mut [u8]| {
            rows_requested.fetch_add(rows.len(), Ordering::Relaxed);
            rows.zip(bytes.chunks_mut(4 << 15)).for_each(|(y, row)| row.fill((y / 50) as u8));
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
        let (mut bytes, mut too_small) = (Vec::new(), [0; 100]);
        assert!(pool.install(|| stream_png(&mut too_small[..], format, || stripes)).is_err());
        assert!(rows_requested.load(Ordering::Relaxed) < 600);
        pool.install(|| stream_png(&mut bytes, format, || stripes)).unwrap();
        let image = decode(&bytes);
        assert!((0..600).all(|y| u32::from(image[(y, y)][0]) == y / 50));
    }

    #[test]
    fn a_buffer_of_the_wrong_length_is_rejected() {
        let (format, _) = test_image(2, 2, true);
        for length in [8, 15, 24] {
            assert!(write_png(io::sink(), format, &vec![0; length]).is_err());
        }
    }
}

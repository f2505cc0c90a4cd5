//! The chunks of a PNG file.

use std::io::{self, Write};
use std::ops::Range;
use std::time::Duration;

use zlib_rs::crc32::crc32;

use super::png_format::PngFormat;
use super::stream::{RowSource, compress};

impl PngFormat {
    /// The rows of a picture that is all at hand.
    pub(super) fn rows_of(self, rgba: &[u8]) -> io::Result<impl RowSource + Copy + Sync> {
        let stride = 4 * self.width as usize;
        if rgba.len() != stride * self.height as usize {
            return Err(io::Error::other("the pixels do not fit the image"));
        }
        Ok(move |rows: Range<u32>, bytes: &mut [u8]| {
            bytes.copy_from_slice(&rgba[stride * rows.start as usize..stride * rows.end as usize]);
        })
    }

    pub(super) fn size_bytes(&self) -> Vec<u8> {
        [self.width, self.height].map(u32::to_be_bytes).concat()
    }

    pub(super) fn write_header(&self, out: &mut impl Write) -> io::Result<()> {
        if self.width == 0 || self.height == 0 {
            return Err(io::Error::other("a PNG needs at least one pixel"));
        }
        let (depth, color_type) = (8, if self.is_opaque { 2 } else { 6 });
        let (perceptual_intent, in_metres) = (0, 1);
        let density = ((self.dpi / 0.0254).round() as u32).to_be_bytes();
        out.write_all(b"\x89PNG\r\n\x1a\n")?;
        write_chunk(out, b"IHDR", &[&self.size_bytes(), &[depth, color_type, 0, 0, 0]])?;
        write_chunk(out, b"sRGB", &[&[perceptual_intent]])?;
        write_chunk(out, b"pHYs", &[&density, &density, &[in_metres]])
    }
}

/// Writes a PNG whose rows are made as they are needed, so that a poster need not fit in memory.
///
/// `source` is called once for each thread. Returns the time that was not spent on getting pixels.
pub fn stream_png<R: RowSource>(
    mut out: impl Write,
    format: PngFormat,
    source: impl Fn() -> R + Sync,
) -> io::Result<Duration> {
    format.write_header(&mut out)?;
    let encoding = compress(format, source, |piece| write_chunk(&mut out, b"IDAT", &[piece]))?;
    write_chunk(&mut out, b"IEND", &[]).map(|()| encoding)
}

/// Writes a PNG whose rows are all at hand.
pub fn write_png(out: impl Write, format: PngFormat, rgba: &[u8]) -> io::Result<()> {
    let rows = format.rows_of(rgba)?;
    stream_png(out, format, || rows).map(drop)
}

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

    /// Noise, gradients, flat areas and repeated rows.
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

    /// Checks the stream's checksum too, which decoders skip by default.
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
    fn another_decoder_finds_the_same_pixels() {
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
    fn bytes_do_not_depend_on_threads() {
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
    fn a_poster_is_written_in_rounds_and_a_failure_stops_them() {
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
    fn too_few_or_too_many_rows_are_refused() {
        let (format, _) = test_image(2, 2, true);
        for length in [8, 15, 24] {
            assert!(write_png(io::sink(), format, &vec![0; length]).is_err());
        }
    }
}

//! The chunks of a PNG file, written as the rows arrive so that a poster need not fit in memory.

use std::io::{self, Write};

use zlib_rs::crc32::crc32;

use super::bands::{Bands, Compression};

/// Everything about a PNG but its pixels.
#[derive(Clone, Copy, Debug)]
pub struct PngFormat {
    pub width: u32,
    pub height: u32,
    pub dpi: f64,
    /// Drops the alpha channel.
    pub is_opaque: bool,
    pub compression: Compression,
}

impl PngFormat {
    pub(super) fn bands(&self) -> Bands {
        Bands::new(self.width, self.height, self.is_opaque, self.compression)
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

/// Writes a PNG from slabs of rows.
pub struct PngWriter<W> {
    out: W,
    bands: Bands,
}

impl<W: Write> PngWriter<W> {
    pub fn new(mut out: W, format: PngFormat) -> io::Result<Self> {
        format.write_header(&mut out)?;
        Ok(Self { out, bands: format.bands() })
    }

    /// Takes any number of whole rows. A million pixels at a time keep eight threads busy.
    pub fn write_rows(&mut self, rgba: &[u8]) -> io::Result<()> {
        let pieces = self.bands.push(rgba)?;
        pieces.iter().try_for_each(|piece| write_chunk(&mut self.out, b"IDAT", &[piece]))
    }

    pub fn finish(mut self) -> io::Result<()> {
        if !self.bands.is_complete() {
            return Err(io::Error::other("the image lacks its last rows"));
        }
        write_chunk(&mut self.out, b"IEND", &[])
    }
}

/// Writes a PNG whose rows are all at hand.
pub fn write_png(out: impl Write, format: PngFormat, rgba: &[u8]) -> io::Result<()> {
    let mut writer = PngWriter::new(out, format)?;
    writer.write_rows(rgba)?;
    writer.finish()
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
    use image::{Rgba, RgbaImage};

    use super::*;

    /// Noise, gradients, flat areas and repeated rows.
    fn picture(width: u32, height: u32, is_opaque: bool) -> (PngFormat, RgbaImage) {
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

    fn encode(format: PngFormat, image: &RgbaImage, slab_rows: usize) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut writer = PngWriter::new(&mut bytes, format).unwrap();
        for slab in image.chunks(slab_rows * format.width as usize * 4) {
            writer.write_rows(slab).unwrap();
            writer.write_rows(&[]).unwrap();
        }
        writer.finish().unwrap();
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
                let (format, image) = picture(width, height, is_opaque);
                for compression in [Compression::Fast, Compression::Small] {
                    let bytes = encode(PngFormat { compression, ..format }, &image, 64);
                    assert!(decode(&bytes) == image, "{format:?}");
                }
            }
        }
    }

    #[test]
    fn bytes_depend_on_neither_slabs_nor_threads() {
        let (format, image) = picture(1024, 400, true);
        let whole = encode(format, &image, 400);
        for (slab_rows, threads) in [(1, 1), (127, 2), (128, 3), (300, 5)] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            assert!(pool.install(|| encode(format, &image, slab_rows)) == whole);
        }
    }

    #[test]
    fn too_few_or_too_many_rows_are_refused() {
        let (format, _) = picture(2, 2, true);
        for length in [8, 15, 24] {
            assert!(write_png(io::sink(), format, &vec![0; length]).is_err());
        }
    }
}

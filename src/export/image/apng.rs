//! Animated PNG. Decoders without APNG support show the first frame as a still image.

use std::io::{self, Write};
use std::time::Duration;

use super::png::write_chunk;
use super::png_format::PngFormat;
use super::stream::{RowSource, compress};

/// Writes an endlessly looping APNG, one frame at a time.
pub struct ApngWriter<W> {
    out: W,
    format: PngFormat,
    /// The duration of a frame in seconds, as a numerator and a denominator.
    delay: [u16; 2],
    frames_remaining: u32,
    /// The sequence number of the next `fcTL` or `fdAT` chunk.
    sequence: u32,
}

impl<W: Write> ApngWriter<W> {
    /// Writes the header. Exactly this many `frames` must follow.
    pub fn new(mut out: W, format: PngFormat, frames: u32, fps: f64) -> io::Result<Self> {
        format.write_header(&mut out)?;
        let infinite_plays = [0; 4];
        write_chunk(&mut out, b"acTL", &[&frames.to_be_bytes(), &infinite_plays])?;
        // Approximate `1 / fps` with the largest terms that fit in 16 bits, for the best precision.
        let numerator = (f64::from(u16::MAX) / fps).floor().clamp(1.0, f64::from(u16::MAX));
        let delay = [numerator as u16, ((numerator * fps).round() as u16).max(1)];
        Ok(Self { out, format, delay, frames_remaining: frames, sequence: 0 })
    }

    pub fn write_frame(&mut self, rgba: &[u8]) -> io::Result<()> {
        let rows = self.format.row_source(rgba)?;
        self.stream_frame(|| rows).map(drop)
    }

    /// Writes a frame whose rows are produced on demand, as [`stream_png`](super::stream_png) does.
    pub fn stream_frame<R: RowSource>(
        &mut self,
        source: impl Fn() -> R + Sync,
    ) -> io::Result<Duration> {
        let format = self.format;
        if self.frames_remaining == 0 {
            return Err(io::Error::other("the animation has more frames than it declared"));
        }
        self.frames_remaining -= 1;

        let is_first = self.sequence == 0;
        let (offset, dispose_none_blend_source) = ([0; 8], [0; 2]);
        let (size, delay) = (self.format.size_bytes(), self.delay.map(u16::to_be_bytes).concat());
        let number = self.next_sequence_number();
        let control: [&[u8]; 5] = [&number, &size, &offset, &delay, &dispose_none_blend_source];
        write_chunk(&mut self.out, b"fcTL", &control)?;
        let write = |data: &[u8]| {
            if is_first {
                return write_chunk(&mut self.out, b"IDAT", &[data]);
            }
            let number = self.next_sequence_number();
            write_chunk(&mut self.out, b"fdAT", &[&number, data])
        };
        compress(format, source, write)
    }

    pub fn finish(mut self) -> io::Result<()> {
        if self.frames_remaining > 0 {
            return Err(io::Error::other("the animation has fewer frames than it declared"));
        }
        write_chunk(&mut self.out, b"IEND", &[])
    }

    fn next_sequence_number(&mut self) -> [u8; 4] {
        self.sequence += 1;
        (self.sequence - 1).to_be_bytes()
    }
}

#[cfg(test)]
mod tests {
    use image::codecs::png::PngDecoder;
    use image::{AnimationDecoder, Rgba, RgbaImage};

    use super::super::strip::Compression;
    use super::*;

    #[test]
    fn frames_and_delays_round_trip_through_an_independent_decoder() {
        let (width, height, compression) = (500, 300, Compression::Fast);
        let format = PngFormat { width, height, dpi: 96.0, is_opaque: false, compression };
        let frames = [255, 40, 0].map(|alpha| {
            RgbaImage::from_fn(width, height, |x, y| Rgba([x as u8, y as u8, 9, alpha]))
        });
        let mut bytes = Vec::new();
        let mut writer = ApngWriter::new(&mut bytes, format, 3, 25.0).unwrap();
        frames.iter().for_each(|frame| writer.write_frame(frame).unwrap());
        assert!(writer.write_frame(&frames[0]).is_err());
        writer.finish().unwrap();

        let decoder = PngDecoder::new(io::Cursor::new(bytes)).unwrap().apng().unwrap();
        let decoded = decoder.into_frames().collect_frames().unwrap();
        assert!(decoded.iter().map(image::Frame::buffer).eq(&frames));
        assert_eq!(std::time::Duration::from(decoded[2].delay()).as_millis(), 40);
    }
}

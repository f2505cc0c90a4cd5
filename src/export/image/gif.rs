//! GIF. Each frame has its own palette, so frames can be prepared apart and in parallel.

use std::io::{self, Write};

use gif::{DisposalMethod, Encoder, EncodingError, Frame, Repeat};
use image::RgbaImage;

use super::jpeg_webp::over_white;
use super::palette::{self, ColorCount};

/// A picture reduced to 256 colours and compressed: the slow part of writing it.
pub struct GifFrame(Frame<'static>);

impl GifFrame {
    /// A pixel under half opaque becomes transparent, and any other is shown as over white.
    pub fn new(image: &RgbaImage) -> Self {
        let color = |pixel: [u8; 4]| (pixel[3] >= 128).then(|| over_white(pixel));
        let runs = image.as_chunks::<4>().0.chunk_by(|a, b| a == b);
        let runs = runs.map(|run| (color(run[0]), run.len()));

        let mut histogram: Vec<ColorCount> =
            runs.clone().filter_map(|(color, length)| Some((color?, length as u32))).collect();
        histogram.sort_unstable();
        histogram.dedup_by(|next, kept| {
            kept.1 += if next.0 == kept.0 { next.1 } else { 0 };
            next.0 == kept.0
        });
        let has_transparency = runs.clone().any(|(color, _)| color.is_none());
        let mut entries =
            palette::quantize(&mut histogram.clone(), 256 - usize::from(has_transparency));
        let indices: Vec<u8> =
            histogram.iter().map(|s| palette::nearest_index(&entries, s.0)).collect();
        let transparent = has_transparency.then_some(entries.len() as u8);
        entries.extend(transparent.map(|_| [255; 3]));

        let mut buffer = Vec::with_capacity(image.len() / 4);
        for (color, length) in runs {
            let index = color.map(|color| indices[histogram.partition_point(|s| s.0 < color)]);
            buffer.extend(std::iter::repeat_n(index.or(transparent).unwrap_or(0), length));
        }
        let mut frame = Frame {
            width: image.width() as u16,
            height: image.height() as u16,
            palette: Some(entries.concat()),
            buffer: buffer.into(),
            transparent,
            // Or else this frame would show through the holes of the next.
            dispose: DisposalMethod::Background,
            ..Frame::default()
        };
        frame.make_lzw_pre_encoded();
        Self(frame)
    }
}

/// Writes an animation that loops for ever, a frame at a time.
pub struct GifWriter<W: Write> {
    encoder: Encoder<W>,
    fps: f64,
    frames_written: u32,
}

impl<W: Write> GifWriter<W> {
    /// Browsers slow a faster GIF right down, so `fps` is held to this.
    pub const MAX_FPS: f64 = 50.0;

    pub fn new(out: W, width: u32, height: u32, fps: f64) -> io::Result<Self> {
        let (Ok(width), Ok(height)) = (u16::try_from(width), u16::try_from(height)) else {
            return Err(io::Error::other("a GIF has at most 65535 pixels a side"));
        };
        let mut encoder = Encoder::new(out, width, height, &[]).map_err(to_io)?;
        encoder.set_repeat(Repeat::Infinite).map_err(to_io)?;
        Ok(Self { encoder, fps: fps.min(Self::MAX_FPS), frames_written: 0 })
    }

    pub fn write_frame(&mut self, GifFrame(mut frame): GifFrame) -> io::Result<()> {
        // Delays are whole hundredths of a second. Rounding the times instead keeps the pace.
        let start = |frame: u32| (f64::from(frame) * 100.0 / self.fps).round();
        frame.delay = (start(self.frames_written + 1) - start(self.frames_written)) as u16;
        self.frames_written += 1;
        self.encoder.write_lzw_pre_encoded_frame(&frame).map_err(to_io)
    }

    pub fn finish(self) -> io::Result<()> {
        self.encoder.into_inner().map(drop).map_err(to_io)
    }
}

fn to_io(error: EncodingError) -> io::Error {
    match error {
        EncodingError::Io(cause) => cause,
        other => io::Error::other(other),
    }
}

#[cfg(test)]
mod tests {
    use image::codecs::gif::GifDecoder;
    use image::{AnimationDecoder, Rgba};

    use super::*;

    fn round_trip(frames: &[RgbaImage]) -> Vec<image::Frame> {
        let mut bytes = Vec::new();
        let mut writer = GifWriter::new(&mut bytes, 64, 64, 30.0).unwrap();
        frames.iter().for_each(|frame| writer.write_frame(GifFrame::new(frame)).unwrap());
        writer.finish().unwrap();
        GifDecoder::new(io::Cursor::new(bytes)).unwrap().into_frames().collect_frames().unwrap()
    }

    #[test]
    fn few_colours_holes_and_pace_are_kept() {
        let frames = [64, 30, 0].map(|solid| {
            RgbaImage::from_fn(64, 64, |x, y| {
                Rgba(if x < solid { [x as u8, y as u8 / 16, 7, 255] } else { [0; 4] })
            })
        });
        let decoded = round_trip(&frames);
        for (got, frame) in decoded.iter().zip(&frames) {
            let mut pairs = got.buffer().pixels().zip(frame.pixels());
            assert!(pairs.all(|(got, pixel)| got == pixel || got[3] == 0 && pixel[3] == 0));
        }
        let delays = decoded.iter().map(|frame| frame.delay().numer_denom_ms().0);
        assert_eq!(delays.collect::<Vec<_>>(), [30, 40, 30]);
    }

    #[test]
    fn many_colours_stay_near() {
        let image = RgbaImage::from_fn(64, 64, |x, y| Rgba([x as u8 * 4, y as u8 * 4, 0, 255]));
        let decoded = round_trip(std::slice::from_ref(&image));
        // The best 256 of this 64 by 64 grid are the centres of its 4 by 4 squares.
        let error = decoded[0].buffer().iter().zip(image.iter()).map(|(a, b)| a.abs_diff(*b)).max();
        assert_eq!(error, Some(6));
    }
}

//! GIF encoding. Each frame has its own palette, so frames can be encoded in parallel.

use std::io::{self, Write};

use gif::{DisposalMethod, Encoder, EncodingError, Frame, Repeat};
use image::RgbaImage;

use super::jpeg::over_white;
use super::palette::{self, ColorCount};

/// The frame rate is clamped to this, because browsers play a faster GIF much more slowly.
pub const MAX_GIF_FPS: f64 = 50.0;

/// The memory to make a [`GifFrame`]: the image, and a palette index for each pixel before and
/// after compression.
pub const GIF_BYTES_PER_PIXEL: u64 = 6;

const MAX_PALETTE_SIZE: usize = 256;

/// A histogram is merged whenever it has doubled, but not before it is this long.
const MIN_MERGED_LENGTH: usize = 1 << 16;

/// GIF has one bit of alpha. Pixels with less alpha than this become transparent.
const ALPHA_THRESHOLD: u8 = 128;

/// An image quantized to 256 colours and LZW-compressed, which is the slow part of writing a GIF.
pub struct GifFrame(Frame<'static>);

impl GifFrame {
    /// Encodes `image`. Pixels less than half opaque become transparent, and all others are
    /// composited over white.
    pub fn new(image: &RgbaImage) -> Self {
        let color = |pixel: [u8; 4]| (pixel[3] >= ALPHA_THRESHOLD).then(|| over_white(pixel));
        let runs = image.as_chunks::<4>().0.chunk_by(|a, b| a == b);
        let runs = runs.map(|run| (color(run[0]), run.len()));

        let histogram =
            histogram(runs.clone().filter_map(|(color, length)| Some((color?, length as u32))));
        let has_transparency = runs.clone().any(|(color, _)| color.is_none());
        let max_colors = MAX_PALETTE_SIZE - usize::from(has_transparency);
        let mut entries = palette::quantize(&mut histogram.clone(), max_colors);
        let indices: Vec<u8> =
            histogram.iter().map(|entry| palette::nearest_index(&entries, entry.0)).collect();
        let transparent = has_transparency.then_some(entries.len() as u8);
        entries.extend(transparent.map(|_| [255; 3]));

        let mut buffer = Vec::with_capacity(image.len() / 4);
        for (color, length) in runs {
            let index =
                color.map(|color| indices[histogram.partition_point(|entry| entry.0 < color)]);
            buffer.extend(std::iter::repeat_n(index.or(transparent).unwrap_or(0), length));
        }
        let mut frame = Frame {
            width: image.width() as u16,
            height: image.height() as u16,
            palette: Some(entries.concat()),
            buffer: buffer.into(),
            transparent,
            // Clear the frame afterwards, or it would show through the next frame's transparent
            // pixels.
            dispose: DisposalMethod::Background,
            ..Frame::default()
        };
        frame.make_lzw_pre_encoded();
        Self(frame)
    }
}

/// Counts the pixels of each colour, in order of colour. Its memory depends on the number of
/// colours, and not on the number of `runs`.
fn histogram(runs: impl Iterator<Item = ColorCount>) -> Vec<ColorCount> {
    let merge = |histogram: &mut Vec<ColorCount>| {
        histogram.sort_unstable();
        histogram.dedup_by(|next, kept| {
            kept.1 += if next.0 == kept.0 { next.1 } else { 0 };
            next.0 == kept.0
        });
    };
    let (mut histogram, mut max_length) = (Vec::new(), MIN_MERGED_LENGTH);
    for run in runs {
        histogram.push(run);
        if histogram.len() == max_length {
            merge(&mut histogram);
            max_length = max_length.max(2 * histogram.len());
        }
    }
    merge(&mut histogram);
    histogram
}

/// Writes an endlessly looping GIF, one frame at a time.
pub struct GifWriter<W: Write> {
    encoder: Encoder<W>,
    fps: f64,
    frames_written: u32,
}

impl<W: Write> GifWriter<W> {
    pub fn new(out: W, width: u32, height: u32, fps: f64) -> io::Result<Self> {
        let (Ok(width), Ok(height)) = (u16::try_from(width), u16::try_from(height)) else {
            return Err(io::Error::other("a GIF can be at most 65535 pixels wide and high"));
        };
        let mut encoder = Encoder::new(out, width, height, &[]).map_err(to_io_error)?;
        encoder.set_repeat(Repeat::Infinite).map_err(to_io_error)?;
        Ok(Self { encoder, fps: fps.min(MAX_GIF_FPS), frames_written: 0 })
    }

    pub fn write_frame(&mut self, GifFrame(mut frame): GifFrame) -> io::Result<()> {
        // Delays are whole centiseconds. Rounding each frame's start time, rather than its delay,
        // keeps the average frame rate exact.
        let start = |frame: u32| (f64::from(frame) * 100.0 / self.fps).round();
        frame.delay = (start(self.frames_written + 1) - start(self.frames_written)) as u16;
        self.frames_written += 1;
        self.encoder.write_lzw_pre_encoded_frame(&frame).map_err(to_io_error)
    }

    pub fn finish(self) -> io::Result<()> {
        self.encoder.into_inner().map(drop).map_err(to_io_error)
    }
}

fn to_io_error(error: EncodingError) -> io::Error {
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
    fn few_colours_transparency_and_frame_rate_are_preserved() {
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
    fn a_long_histogram_is_merged_as_it_grows() {
        let runs = (0..3 * MIN_MERGED_LENGTH).map(|index| ([(index % 3) as u8; 3], 2));
        let (counts, each) = (histogram(runs), 2 * MIN_MERGED_LENGTH as u32);
        assert_eq!(counts, [0, 1, 2].map(|grey| ([grey; 3], each)));
        assert!(counts.capacity() <= MIN_MERGED_LENGTH);
    }

    #[test]
    fn many_colours_are_quantized_with_minimal_error() {
        let image = RgbaImage::from_fn(64, 64, |x, y| Rgba([x as u8 * 4, y as u8 * 4, 0, 255]));
        let decoded = round_trip(std::slice::from_ref(&image));
        // The optimal 256 colours for this 64×64 grid are the centres of its 4×4 blocks.
        let error = decoded[0].buffer().iter().zip(image.iter()).map(|(a, b)| a.abs_diff(*b)).max();
        assert_eq!(error, Some(6));
    }
}

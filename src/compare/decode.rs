//! Decoding of PNG, JPEG, WebP and GIF files. The content, not the name, decides the format.
//!
//! A file that cannot be decoded completely is an error, because the readable part could match
//! while the rest differs. For the same reason, all frames of an animation are decoded and stacked
//! into one tall image.

use std::fs;
use std::io::Cursor;
use std::path::Path;

use image::codecs::gif::GifDecoder;
use image::codecs::jpeg::JpegDecoder;
use image::codecs::png::PngDecoder;
use image::codecs::webp::WebPDecoder;
use image::{
    AnimationDecoder, Frame, Frames, ImageDecoder, ImageError, ImageFormat, ImageResult, Limits,
};

use super::pixels::{ChannelData, Image};
use crate::base::error::{Diagnostic, Result};
use crate::base::limits;

impl Image {
    /// Reads a PNG, JPEG, WebP or GIF file, with the frames of an animation one below another.
    ///
    /// Samples are taken as stored: gamma, colour profiles and EXIF rotation are not applied.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_frames(path.as_ref(), usize::MAX)
    }

    /// Like [`Self::open`], but reads only the first `frames` frames of an animation.
    pub(crate) fn open_frames(path: &Path, frames: usize) -> Result<Self> {
        let image = read(path).and_then(|bytes| decode(&bytes, frames));
        Ok(image.map_err(|diagnostic| diagnostic.in_file(path))?)
    }
}

fn read(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let unreadable = |cause| Diagnostic::error(format!("cannot read the image: {cause}"));
    let metadata = fs::metadata(path).map_err(unreadable)?;
    if !metadata.is_file() {
        return Err(Diagnostic::error("the image is not a regular file")
            .with_help("compare two files, or two folders"));
    }
    limits::FILE_BYTES.check(metadata.len())?;
    fs::read(path).map_err(unreadable)
}

fn decode(bytes: &[u8], frames: usize) -> Result<Image, Diagnostic> {
    let source = Cursor::new(bytes);
    let stack = |all: Frames| stack_frames(all.take(frames));
    match image::guess_format(bytes) {
        Ok(ImageFormat::Png) => {
            let decoder = check_header(PngDecoder::with_limits(source, decoder_limits()))?;
            if decoder.is_apng().map_err(decode_error)? {
                stack(decoder.apng().map_err(decode_error)?.into_frames())
            } else {
                decode_single_frame(decoder)
            }
        }
        Ok(ImageFormat::WebP) => {
            let decoder = check_header(WebPDecoder::new(source))?;
            if decoder.has_animation() {
                stack(decoder.into_frames())
            } else {
                decode_single_frame(decoder)
            }
        }
        Ok(ImageFormat::Gif) => stack(check_header(GifDecoder::new(source))?.into_frames()),
        Ok(ImageFormat::Jpeg) => {
            let decoder = check_header(JpegDecoder::new(source))?;
            if is_truncated_jpeg(bytes, decoder.dimensions()) {
                return Err(corrupt_image("the file ends too soon"));
            }
            decode_single_frame(decoder)
        }
        _ => Err(Diagnostic::error("this is not a PNG, JPEG, WebP or GIF image")
            .with_help("convert it to PNG, or fetch it if it is a Git LFS pointer")),
    }
}

fn decode_error(cause: ImageError) -> Diagnostic {
    let ImageError::Limits(_) = cause else { return corrupt_image(cause) };
    let limits::Limit { max, help, .. } = limits::IMAGE_BYTES;
    Diagnostic::error(format!("decoding the image would go past the limit of {max} bytes"))
        .with_help(help)
}

fn corrupt_image(cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(format!("cannot decode the image: {cause}"))
        .with_help("it may be damaged or cut short: make or copy it again")
}

/// Checks the dimensions in the header against the limits, before any pixels are allocated.
fn check_header<D: ImageDecoder>(decoder: ImageResult<D>) -> Result<D, Diagnostic> {
    let mut decoder = decoder.map_err(decode_error)?;
    let (width, height) = decoder.dimensions();
    if width == 0 || height == 0 {
        return Err(corrupt_image("it has no pixels"));
    }
    limits::IMAGE_SIDE.check(width.max(height).into())?;
    let pixel_bytes = if is_16_bit(&decoder) { 8 } else { 4 };
    limits::IMAGE_BYTES.check(u64::from(width) * u64::from(height) * pixel_bytes)?;
    decoder.set_limits(decoder_limits()).map_err(decode_error)?;
    Ok(decoder)
}

/// The decoder's own allocation limit. Each frame of an animation declares its own size, which
/// `check_header` cannot see.
fn decoder_limits() -> Limits {
    let mut allowed = Limits::default();
    allowed.max_alloc = Some(limits::IMAGE_BYTES.max);
    allowed
}

fn is_16_bit(decoder: &impl ImageDecoder) -> bool {
    decoder.color_type().bytes_per_pixel() > decoder.color_type().channel_count()
}

fn decode_single_frame(decoder: impl ImageDecoder) -> Result<Image, Diagnostic> {
    let (width, height) = decoder.dimensions();
    let (width, height) = (width as usize, height as usize);
    let samples = if is_16_bit(&decoder) {
        ChannelData::U16(decode_rgba(decoder, width * height, u16::MAX)?)
    } else {
        ChannelData::U8(decode_rgba(decoder, width * height, u8::MAX)?)
    };
    Ok(Image { width, height, samples })
}

/// Decodes to RGBA in a single buffer: the file's channels fill its start and are then expanded in
/// place.
fn decode_rgba<T: bytemuck::Pod>(
    decoder: impl ImageDecoder,
    pixels: usize,
    opaque: T,
) -> Result<Vec<T>, Diagnostic> {
    let channels = usize::from(decoder.color_type().channel_count());
    let mut samples = vec![T::zeroed(); pixels * 4];
    let stored = bytemuck::cast_slice_mut(&mut samples[..pixels * channels]);
    decoder.read_image(stored).map_err(decode_error)?;
    match channels {
        1 => expand_to_rgba(&mut samples, |[grey]| [grey, grey, grey, opaque]),
        2 => expand_to_rgba(&mut samples, |[grey, alpha]| [grey, grey, grey, alpha]),
        3 => expand_to_rgba(&mut samples, |[r, g, b]| [r, g, b, opaque]),
        _ => {}
    }
    Ok(samples)
}

fn expand_to_rgba<T: Copy, const N: usize>(samples: &mut [T], widen: impl Fn([T; N]) -> [T; 4]) {
    for at in (0..samples.len() / 4).rev() {
        samples.as_chunks_mut().0[at] = widen(samples.as_chunks().0[at]);
    }
}

fn stack_frames(frames: impl Iterator<Item = ImageResult<Frame>>) -> Result<Image, Diagnostic> {
    let (mut width, mut height, mut samples) = (0, 0, Vec::new());
    for frame in frames {
        let frame = frame.map_err(decode_error)?.into_buffer();
        limits::IMAGE_BYTES.check((samples.len() + frame.len()) as u64)?;
        width = frame.width() as usize;
        height += frame.height() as usize;
        limits::IMAGE_ROWS.check(height as u64)?;
        samples.extend_from_slice(&frame);
    }
    if samples.is_empty() {
        return Err(corrupt_image("it has no frames"));
    }
    Ok(Image { width, height, samples: ChannelData::U8(samples) })
}

/// Whether a JPEG file ends early. The decoder would silently fill in the missing rows.
fn is_truncated_jpeg(jpeg: &[u8], (width, height): (u32, u32)) -> bool {
    const START_OF_SCAN: u8 = 0xda;
    const END_OF_IMAGE: [u8; 2] = [0xff, 0xd9];
    // Skip the header segments, since one may hold a thumbnail with its own end-of-image marker.
    let mut rest = &jpeg[2..];
    while let &[0xff, marker @ 0xc0..=0xfe, high, low, ..] = rest
        && marker != START_OF_SCAN
    {
        rest = rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..).unwrap_or_default();
    }
    // Each 8×8 block takes at least one bit of scan data.
    let blocks = (width / 8) as usize * (height / 8) as usize;
    rest.len() < blocks / 8 || !rest.windows(2).any(|marker| marker == END_OF_IMAGE)
}

#[cfg(test)]
mod tests {
    use image::{DynamicImage, ImageBuffer, LumaA, Rgba, RgbaImage};

    use super::*;
    use crate::export::image::{GifFrame, GifWriter};

    fn encoded(image: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
        let mut bytes = Cursor::new(Vec::new());
        image.into().write_to(&mut bytes, format).unwrap();
        bytes.into_inner()
    }

    fn decode(bytes: &[u8]) -> Result<Image, Diagnostic> {
        super::decode(bytes, usize::MAX)
    }

    fn greys() -> DynamicImage {
        image::GrayImage::from_fn(16, 16, |x, y| [(x * y) as u8].into()).into()
    }

    #[test]
    fn every_layout_gives_the_same_pixels() {
        let grey = greys();
        let layouts: [DynamicImage; 6] = [
            grey.clone(),
            grey.to_luma16().into(),
            grey.to_luma_alpha8().into(),
            grey.to_rgb8().into(),
            grey.to_rgb16().into(),
            grey.to_rgba8().into(),
        ];
        let others = [ImageFormat::WebP, ImageFormat::Gif].map(|f| encoded(grey.to_rgba8(), f));
        for bytes in layouts.map(|image| encoded(image, ImageFormat::Png)).iter().chain(&others) {
            let image = decode(bytes).unwrap();
            assert_eq!(image.pixel(3, 5), [15 * 257, 15 * 257, 15 * 257, 65_535]);
            assert_eq!(image.to_rgba8(), grey.to_rgba8().into_raw());
        }
    }

    #[test]
    fn sixteen_bits_are_kept() {
        let image = ImageBuffer::from_pixel(2, 2, LumaA([1001_u16, 40_001]));
        let image = decode(&encoded(image, ImageFormat::Png)).unwrap();
        assert_eq!(image.pixel(1, 1), [1001, 1001, 1001, 40_001]);
    }

    #[test]
    fn a_truncated_file_is_an_error() {
        for format in [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::WebP, ImageFormat::Gif] {
            let bytes = encoded(greys().to_rgb8(), format);
            assert!(decode(&bytes).is_ok(), "{format:?}");
            for length in 0..bytes.len() - 24 {
                assert!(decode(&bytes[..length]).is_err(), "{format:?} at {length}");
            }
        }
    }

    #[test]
    fn a_declared_size_over_a_limit_is_refused() {
        for (side, limit) in [(40_000, limits::IMAGE_SIDE), (30_000, limits::IMAGE_BYTES)] {
            let mut bytes = Vec::new();
            let mut writer = png::Encoder::new(&mut bytes, side, side).write_header().unwrap();
            writer.write_chunk(png::chunk::IDAT, &[0x78, 0x01]).unwrap();
            drop(writer);
            assert!(decode(&bytes).unwrap_err().message().contains(limit.unit));
        }
    }

    #[test]
    fn a_jpeg_too_short_for_its_size_is_not_filled_in() {
        let mut bytes = encoded(greys(), ImageFormat::Jpeg);
        let frame = bytes.windows(2).position(|marker| marker == [0xff, 0xc0]).unwrap();
        bytes[frame + 5..frame + 9].fill(0x20);
        assert!(decode(&bytes).unwrap_err().message().contains("ends too soon"));
    }

    #[test]
    fn frames_are_stacked() {
        let mut bytes = Vec::new();
        let mut writer = GifWriter::new(&mut bytes, 3, 2, 10.0).unwrap();
        for red in [0, 255] {
            let frame = RgbaImage::from_pixel(3, 2, Rgba([red, 0, 0, 255]));
            writer.write_frame(GifFrame::new(&frame)).unwrap();
        }
        writer.finish().unwrap();
        let image = decode(&bytes).unwrap();
        assert_eq!((image.size(), image.pixel(0, 1)[0], image.pixel(0, 2)[0]), ([3, 4], 0, 65_535));
        assert_eq!(super::decode(&bytes, 1).unwrap().size(), [3, 2]);
    }
}

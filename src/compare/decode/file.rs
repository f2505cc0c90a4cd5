//! Reads an image file and chooses its decoder.

use std::fs;
use std::io::Cursor;
use std::path::Path;

use image::codecs::gif::GifDecoder;
use image::codecs::jpeg::JpegDecoder;
use image::codecs::png::PngDecoder;
use image::codecs::webp::WebPDecoder;
use image::{AnimationDecoder, ImageDecoder, ImageFormat};

use super::error::{decode_error, truncated_image};
use super::stack::{Blend, Dispose, FrameStack, Patch};
use super::still::{self, check_header, decoder_limits, is_16_bit};
use super::{apng, webp};
use crate::base::error::{Diagnostic, Result};
use crate::base::limits;
use crate::compare::pixels::Image;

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

/// Decodes a picture, or an animation up to `max_frames`.
pub fn decode(bytes: &[u8], max_frames: usize) -> Result<Image, Diagnostic> {
    let source = Cursor::new(bytes);
    match image::guess_format(bytes) {
        Ok(ImageFormat::Png) => {
            let decoder = check_header(PngDecoder::with_limits(source, decoder_limits()))?;
            match decoder.is_apng().map_err(decode_error)? {
                true if is_16_bit(&decoder) => apng::decode::<u16>(bytes, max_frames),
                true => apng::decode::<u8>(bytes, max_frames),
                false => still::decode(decoder),
            }
        }
        Ok(ImageFormat::WebP) => {
            let decoder = check_header(WebPDecoder::new(source))?;
            if decoder.has_animation() {
                webp::decode(bytes, decoder.dimensions(), max_frames)
            } else {
                still::decode(decoder)
            }
        }
        Ok(ImageFormat::Gif) => decode_gif(source, max_frames),
        Ok(ImageFormat::Jpeg) => {
            let decoder = check_header(JpegDecoder::new(source))?;
            if is_truncated_jpeg(bytes, decoder.dimensions()) {
                return Err(truncated_image());
            }
            still::decode(decoder)
        }
        _ => Err(Diagnostic::error("this is not a PNG, JPEG, WebP or GIF image")
            .with_help("convert it to PNG, or fetch it if it is a Git LFS pointer")),
    }
}

/// The decoder composites the frames itself, so each one replaces the whole canvas.
fn decode_gif(source: Cursor<&[u8]>, max_frames: usize) -> Result<Image, Diagnostic> {
    let decoder = check_header(GifDecoder::new(source))?;
    let mut stack = FrameStack::new(decoder.dimensions());
    stack.reserve(1)?;
    for frame in decoder.into_frames().take(max_frames) {
        let frame = frame.map_err(decode_error)?.into_buffer();
        let patch = Patch { x: 0, y: 0, width: frame.width() as usize, samples: frame.into_raw() };
        stack.push(&patch, Blend::Source, Dispose::None)?;
    }
    stack.finish()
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

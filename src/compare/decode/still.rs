//! Decodes a single picture to RGBA, with a decoder of the `image` crate.

use image::{ImageDecoder, ImageResult, Limits};

use super::error::{check_size, decode_error, reserve_memory};
use crate::base::error::Diagnostic;
use crate::base::limits;
use crate::compare::pixels::{ChannelData, Image};

/// Checks the size that `decoder` has read, and limits what it may allocate.
pub fn check_header<D: ImageDecoder>(decoder: ImageResult<D>) -> Result<D, Diagnostic> {
    let mut decoder = decoder.map_err(decode_error)?;
    check_size(decoder.dimensions(), if is_16_bit(&decoder) { 8 } else { 4 })?;
    decoder.set_limits(decoder_limits()).map_err(decode_error)?;
    Ok(decoder)
}

/// The decoder's own allocation limit. Each frame of an animation declares its own size, which
/// `check_header` cannot see.
pub fn decoder_limits() -> Limits {
    let mut allowed = Limits::default();
    allowed.max_alloc = Some(limits::IMAGE_BYTES.max);
    allowed
}

pub fn is_16_bit(decoder: &impl ImageDecoder) -> bool {
    decoder.color_type().bytes_per_pixel() > decoder.color_type().channel_count()
}

pub fn decode(decoder: impl ImageDecoder) -> Result<Image, Diagnostic> {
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
pub fn decode_rgba<T: bytemuck::Pod>(
    decoder: impl ImageDecoder,
    pixels: usize,
    opaque: T,
) -> Result<Vec<T>, Diagnostic> {
    let channels = usize::from(decoder.color_type().channel_count());
    // The decoder may need a copy of its own.
    let _memory = reserve_memory(pixels * (4 + channels) * size_of::<T>())?;
    let mut samples = vec![T::zeroed(); pixels * 4];
    let stored = bytemuck::cast_slice_mut(&mut samples[..pixels * channels]);
    decoder.read_image(stored).map_err(decode_error)?;
    expand_to_rgba(&mut samples, channels, opaque);
    Ok(samples)
}

/// Fills `samples` with RGBA pixels, from those of `channels` samples each that stand at its start.
pub fn expand_to_rgba<T: Copy>(samples: &mut [T], channels: usize, opaque: T) {
    match channels {
        1 => expand(samples, |[grey]| [grey, grey, grey, opaque]),
        2 => expand(samples, |[grey, alpha]| [grey, grey, grey, alpha]),
        3 => expand(samples, |[r, g, b]| [r, g, b, opaque]),
        _ => {}
    }
}

fn expand<T: Copy, const N: usize>(samples: &mut [T], widen: impl Fn([T; N]) -> [T; 4]) {
    for at in (0..samples.len() / 4).rev() {
        samples.as_chunks_mut().0[at] = widen(samples.as_chunks().0[at]);
    }
}

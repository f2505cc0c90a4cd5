//! Decodes animated PNG. The `image` crate's decoder is not used, because it drops the default
//! image, refuses 16 bits, and disposes of and blends frames inexactly.

use std::io::Cursor;

use png::{BlendOp, DisposeOp, InterlaceInfo, Transformations};

use super::error::{corrupt_image, truncated_image};
use super::stack::{Blend, Dispose, FrameStack, Patch, Sample};
use super::still::expand_to_rgba;
use crate::base::error::Diagnostic;
use crate::base::limits;
use crate::compare::pixels::Image;

type Reader<'a> = png::Reader<Cursor<&'a [u8]>>;

/// Decodes up to `max_frames`. `T` is `u16` for a file of 16 bits, and otherwise `u8`.
///
/// A default image that is not part of the animation counts as one more frame, after the last.
pub fn decode<T: Sample>(bytes: &[u8], max_frames: usize) -> Result<Image, Diagnostic> {
    let limits = png::Limits { bytes: limits::IMAGE_BYTES.max as usize };
    let mut decoder = png::Decoder::new_with_limits(Cursor::new(bytes), limits);
    decoder.set_transformations(Transformations::EXPAND);
    let mut reader = decoder.read_info().map_err(corrupt_image)?;

    let (size, count) = (reader.info().size(), count_frames(bytes)?);
    let declared = reader.info().animation_control.map_or(0, |control| control.num_frames);
    if count != declared as usize {
        return Err(corrupt_image(format!("it declares {declared} frames, but has {count}")));
    }
    let mut stack = FrameStack::<T>::new(size);
    stack.reserve(count.min(max_frames))?;

    let first_control = reader.info().frame_control;
    let default_image =
        first_control.is_none().then(|| read_rgba::<T>(&mut reader, size)).transpose()?;
    for index in 0..count.min(max_frames) {
        let control = match first_control {
            Some(control) if index == 0 => control,
            _ => *reader.next_frame_info().map_err(corrupt_image)?,
        };
        let frame = Patch {
            x: control.x_offset as usize,
            y: control.y_offset as usize,
            width: control.width as usize,
            samples: read_rgba(&mut reader, (control.width, control.height))?,
        };
        let blend = match control.blend_op {
            BlendOp::Source => Blend::Source,
            BlendOp::Over => Blend::Over,
        };
        let dispose = match control.dispose_op {
            DisposeOp::None => Dispose::None,
            DisposeOp::Background => Dispose::Background,
            DisposeOp::Previous => Dispose::Previous,
        };
        stack.push(&frame, blend, dispose)?;
    }
    match default_image.filter(|_| max_frames > count) {
        Some(still) => stack.finish_with_still(&still),
        None => stack.finish(),
    }
}

/// Counts the frame control chunks. The decoder would stop at the declared number of frames, and
/// miss any others.
fn count_frames(png: &[u8]) -> Result<usize, Diagnostic> {
    const SIGNATURE_LEN: usize = 8;
    const CHECKSUM_LEN: usize = 4;
    let (mut rest, mut count) = (&png[SIGNATURE_LEN..], 0);
    loop {
        let (length, chunk) = rest.split_first_chunk().ok_or_else(truncated_image)?;
        let (kind, data) = chunk.split_first_chunk().ok_or_else(truncated_image)?;
        let length = (u32::from_be_bytes(*length) as usize).saturating_add(CHECKSUM_LEN);
        rest = data.get(length..).ok_or_else(truncated_image)?;
        match kind {
            b"IEND" => return Ok(count),
            b"fcTL" => count += 1,
            _ => {}
        }
    }
}

/// Reads the rows of the current frame, which has the given size.
fn read_rgba<T: Sample>(
    reader: &mut Reader,
    (width, height): (u32, u32),
) -> Result<Vec<T>, Diagnostic> {
    let channels = reader.output_color_type().0.samples();
    let pixel_bytes = channels * size_of::<T>();
    let (stride, pixels) = (width as usize * pixel_bytes, width as usize * height as usize);
    let mut samples = vec![T::zeroed(); 4 * pixels];
    let stored = &mut samples[..channels * pixels];
    let (bytes, mut filled) = (bytemuck::cast_slice_mut::<T, u8>(stored), 0);
    while let Some(row) = reader.next_interlaced_row().map_err(corrupt_image)? {
        if let InterlaceInfo::Adam7(pass) = row.interlace() {
            png::expand_interlaced_row(bytes, stride, row.data(), pass, 8 * pixel_bytes as u8);
        } else {
            bytes[filled..filled + stride].copy_from_slice(row.data());
            filled += stride;
        }
    }
    stored.iter_mut().for_each(|sample| *sample = sample.big_endian_to_native());
    expand_to_rgba(&mut samples, channels, T::MAX);
    Ok(samples)
}

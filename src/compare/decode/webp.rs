//! Decodes animated WebP, by handing each frame to the `image` crate as a still picture.
//!
//! That crate's own animation decoder clears too much of the canvas before a full-size frame, and
//! takes a file that is cut between two frames for a shorter animation.

use std::io::Cursor;

use image::ImageDecoder;
use image::codecs::webp::WebPDecoder;

use super::error::{corrupt_image, truncated_image};
use super::stack::{Blend, Dispose, FrameStack, Patch};
use super::still::{check_header, decode_rgba};
use crate::base::error::Diagnostic;
use crate::compare::pixels::Image;

/// The flags of a frame.
const DISPOSE_TO_BACKGROUND: u8 = 1;
const DO_NOT_BLEND: u8 = 2;

/// Decodes up to `max_frames`, on a canvas of `size`. As in browsers, the background is transparent
/// whatever colour the file suggests.
pub fn decode(bytes: &[u8], size: (u32, u32), max_frames: usize) -> Result<Image, Diagnostic> {
    let (riff, _) = split_chunk(bytes)?;
    let (mut rest, mut frames) = (riff.get(b"WEBP".len()..).unwrap_or_default(), Vec::new());
    while !rest.is_empty() && frames.len() < max_frames {
        let (data, after) = split_chunk(rest)?;
        frames.extend(rest.starts_with(b"ANMF").then_some(data));
        rest = after;
    }
    let mut stack = FrameStack::new(size);
    stack.reserve(frames.len())?;
    for frame in frames {
        let (header, bitstream) = frame.split_first_chunk::<16>().ok_or_else(truncated_image)?;
        let field = |k: usize| {
            u32::from_le_bytes([header[3 * k], header[3 * k + 1], header[3 * k + 2], 0]) as usize
        };
        let (width, height, flags) = (field(2) + 1, field(3) + 1, header[15]);
        let still = still_file(&header[6..12], bitstream);
        let decoder = check_header(WebPDecoder::new(Cursor::new(still)))?;
        if decoder.dimensions() != (width as u32, height as u32) {
            return Err(corrupt_image("a frame is not of the size that it declares"));
        }
        let samples = decode_rgba(decoder, width * height, u8::MAX)?;
        stack.push(
            &Patch { x: 2 * field(0), y: 2 * field(1), width, samples },
            if flags & DO_NOT_BLEND == 0 { Blend::Over } else { Blend::Source },
            if flags & DISPOSE_TO_BACKGROUND == 0 { Dispose::None } else { Dispose::Background },
        )?;
    }
    stack.finish()
}

/// The data of the RIFF chunk with which `bytes` start, and what follows the chunk.
fn split_chunk(bytes: &[u8]) -> Result<(&[u8], &[u8]), Diagnostic> {
    let (&[.., a, b, c, d], rest) = bytes.split_first_chunk::<8>().ok_or_else(truncated_image)?;
    let length = u32::from_le_bytes([a, b, c, d]) as usize;
    let (data, rest) = rest.split_at_checked(length).ok_or_else(truncated_image)?;
    // A chunk is padded to an even length.
    Ok((data, rest.get(length % 2..).unwrap_or_default()))
}

/// A WebP file of one frame's `bitstream`. `size` is its width and height as the frame encodes
/// them.
fn still_file(size: &[u8], bitstream: &[u8]) -> Vec<u8> {
    const HAS_ALPHA: u8 = 0x10;
    let flags = if bitstream.starts_with(b"VP8 ") { 0 } else { HAS_ALPHA };
    let header = [b"WEBPVP8X", &10_u32.to_le_bytes()[..], &[flags, 0, 0, 0], size].concat();
    let length = (header.len() + bitstream.len()) as u32;
    [b"RIFF", &length.to_le_bytes()[..], &header, bitstream].concat()
}

//! PNG's row filters, which store each byte as its difference from a prediction.
//!
//! Predictions come from the unfiltered rows, so no byte waits for another and the loops become
//! vector instructions.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x16};

/// The discriminant is the byte that starts a filtered row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PngFilter {
    None = 0,
    Sub = 1,
    Up = 2,
    Paeth = 4,
}

/// Filters the strips of one image, and keeps its buffers from one to the next.
pub struct StripFilterer {
    simd_level: Level,
    width: usize,
    /// Three if alpha is dropped.
    channels: usize,
    /// The row above and the row at hand, each after a pixel of zeros and with room to spare.
    packed: [Vec<u8>; 2],
    filtered: Vec<u8>,
}

impl StripFilterer {
    pub fn new(width: usize, is_opaque: bool) -> Self {
        let channels = if is_opaque { 3 } else { 4 };
        let packed = [(); 2].map(|()| vec![0; (1 + width) * channels + 16]);
        Self { simd_level: Level::new(), width, channels, packed, filtered: Vec::new() }
    }

    /// Filters whole RGBA rows. The first makes no use of the row above it.
    pub fn apply(&mut self, filter: PngFilter, rows: &[u8]) -> &[u8] {
        let length = rows.len() / (4 * self.width) * (1 + self.width * self.channels);
        self.filtered.resize(length, 0);
        dispatch!(self.simd_level, simd => self.filter_rows(simd, filter, rows));
        &self.filtered
    }

    #[inline(always)]
    fn filter_rows<S: Simd>(&mut self, simd: S, filter: PngFilter, rows: &[u8]) {
        let (pixel, length) = (self.channels, self.width * self.channels);
        let ([upper, lower], mut previous) = (&mut self.packed, None);
        let lines = self.filtered.chunks_exact_mut(1 + length);
        for (row, line) in rows.chunks_exact(4 * self.width).zip(lines) {
            let filter = match previous.replace(row) {
                _ if filter == PngFilter::None => filter,
                None => PngFilter::Sub,
                Some(previous) if previous == row => {
                    line.fill(0);
                    line[0] = PngFilter::Up as u8;
                    continue;
                }
                Some(_) => filter,
            };
            match pixel {
                3 => drop_alpha(simd, row, &mut lower[pixel..]),
                _ => lower[pixel..][..length].copy_from_slice(row),
            }
            line[0] = filter as u8;
            let (rows, line) =
                ([&upper[..pixel + length], &lower[..pixel + length]], &mut line[1..]);
            match filter {
                PngFilter::None => write_residuals(rows, line, |_, _, _| 0),
                PngFilter::Sub => write_residuals(rows, line, |left, _, _| left),
                PngFilter::Up => write_residuals(rows, line, |_, up, _| up),
                PngFilter::Paeth => write_residuals(rows, line, paeth),
            }
            std::mem::swap(upper, lower);
        }
    }
}

/// `rgb` has at least four bytes to spare.
#[inline(always)]
fn drop_alpha<S: Simd>(simd: S, rgba: &[u8], rgb: &mut [u8]) {
    let rgb_indices = u8x16::from_fn(simd, |byte| (byte + byte / 3).min(15) as u8);
    let (quads, rest) = rgba.as_chunks();
    for (index, quad) in quads.iter().enumerate() {
        let packed = u8x16::load_array_ref(simd, quad).swizzle_dyn_within_blocks(rgb_indices);
        packed.store_slice(&mut rgb[12 * index..][..16]);
    }
    for (to, from) in rgb[12 * quads.len()..].chunks_exact_mut(3).zip(rest.chunks_exact(4)) {
        to.copy_from_slice(&from[..3]);
    }
}

/// `predict` is given the bytes to the left, above, and above to the left.
#[inline(always)]
fn write_residuals(
    [upper, lower]: [&[u8]; 2],
    line: &mut [u8],
    predict: impl Fn(u8, u8, u8) -> u8,
) {
    let (length, pixel) = (line.len(), lower.len() - line.len());
    let (bytes, lefts) = (&lower[pixel..][..length], &lower[..length]);
    let (ups, up_lefts) = (&upper[pixel..][..length], &upper[..length]);
    for at in 0..length {
        line[at] = bytes[at].wrapping_sub(predict(lefts[at], ups[at], up_lefts[at]));
    }
}

/// The neighbour nearest to `left + up - corner`, found without leaving the range of a byte.
#[inline(always)]
fn paeth(left: u8, up: u8, up_left: u8) -> u8 {
    let (from_left, from_up) = (up.abs_diff(up_left), left.abs_diff(up_left));
    let is_between = (left < up_left) != (up < up_left);
    let from_corner = if is_between { from_left.abs_diff(from_up) } else { u8::MAX };
    let (nearer, distance) = if from_left <= from_up { (left, from_left) } else { (up, from_up) };
    if distance <= from_corner { nearer } else { up_left }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paeth_is_that_of_the_specification() {
        for bits in (0..1_u32 << 24).step_by(7) {
            let [left, up, up_left, _] = bits.to_le_bytes();
            let estimate = i32::from(left) + i32::from(up) - i32::from(up_left);
            let distance = |byte: &u8| estimate.abs_diff(i32::from(*byte));
            let nearest = [left, up, up_left].into_iter().min_by_key(distance);
            assert_eq!(Some(paeth(left, up, up_left)), nearest);
        }
    }
}

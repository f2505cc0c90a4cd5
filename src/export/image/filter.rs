//! PNG row filters, which replace each byte by its difference from a predicted value.
//!
//! Predictions are made from the unfiltered rows, so no output byte depends on another and the
//! compiler can vectorize the loops.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x16};

/// A PNG filter type. The discriminant is the byte that precedes each filtered row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PngFilter {
    None = 0,
    Sub = 1,
    Up = 2,
    Paeth = 4,
}

/// Filters the strips of one image, reusing its buffers between strips.
pub struct StripFilterer {
    simd_level: Level,
    width: usize,
    /// Bytes per output pixel: 3 for RGB, 4 for RGBA.
    channels: usize,
    /// The previous and the current row, packed to `channels` bytes per pixel. Each starts with a
    /// zero pixel, the left neighbour of the first column, and ends with padding for SIMD stores.
    packed: [Vec<u8>; 2],
    filtered: Vec<u8>,
}

impl StripFilterer {
    pub fn new(width: usize, is_opaque: bool) -> Self {
        let channels = if is_opaque { 3 } else { 4 };
        let packed = [(); 2].map(|()| vec![0; (1 + width) * channels + 16]);
        Self { simd_level: Level::new(), width, channels, packed, filtered: Vec::new() }
    }

    /// Filters whole RGBA rows and returns them, each preceded by its filter type.
    ///
    /// The first row never refers to the row above, which belongs to another strip. Unless `filter`
    /// is `None`, a row that repeats the previous one uses `Up`, which makes it all zeros.
    pub fn apply(&mut self, filter: PngFilter, rows: &[u8]) -> &[u8] {
        let length = rows.len() / (4 * self.width) * (1 + self.width * self.channels);
        self.filtered.resize(length, 0);
        dispatch!(self.simd_level, simd => self.filter_rows(simd, filter, rows));
        &self.filtered
    }

    #[inline(always)]
    fn filter_rows<S: Simd>(&mut self, simd: S, filter: PngFilter, rows: &[u8]) {
        let (bytes_per_pixel, length) = (self.channels, self.width * self.channels);
        let ([above, current], mut previous) = (&mut self.packed, None);
        let outputs = self.filtered.chunks_exact_mut(1 + length);
        for (row, output) in rows.chunks_exact(4 * self.width).zip(outputs) {
            let filter = match previous.replace(row) {
                _ if filter == PngFilter::None => filter,
                None => PngFilter::Sub,
                Some(previous) if previous == row => {
                    output.fill(0);
                    output[0] = PngFilter::Up as u8;
                    continue;
                }
                Some(_) => filter,
            };
            match bytes_per_pixel {
                3 => drop_alpha(simd, row, &mut current[bytes_per_pixel..]),
                _ => current[bytes_per_pixel..][..length].copy_from_slice(row),
            }
            output[0] = filter as u8;
            let (rows, output) = (
                [&above[..bytes_per_pixel + length], &current[..bytes_per_pixel + length]],
                &mut output[1..],
            );
            match filter {
                PngFilter::None => write_residuals(rows, output, |_, _, _| 0),
                PngFilter::Sub => write_residuals(rows, output, |left, _, _| left),
                PngFilter::Up => write_residuals(rows, output, |_, up, _| up),
                PngFilter::Paeth => write_residuals(rows, output, paeth),
            }
            std::mem::swap(above, current);
        }
    }
}

/// Packs RGBA pixels into RGB, four at a time. `rgb` needs four bytes of padding at its end,
/// because each store writes 16 bytes to keep 12.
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

/// Writes each byte of the current row minus its prediction to `output`.
///
/// Both input rows start with a zero pixel. `predict` receives the left, upper and upper-left
/// neighbours of the byte.
#[inline(always)]
fn write_residuals(
    [above, current]: [&[u8]; 2],
    output: &mut [u8],
    predict: impl Fn(u8, u8, u8) -> u8,
) {
    let (length, bytes_per_pixel) = (output.len(), current.len() - output.len());
    let (bytes, lefts) = (&current[bytes_per_pixel..][..length], &current[..length]);
    let (ups, up_lefts) = (&above[bytes_per_pixel..][..length], &above[..length]);
    for index in 0..length {
        output[index] =
            bytes[index].wrapping_sub(predict(lefts[index], ups[index], up_lefts[index]));
    }
}

/// The Paeth predictor: the neighbour nearest to `left + up - up_left`.
///
/// It is computed without widening beyond 8 bits, so that a SIMD register holds more lanes.
#[inline(always)]
fn paeth(left: u8, up: u8, up_left: u8) -> u8 {
    let (from_left, from_up) = (up.abs_diff(up_left), left.abs_diff(up_left));
    // The estimate can be nearest to `up_left` only if that lies between the other two.
    let is_between = (left < up_left) != (up < up_left);
    let from_up_left = if is_between { from_left.abs_diff(from_up) } else { u8::MAX };
    let (nearer, distance) = if from_left <= from_up { (left, from_left) } else { (up, from_up) };
    if distance <= from_up_left { nearer } else { up_left }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paeth_matches_the_specification() {
        for bits in (0..1_u32 << 24).step_by(7) {
            let [left, up, up_left, _] = bits.to_le_bytes();
            let estimate = i32::from(left) + i32::from(up) - i32::from(up_left);
            let distance = |byte: &u8| estimate.abs_diff(i32::from(*byte));
            let nearest = [left, up, up_left].into_iter().min_by_key(distance);
            assert_eq!(Some(paeth(left, up, up_left)), nearest);
        }
    }
}

//! The floating-point colour buffer for one band of the page, and compositing into it.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x8, f32x16, i32x16, u8x16, u8x64, u32x16};

use super::pixel_rect::PixelRect;
use crate::base::color::Color;

/// Red, green, blue and alpha, in sRGB with premultiplied alpha.
pub type BandPixel = [f32; 4];

/// The number of adjacent pixels that one SIMD step paints.
pub const GROUP_WIDTH: usize = 8;

pub type PixelGroup = [BandPixel; GROUP_WIDTH];

/// The alignment of the first pixel of a band.
const CACHE_LINE_BYTES: usize = 64;

/// A lower bound on the divisor when unpremultiplying, which avoids division by zero. Any smaller
/// alpha rounds to a byte of zero.
const MIN_UNPREMULTIPLY_ALPHA: f32 = 1e-3;

/// A lower bound on the colour channels of a paint. Blending exact zero many times would leave
/// subnormal numbers, which are slow.
const MIN_CHANNEL: f32 = 1e-10;

/// Up to [`Self::HEIGHT`] full-width rows of the page, while they are being painted.
#[derive(Default)]
pub struct Band {
    pixels: Vec<BandPixel>,
    /// The index in `pixels` of the first pixel in use, which is aligned to a cache line.
    start: usize,
    /// The number of pixels from one row to the next: a multiple of [`Self::BATCH_WIDTH`].
    stride: usize,
    /// The page row of the band's first row.
    bottom: i32,
    /// Whether the background is opaque, in which case no pixel needs unpremultiplying.
    is_opaque: bool,
}

impl Band {
    /// The number of rows in a full band. Bands are numbered from the bottom of the page.
    pub const HEIGHT: i32 = 32;

    /// The number of pixels that are converted to bytes at once.
    const BATCH_WIDTH: usize = 16;

    /// The indices of the bands that overlap `rows`, which must not be empty.
    #[inline]
    pub fn indices_for(rows: Range<i32>) -> Range<usize> {
        (rows.start / Self::HEIGHT) as usize..((rows.end - 1) / Self::HEIGHT) as usize + 1
    }

    /// The page rows of the band with this index.
    pub fn rows_of(band: usize) -> Range<i32> {
        band as i32 * Self::HEIGHT..(band as i32 + 1) * Self::HEIGHT
    }

    /// Moves the band to the rows of `window`, and fills it with `background`. The window must be
    /// as wide as the page.
    pub fn clear(&mut self, window: PixelRect, background: Color) {
        // An odd number of batches per row keeps the rows from mapping to the same cache sets.
        self.stride = ((window.max.x as usize + GROUP_WIDTH).div_ceil(Self::BATCH_WIDTH) | 1)
            * Self::BATCH_WIDTH;
        self.bottom = window.min.y;
        self.is_opaque = background.alpha >= 1.0;
        let pixel = (background.rgb.extend(1.0) * background.alpha).to_array();
        self.pixels.clear();
        let padding = CACHE_LINE_BYTES / size_of::<BandPixel>() - 1;
        self.pixels.resize(self.stride * window.rows().len() + padding, pixel);
        self.start =
            self.pixels.as_ptr().addr().wrapping_neg() % CACHE_LINE_BYTES / size_of::<BandPixel>();
    }

    /// The pixels of page row `y`, including its padding.
    #[inline(always)]
    pub fn row(&mut self, y: i32) -> &mut [BandPixel] {
        &mut self.pixels[self.start + (y - self.bottom) as usize * self.stride..][..self.stride]
    }

    /// Returns the rest of the band from pixel (`x`, `y`) on as groups, and the row stride in
    /// groups. Every row is padded by at least one group.
    #[inline(always)]
    pub fn groups_from(&mut self, x: usize, y: i32) -> (&mut [PixelGroup], usize) {
        let first = self.start + (y - self.bottom) as usize * self.stride + x;
        (self.pixels[first..].as_chunks_mut().0, self.stride / GROUP_WIDTH)
    }

    /// Writes the first `width` pixels of `rows` as straight-alpha RGBA8, top row first.
    #[inline(always)]
    pub fn write_rgba8<S: Simd>(&self, simd: S, width: usize, rows: Range<i32>, bytes: &mut [u8]) {
        for (y, bytes) in rows.rev().zip(bytes.chunks_exact_mut(4 * width)) {
            let row = &self.pixels[self.start + (y - self.bottom) as usize * self.stride..];
            let batches = row.as_chunks::<{ Self::BATCH_WIDTH }>().0;
            let (whole, rest) = bytes.as_chunks_mut();
            for (batch, bytes) in batches.iter().zip(whole) {
                self.to_rgba8(simd, batch).store_array(bytes);
            }
            let last = self.to_rgba8(simd, &batches[(width - 1) / Self::BATCH_WIDTH]);
            rest.copy_from_slice(&last.as_slice()[..rest.len()]);
        }
    }

    #[inline(always)]
    fn to_rgba8<S: Simd>(&self, simd: S, batch: &[BandPixel; Self::BATCH_WIDTH]) -> u8x64<S> {
        let mut quantized = [u32x16::splat(simd, 0); 4];
        for (quantized, four) in quantized.iter_mut().zip(batch.as_flattened().chunks_exact(16)) {
            let mut four = f32x16::from_slice(simd, four);
            if !self.is_opaque {
                four = unpremultiply(four);
            }
            *quantized = (four.min(1.0) * 255.0 + 0.5).to_int::<i32x16<S>>().bitcast();
        }
        let [a, b, c, d] = quantized;
        a.narrow(b).narrow(c.narrow(d))
    }
}

/// Converts four pixels to straight alpha. A pixel whose alpha rounds to a byte of zero becomes all
/// zero.
#[inline(always)]
fn unpremultiply<S: Simd>(pixels: f32x16<S>) -> f32x16<S> {
    let simd = pixels.token();
    let alpha_bytes = u8x16::simd_from(simd, std::array::from_fn(|byte| 12 + byte as u8 % 4));
    let alpha = pixels.swizzle_dyn_within_blocks(u8x64::block_splat(alpha_bytes));
    let min = MIN_UNPREMULTIPLY_ALPHA;
    let divisor = alpha.max(f32x16::block_splat([min, min, min, 1.0].simd_into(simd)));
    alpha.simd_ge(0.5 / 255.0).select(pixels / divisor, f32x16::splat(simd, 0.0))
}

/// Composites `above` over `pixel` (Porter-Duff source-over).
#[inline(always)]
pub fn composite<S: Simd>(simd: S, above: BandPixel, pixel: &mut BandPixel) {
    let below = f32x4::load_array_ref(simd, pixel);
    (f32x4::load_array(simd, above) + below * (1.0 - above[3])).store_array(pixel);
}

/// A solid colour, prepared for blending into a band with SIMD.
#[derive(Clone, Copy)]
pub struct SolidPaint<S: Simd> {
    /// The colour with an alpha of one.
    opaque: f32x4<S>,
    alpha: f32,
}

impl<S: Simd> SolidPaint<S> {
    #[inline(always)]
    pub fn new(simd: S, color: Color) -> Self {
        let opaque = f32x4::load_array(simd, color.rgb.extend(1.0).to_array()).max(MIN_CHANNEL);
        Self { opaque, alpha: color.alpha }
    }

    /// Blends the colour into a group of pixels, each with its own coverage from 0 to 1.
    #[inline(always)]
    pub fn paint_group(self, pixels: &mut PixelGroup, coverage: f32x8<S>) {
        // A byte shuffle that copies lane `i` to all four channels of pixel `i`.
        let lane_to_pixel =
            u8x64::from_fn(coverage.token(), |byte| (byte / 16 * 4 + byte % 4) as u8);
        let (left, right) = (coverage * self.alpha).split();
        for (four, alphas) in pixels.as_chunks_mut().0.iter_mut().zip([left, right]) {
            self.paint_four(
                four,
                f32x16::block_splat(alphas).swizzle_dyn_within_blocks(lane_to_pixel),
            );
        }
    }

    /// Blends the colour into `pixels`, all with the same coverage.
    #[inline(always)]
    pub fn paint_span(self, pixels: &mut [BandPixel], coverage: f32) {
        let (simd, alpha) = (self.opaque.token(), self.alpha * coverage);
        let (fours, rest) = pixels.as_chunks_mut();
        for four in fours {
            self.paint_four(four, f32x16::splat(simd, alpha));
        }
        for pixel in rest {
            let below = f32x4::load_array_ref(simd, pixel);
            (below + (self.opaque - below) * alpha).store_array(pixel);
        }
    }

    #[inline(always)]
    fn paint_four(self, pixels: &mut [BandPixel; 4], alphas: f32x16<S>) {
        let below = f32x16::from_slice(alphas.token(), pixels.as_flattened());
        let painted = below + (f32x16::block_splat(self.opaque) - below) * alphas;
        painted.store_slice(pixels.as_flattened_mut());
    }
}

//! A few rows of the page, while they are being painted.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x8, f32x16, i32x16, u8x16, u8x64, u32x16};

use super::pixel_rect::PixelRect;
use crate::base::color::Color;

/// Red, green, blue and alpha: sRGB, premultiplied.
pub type BandPixel = [f32; 4];

/// How many pixels are painted at once.
pub const GROUP_WIDTH: usize = 8;

pub type PixelGroup = [BandPixel; GROUP_WIDTH];

#[derive(Default)]
pub struct Band {
    pixels: Vec<BandPixel>,
    /// The first pixel in use, which starts a line of the cache.
    start: usize,
    /// The length of a row, padded to whole batches.
    stride: usize,
    bottom: i32,
    is_opaque: bool,
}

impl Band {
    /// The most rows that a band has. Bands are counted from the bottom of the page.
    pub const HEIGHT: i32 = 32;

    /// How many pixels become bytes at once.
    const BATCH_WIDTH: usize = 16;

    /// The bands that hold some rows, of which there is at least one.
    #[inline]
    pub fn indices_for(rows: Range<i32>) -> Range<usize> {
        (rows.start / Self::HEIGHT) as usize..((rows.end - 1) / Self::HEIGHT) as usize + 1
    }

    pub fn rows_of(band: usize) -> Range<i32> {
        band as i32 * Self::HEIGHT..(band as i32 + 1) * Self::HEIGHT
    }

    /// Starts on the rows of `window`, which is as wide as the page.
    pub fn clear(&mut self, window: PixelRect, background: Color) {
        // An odd number keeps the rows from competing for the same lines of the cache.
        self.stride = ((window.max.x as usize + GROUP_WIDTH).div_ceil(Self::BATCH_WIDTH) | 1)
            * Self::BATCH_WIDTH;
        self.bottom = window.min.y;
        self.is_opaque = background.alpha >= 1.0;
        let pixel = (background.rgb.extend(1.0) * background.alpha).to_array();
        self.pixels.clear();
        self.pixels.resize(self.stride * window.rows().len() + 3, pixel);
        self.start = self.pixels.as_ptr().addr().wrapping_neg() % 64 / size_of::<BandPixel>();
    }

    #[inline(always)]
    pub fn row(&mut self, y: i32) -> &mut [BandPixel] {
        &mut self.pixels[self.start + (y - self.bottom) as usize * self.stride..][..self.stride]
    }

    /// All the groups from the one at `x` and `y` on, and how many make a row. Each row has one
    /// to spare.
    #[inline(always)]
    pub fn groups_from(&mut self, x: usize, y: i32) -> (&mut [PixelGroup], usize) {
        let first = self.start + (y - self.bottom) as usize * self.stride + x;
        (self.pixels[first..].as_chunks_mut().0, self.stride / GROUP_WIDTH)
    }

    /// Writes some of its rows, of `width` pixels, as straight-alpha RGBA8, top first.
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
        let mut levels = [u32x16::splat(simd, 0); 4];
        for (levels, four) in levels.iter_mut().zip(batch.as_flattened().chunks_exact(16)) {
            let mut four = f32x16::from_slice(simd, four);
            if !self.is_opaque {
                four = unpremultiply(four);
            }
            *levels = (four.min(1.0) * 255.0 + 0.5).to_int::<i32x16<S>>().bitcast();
        }
        let [a, b, c, d] = levels;
        a.narrow(b).narrow(c.narrow(d))
    }
}

/// Four pixels with straight alpha. One that rounds to transparent becomes all zero.
#[inline(always)]
fn unpremultiply<S: Simd>(pixels: f32x16<S>) -> f32x16<S> {
    let simd = pixels.token();
    let last_lane = u8x16::simd_from(simd, std::array::from_fn(|byte| 12 + byte as u8 % 4));
    let alpha = pixels.swizzle_dyn_within_blocks(u8x64::block_splat(last_lane));
    let divisor = alpha.max(f32x16::block_splat([1e-3, 1e-3, 1e-3, 1.0].simd_into(simd)));
    alpha.simd_ge(0.5 / 255.0).select(pixels / divisor, f32x16::splat(simd, 0.0))
}

/// Paints `above` over a pixel.
#[inline(always)]
pub fn composite<S: Simd>(simd: S, above: BandPixel, pixel: &mut BandPixel) {
    let below = f32x4::load_array_ref(simd, pixel);
    (f32x4::load_array(simd, above) + below * (1.0 - above[3])).store_array(pixel);
}

/// A colour, ready to be painted with.
#[derive(Clone, Copy)]
pub struct SolidPaint<S: Simd> {
    opaque: f32x4<S>,
    alpha: f32,
}

impl<S: Simd> SolidPaint<S> {
    #[inline(always)]
    pub fn new(simd: S, color: Color) -> Self {
        // Many coats of true black would leave subnormal numbers, which are slow.
        let opaque = f32x4::load_array(simd, color.rgb.extend(1.0).to_array()).max(1e-10);
        Self { opaque, alpha: color.alpha }
    }

    /// Paints each pixel with its own coverage.
    #[inline(always)]
    pub fn paint_group(self, pixels: &mut PixelGroup, coverage: f32x8<S>) {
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

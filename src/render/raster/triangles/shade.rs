//! Deferred shading: records where each triangle is visible, then shades only those pixels.

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x8, i32x8};
use glam::Vec3;

use super::tile::{TILE_PIXELS, TILE_WIDTH};
use crate::render::raster::band::BandPixel;
use crate::render::shading::{Interpolants, TriangleShader};

/// Adjacent pixels in a row to which one triangle contributes with the same weight.
#[derive(Clone, Copy)]
struct CoverageSpan {
    /// The index of the first pixel in the tile's buffers.
    start: u16,
    length: u16,
    /// The fraction of each pixel's colour that comes from the triangle, with its alpha included.
    weight: f32,
    /// The index of the same triangle's previous span, or [`CoverageSpans::NONE`].
    previous: u32,
}

/// The visible pixels of a tile, as a linked list of spans per triangle.
#[derive(Default)]
pub struct CoverageSpans {
    spans: Vec<CoverageSpan>,
    /// The index of each triangle's most recent span, by triangle id.
    heads: Vec<u32>,
}

impl CoverageSpans {
    const NONE: u32 = u32::MAX;

    /// Removes all spans, to start a tile with this number of triangles.
    pub fn clear(&mut self, triangles: usize) {
        self.spans.clear();
        self.heads.clear();
        self.heads.resize(triangles, Self::NONE);
    }

    pub fn triangle_count(&self) -> usize {
        self.heads.len()
    }

    /// Adds a span of `length` pixels from index `pixel`. Does nothing if `triangle_id` is out of
    /// range, as it is for background samples.
    #[inline(always)]
    pub fn add(&mut self, triangle_id: u32, pixel: usize, length: usize, weight: f32) {
        if let Some(head) = self.heads.get_mut(triangle_id as usize) {
            let previous = std::mem::replace(head, self.spans.len() as u32);
            self.spans.push(CoverageSpan {
                start: pixel as u16,
                length: length as u16,
                weight,
                previous,
            });
        }
    }

    #[inline(always)]
    pub fn is_visible(&self, triangle_id: usize) -> bool {
        self.heads[triangle_id] != Self::NONE
    }

    /// Shades a triangle's pixels, and adds the weighted colours to `color_buffer`. The origin of
    /// `shader` must be the centre of the tile's pixel (0, 0).
    #[inline(always)]
    pub fn shade<S: Simd>(
        &self,
        simd: S,
        triangle_id: usize,
        shader: &TriangleShader,
        color_buffer: &mut [BandPixel; TILE_PIXELS],
    ) {
        let mut batch = ShadingBatch::default();
        let mut next = self.heads[triangle_id];
        while let Some(&CoverageSpan { start, length, weight, previous }) =
            self.spans.get(next as usize)
        {
            for pixel in start..start + length {
                match shader {
                    TriangleShader::Constant(rgb) => accumulate(
                        simd,
                        *rgb,
                        weight,
                        &mut color_buffer[pixel as usize % TILE_PIXELS],
                    ),
                    TriangleShader::Interpolated(interpolants) => {
                        if batch.push(pixel, weight) {
                            batch.flush(simd, interpolants, color_buffer);
                        }
                    }
                }
            }
            next = previous;
        }
        if let (TriangleShader::Interpolated(interpolants), 1..) = (shader, batch.length) {
            batch.flush(simd, interpolants, color_buffer);
        }
    }
}

/// Up to eight pixels of one triangle, queued to be shaded in one SIMD call.
#[derive(Default)]
struct ShadingBatch {
    pixels: [i32; 8],
    weights: [f32; 8],
    length: usize,
}

impl ShadingBatch {
    /// Queues a pixel, and returns whether the batch is now full.
    #[inline(always)]
    fn push(&mut self, pixel: u16, weight: f32) -> bool {
        (self.pixels[self.length], self.weights[self.length]) = (pixel.into(), weight);
        self.length += 1;
        self.length == self.pixels.len()
    }

    /// Shades the queued pixels and empties the batch.
    #[inline(always)]
    fn flush<S: Simd>(
        &mut self,
        simd: S,
        interpolants: &Interpolants,
        color_buffer: &mut [BandPixel; TILE_PIXELS],
    ) {
        let pixels = i32x8::load_array(simd, self.pixels);
        let (x, y) = (pixels & (TILE_WIDTH - 1), pixels >> TILE_WIDTH.ilog2());
        let colors = interpolants.colors::<S>(x.to_float::<f32x8<S>>(), y.to_float());
        for lane in 0..std::mem::take(&mut self.length) {
            let sum = &mut color_buffer[self.pixels[lane] as usize % TILE_PIXELS];
            accumulate(simd, colors.lane(lane), self.weights[lane], sum);
        }
    }
}

/// Adds a colour to a premultiplied sum, with `weight` as its alpha.
#[inline(always)]
fn accumulate<S: Simd>(simd: S, rgb: Vec3, weight: f32, sum: &mut BandPixel) {
    (f32x4::load_array(simd, rgb.extend(1.0).to_array()) * weight + f32x4::load_array(simd, *sum))
        .store_array(sum);
}

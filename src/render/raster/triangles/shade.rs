//! What share of which pixels each triangle has, and shading them.

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x8, i32x8};
use glam::Vec3;

use super::tile::{TILE_PIXELS, TILE_WIDTH};
use crate::render::raster::band::BandPixel;
use crate::render::shading::{Interpolants, TriangleShader};

/// The same share of some pixels in a row.
#[derive(Clone, Copy)]
struct CoverageSpan {
    start: u16,
    length: u16,
    weight: f32,
    /// The triangle's span before this one.
    previous: u32,
}

#[derive(Default)]
pub struct CoverageSpans {
    spans: Vec<CoverageSpan>,
    /// The last span of each of the tile's triangles.
    heads: Vec<u32>,
}

impl CoverageSpans {
    const NONE: u32 = u32::MAX;

    /// Starts a tile with this many triangles.
    pub fn clear(&mut self, triangles: usize) {
        self.spans.clear();
        self.heads.clear();
        self.heads.resize(triangles, Self::NONE);
    }

    pub fn triangle_count(&self) -> usize {
        self.heads.len()
    }

    /// Does nothing if `owner` is not one of the triangles.
    #[inline(always)]
    pub fn add(&mut self, triangle_id: u32, pixel: usize, length: usize, weight: f32) {
        if let Some(heads) = self.heads.get_mut(triangle_id as usize) {
            let previous = std::mem::replace(heads, self.spans.len() as u32);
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

    /// Adds a triangle's light to `sums`. The facet's origin is the centre of the first pixel.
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
                    TriangleShader::Constant(rgb) => {
                        add(simd, *rgb, weight, &mut color_buffer[pixel as usize % TILE_PIXELS])
                    }
                    TriangleShader::Interpolated(gradient) => {
                        if batch.push(pixel, weight) {
                            batch.flush(simd, gradient, color_buffer);
                        }
                    }
                }
            }
            next = previous;
        }
        if let (TriangleShader::Interpolated(gradient), 1..) = (shader, batch.length) {
            batch.flush(simd, gradient, color_buffer);
        }
    }
}

/// Pixels that wait to be shaded together.
#[derive(Default)]
struct ShadingBatch {
    pixels: [i32; 8],
    weights: [f32; 8],
    length: usize,
}

impl ShadingBatch {
    /// Says whether it is now full.
    #[inline(always)]
    fn push(&mut self, pixel: u16, weight: f32) -> bool {
        (self.pixels[self.length], self.weights[self.length]) = (pixel.into(), weight);
        self.length += 1;
        self.length == self.pixels.len()
    }

    #[inline(always)]
    fn flush<S: Simd>(
        &mut self,
        simd: S,
        gradient: &Interpolants,
        color_buffer: &mut [BandPixel; TILE_PIXELS],
    ) {
        let pixels = i32x8::load_array(simd, self.pixels);
        let (x, y) = (pixels & (TILE_WIDTH - 1), pixels >> TILE_WIDTH.ilog2());
        let colors = gradient.colors::<S>(x.to_float::<f32x8<S>>(), y.to_float());
        for lane in 0..std::mem::take(&mut self.length) {
            let sum = &mut color_buffer[self.pixels[lane] as usize % TILE_PIXELS];
            add(simd, colors.lane(lane), self.weights[lane], sum);
        }
    }
}

#[inline(always)]
fn add<S: Simd>(simd: S, rgb: Vec3, weight: f32, sum: &mut BandPixel) {
    (f32x4::load_array(simd, rgb.extend(1.0).to_array()) * weight + f32x4::load_array(simd, *sum))
        .store_array(sum);
}

//! What share of which pixels each triangle has, and shading them.

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x8, i32x8};
use glam::Vec3;

use super::tile::{PIXELS, WIDTH};
use crate::drawing::{Facet, Gradient};
use crate::raster::band::Pixel;

/// The same share of some pixels in a row.
#[derive(Clone, Copy)]
struct Span {
    start: u16,
    length: u16,
    share: f32,
    /// The triangle's span before this one.
    earlier: u32,
}

#[derive(Default)]
pub struct Shares {
    spans: Vec<Span>,
    /// The last span of each of the tile's triangles.
    latest: Vec<u32>,
}

impl Shares {
    const NONE: u32 = u32::MAX;

    /// Starts a tile with this many triangles.
    pub fn clear(&mut self, triangles: usize) {
        self.spans.clear();
        self.latest.clear();
        self.latest.resize(triangles, Self::NONE);
    }

    pub fn triangles(&self) -> usize {
        self.latest.len()
    }

    /// Does nothing if `owner` is not one of the triangles.
    #[inline(always)]
    pub fn add(&mut self, owner: u32, pixel: usize, length: usize, share: f32) {
        if let Some(latest) = self.latest.get_mut(owner as usize) {
            let earlier = std::mem::replace(latest, self.spans.len() as u32);
            self.spans.push(Span { start: pixel as u16, length: length as u16, share, earlier });
        }
    }

    #[inline(always)]
    pub fn has_any(&self, owner: usize) -> bool {
        self.latest[owner] != Self::NONE
    }

    /// Adds a triangle's light to `sums`. The facet's origin is the centre of the first pixel.
    #[inline(always)]
    pub fn shade<S: Simd>(&self, simd: S, owner: usize, facet: &Facet, sums: &mut [Pixel; PIXELS]) {
        let mut batch = Batch::default();
        let mut next = self.latest[owner];
        while let Some(&Span { start, length, share, earlier }) = self.spans.get(next as usize) {
            for pixel in start..start + length {
                match facet {
                    Facet::Even(rgb) => add(simd, *rgb, share, &mut sums[pixel as usize % PIXELS]),
                    Facet::Graded(gradient) => {
                        if batch.push(pixel, share) {
                            batch.flush(simd, gradient, sums);
                        }
                    }
                }
            }
            next = earlier;
        }
        if let (Facet::Graded(gradient), 1..) = (facet, batch.length) {
            batch.flush(simd, gradient, sums);
        }
    }
}

/// Pixels that wait to be shaded together.
#[derive(Default)]
struct Batch {
    pixels: [i32; 8],
    shares: [f32; 8],
    length: usize,
}

impl Batch {
    /// Says whether it is now full.
    #[inline(always)]
    fn push(&mut self, pixel: u16, share: f32) -> bool {
        (self.pixels[self.length], self.shares[self.length]) = (pixel.into(), share);
        self.length += 1;
        self.length == self.pixels.len()
    }

    #[inline(always)]
    fn flush<S: Simd>(&mut self, simd: S, gradient: &Gradient, sums: &mut [Pixel; PIXELS]) {
        let pixels = i32x8::load_array(simd, self.pixels);
        let (x, y) = (pixels & (WIDTH - 1), pixels >> WIDTH.ilog2());
        let colors = gradient.colors::<S>(x.to_float::<f32x8<S>>(), y.to_float());
        for lane in 0..std::mem::take(&mut self.length) {
            let sum = &mut sums[self.pixels[lane] as usize % PIXELS];
            add(simd, colors.lane(lane), self.shares[lane], sum);
        }
    }
}

#[inline(always)]
fn add<S: Simd>(simd: S, rgb: Vec3, share: f32, sum: &mut Pixel) {
    (f32x4::load_array(simd, rgb.extend(1.0).to_array()) * share + f32x4::load_array(simd, *sum))
        .store_array(sum);
}

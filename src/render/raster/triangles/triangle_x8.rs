//! Batches of eight triangles in structure-of-arrays form, for triangle setup with SIMD.

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, i32x8, i64x8};
use glam::{DVec3, IVec2};

use super::tile::SAMPLE_GRID;
use crate::render::raster::pixel_rect::PixelRect;

/// The number of fractional bits in a snapped coordinate: vertices snap to 1/256 of a pixel.
pub const SUBPIXEL_BITS: u32 = 8;

/// The right shift that converts subpixels to units of the sample grid.
pub const GRID_SHIFT: u32 = SUBPIXEL_BITS - SAMPLE_GRID.ilog2();

/// The page coordinates of eight triangles, indexed by corner, axis and lane. Lanes that are not
/// set keep their previous values.
#[derive(Default)]
#[repr(align(64))]
pub struct TriangleX8([[[f64; 8]; 3]; 3]);

impl TriangleX8 {
    pub const LANES: usize = 8;

    #[inline(always)]
    pub fn set(&mut self, lane: usize, corners: [DVec3; 3]) {
        for ([x, y, z], corner) in self.0.iter_mut().zip(corners) {
            (x[lane], y[lane], z[lane]) = corner.into();
        }
    }

    /// The x, y and depth of one corner of each triangle.
    #[inline(always)]
    pub fn corner<S: Simd>(&self, simd: S, corner: usize) -> [f64x8<S>; 3] {
        let [x, y, z] = self.0[corner];
        [x.simd_into(simd), y.simd_into(simd), z.simd_into(simd)]
    }

    /// Rounds the corners to subpixels, measured from pixel `origin`. The result is indexed by axis
    /// and then by corner.
    #[inline(always)]
    pub fn snap<S: Simd>(&self, simd: S, origin: IVec2) -> [[i32x8<S>; 3]; 2] {
        // Adding 1.5 * 2^52 rounds to an integer and leaves it in the low bits of the mantissa.
        const ROUNDER: f64 = (3_u64 << 51) as f64;
        let mut snapped = [[i32x8::splat(simd, 0); 3]; 2];
        for (axis, snapped) in snapped.iter_mut().enumerate() {
            for (snapped, corner) in snapped.iter_mut().zip(&self.0) {
                let subpixels =
                    f64x8::load_array(simd, corner[axis]) * f64::from(1 << SUBPIXEL_BITS);
                let (lower, upper) = (subpixels + ROUNDER).bitcast::<i64x8<S>>().split();
                *snapped = lower.narrow(upper) - (origin[axis] << SUBPIXEL_BITS);
            }
        }
        snapped
    }
}

/// Eight [`PixelRect`]s, one per SIMD lane.
#[derive(Clone, Copy)]
pub struct PixelRectX8<S: Simd> {
    pub min: [i32x8<S>; 2],
    pub max: [i32x8<S>; 2],
}

impl<S: Simd> PixelRectX8<S> {
    /// The pixels in which each snapped triangle may cover a sample. Samples are at least one grid
    /// step from the border of their pixel, which allows a slightly tighter box.
    #[inline(always)]
    pub fn bounding(snapped: &[[i32x8<S>; 3]; 2]) -> Self {
        let margin = 1 << GRID_SHIFT;
        let mut boxes = Self { min: [snapped[0][0]; 2], max: [snapped[0][0]; 2] };
        for (axis, &[a, b, c]) in snapped.iter().enumerate() {
            boxes.min[axis] = (a.min(b).min(c) + (margin - 1)) >> SUBPIXEL_BITS;
            boxes.max[axis] = ((a.max(b).max(c) - margin) >> SUBPIXEL_BITS) + 1;
        }
        boxes
    }

    #[inline(always)]
    pub fn intersection(self, PixelRect { min, max }: PixelRect) -> Self {
        Self {
            min: [self.min[0].max(min.x), self.min[1].max(min.y)],
            max: [self.max[0].min(max.x), self.max[1].min(max.y)],
        }
    }

    /// The bounding box of the first `count` lanes.
    #[inline(always)]
    pub fn union(&self, count: usize) -> PixelRect {
        let Self { min: [left, bottom], max: [right, top] } = *self;
        let simd = left.token();
        let is_used = i32x8::from_fn(simd, |lane| lane as i32).simd_lt(count as i32);
        let (highest, lowest) = (i32x8::splat(simd, i32::MAX), i32x8::splat(simd, i32::MIN));
        let (left, bottom) = (is_used.select(left, highest), is_used.select(bottom, highest));
        let (right, top) = (is_used.select(right, lowest), is_used.select(top, lowest));
        PixelRect {
            min: IVec2::new(left.reduce_min(), bottom.reduce_min()),
            max: IVec2::new(right.reduce_max(), top.reduce_max()),
        }
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> PixelRect {
        let Self { min: [left, bottom], max: [right, top] } = self;
        PixelRect {
            min: IVec2::new(left[lane], bottom[lane]),
            max: IVec2::new(right[lane], top[lane]),
        }
    }
}

//! The part of a band whose samples are in memory at once.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};
use glam::{DVec2, IVec2};

use crate::render::raster::band::Band;
use crate::render::raster::pixel_rect::PixelRect;

pub const MSAA_SAMPLES: usize = 8;

/// Samples lie on a grid with this many steps to a pixel.
pub const SAMPLE_GRID: i32 = 16;

#[derive(Clone, Copy)]
pub struct RasterTile<S: Simd> {
    pub simd: S,
    /// Its bottom-left pixel on the page.
    pub origin: IVec2,
    /// The pixels to paint, counted from `origin`.
    pub window: PixelRect,
    /// Depths are measured from this.
    pub depth_origin: f64,
    /// The x and y of the samples in a pixel, in steps of the grid.
    pub sample_steps: [i32x8<S>; 2],
    /// The same in pixels.
    pub sample_offsets: [f32x8<S>; 2],
}

pub const TILE_WIDTH: i32 = 64;
pub const TILE_PIXELS: usize = (TILE_WIDTH * Band::HEIGHT) as usize;

impl<S: Simd> RasterTile<S> {
    /// The part of `window` that is in a column of tiles.
    #[inline(always)]
    pub fn new(simd: S, window: PixelRect, column: usize, antialias: bool) -> Self {
        let origin = IVec2::new(column as i32 * TILE_WIDTH, window.min.y);
        let whole = PixelRect { min: IVec2::ZERO, max: IVec2::new(TILE_WIDTH, Band::HEIGHT) };
        let window = PixelRect { min: window.min - origin, max: window.max - origin };
        // The standard pattern of Direct3D and Vulkan, which has a sample in each row and column.
        let [x, y] = match antialias {
            true => [[9, 7, 13, 5, 3, 1, 11, 15], [5, 11, 9, 3, 13, 7, 15, 1]],
            false => [[SAMPLE_GRID / 2; MSAA_SAMPLES]; 2],
        };
        let (x, y) = (i32x8::load_array(simd, x), i32x8::load_array(simd, y));
        let step = 1.0 / SAMPLE_GRID as f32;
        let offsets = [x.to_float::<f32x8<S>>() * step, y.to_float::<f32x8<S>>() * step];
        let window = window.intersection(whole);
        Self {
            simd,
            origin,
            window,
            depth_origin: 0.0,
            sample_steps: [x, y],
            sample_offsets: offsets,
        }
    }

    /// Where the centre of a pixel is on the page.
    pub fn pixel_center(&self, x: i32, y: i32) -> DVec2 {
        (self.origin + IVec2::new(x, y)).as_dvec2() + 0.5
    }
}

/// Where a pixel is in a tile's buffers.
#[inline(always)]
pub fn pixel_index(x: i32, y: i32) -> usize {
    (y * TILE_WIDTH + x) as usize % TILE_PIXELS
}

//! Tiles, the parts of a band whose samples are in memory at once, and the MSAA sample pattern.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};
use glam::{DVec2, IVec2};

use crate::render::raster::band::Band;
use crate::render::raster::pixel_rect::PixelRect;

/// The number of samples per pixel.
pub const MSAA_SAMPLES: usize = 8;

/// Sample positions are multiples of 1 / `SAMPLE_GRID` of a pixel.
pub const SAMPLE_GRID: i32 = 16;

/// The x and y coordinates of the samples on that grid. This is the standard 8× pattern of Direct3D
/// and Vulkan, in which no two samples share a row or column.
const SAMPLE_PATTERN: [[i32; MSAA_SAMPLES]; 2] =
    [[9, 7, 13, 5, 3, 1, 11, 15], [5, 11, 9, 3, 13, 7, 15, 1]];

/// A rectangle of [`TILE_WIDTH`] by [`Band::HEIGHT`] pixels, with the sample pattern in SIMD form.
#[derive(Clone, Copy)]
pub struct RasterTile<S: Simd> {
    pub simd: S,
    /// The page coordinates of the tile's bottom-left pixel, which is the origin of tile
    /// coordinates.
    pub origin: IVec2,
    /// The pixels to paint, in tile coordinates.
    pub window: PixelRect,
    /// Subtracted from depths before they are converted to single precision.
    pub depth_origin: f64,
    /// The x and y of the samples within a pixel, in units of the sample grid.
    pub sample_steps: [i32x8<S>; 2],
    /// The same positions in pixels.
    pub sample_offsets: [f32x8<S>; 2],
}

pub const TILE_WIDTH: i32 = 64;
pub const TILE_PIXELS: usize = (TILE_WIDTH * Band::HEIGHT) as usize;

impl<S: Simd> RasterTile<S> {
    /// The tile in `column` of a band's `window`. Without `antialias`, every sample is at the
    /// centre of its pixel.
    #[inline(always)]
    pub fn new(simd: S, window: PixelRect, column: usize, antialias: bool) -> Self {
        let origin = IVec2::new(column as i32 * TILE_WIDTH, window.min.y);
        let whole = PixelRect { min: IVec2::ZERO, max: IVec2::new(TILE_WIDTH, Band::HEIGHT) };
        let window = PixelRect { min: window.min - origin, max: window.max - origin };
        let [x, y] = match antialias {
            true => SAMPLE_PATTERN,
            false => [[SAMPLE_GRID / 2; MSAA_SAMPLES]; 2],
        };
        let (x, y) = (i32x8::load_array(simd, x), i32x8::load_array(simd, y));
        let step = 1.0 / SAMPLE_GRID as f32;
        let sample_offsets = [x.to_float::<f32x8<S>>() * step, y.to_float::<f32x8<S>>() * step];
        let window = window.intersection(whole);
        Self { simd, origin, window, depth_origin: 0.0, sample_steps: [x, y], sample_offsets }
    }

    /// The page coordinates of the centre of the tile's pixel (`x`, `y`).
    pub fn pixel_center(&self, x: i32, y: i32) -> DVec2 {
        (self.origin + IVec2::new(x, y)).as_dvec2() + 0.5
    }
}

/// The index of pixel (`x`, `y`) in a tile's buffers. The remainder changes no valid index, but
/// lets the compiler omit bounds checks.
#[inline(always)]
pub fn pixel_index(x: i32, y: i32) -> usize {
    (y * TILE_WIDTH + x) as usize % TILE_PIXELS
}

//! The part of a band whose samples are in memory at once.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};
use glam::{DVec2, IVec2};

use crate::raster::band::Band;
use crate::raster::window::Window;

pub const SAMPLES: usize = 8;

/// Samples lie on a grid with this many steps to a pixel.
pub const GRID: i32 = 16;

#[derive(Clone, Copy)]
pub struct Tile<S: Simd> {
    pub simd: S,
    /// Its bottom-left pixel on the page.
    pub origin: IVec2,
    /// The pixels to paint, counted from `origin`.
    pub window: Window,
    /// Depths are measured from this.
    pub datum: f64,
    /// The x and y of the samples in a pixel, in steps of the grid.
    pub steps: [i32x8<S>; 2],
    /// The same in pixels.
    pub offsets: [f32x8<S>; 2],
}

pub const WIDTH: i32 = 64;
pub const PIXELS: usize = (WIDTH * Band::HEIGHT) as usize;

impl<S: Simd> Tile<S> {
    /// The part of `window` that is in a column of tiles.
    #[inline(always)]
    pub fn new(simd: S, window: Window, column: usize, antialias: bool) -> Self {
        let origin = IVec2::new(column as i32 * WIDTH, window.min.y);
        let whole = Window { min: IVec2::ZERO, max: IVec2::new(WIDTH, Band::HEIGHT) };
        let window = Window { min: window.min - origin, max: window.max - origin };
        // The standard pattern of Direct3D and Vulkan, which has a sample in each row and column.
        let [x, y] = match antialias {
            true => [[9, 7, 13, 5, 3, 1, 11, 15], [5, 11, 9, 3, 13, 7, 15, 1]],
            false => [[GRID / 2; SAMPLES]; 2],
        };
        let (x, y) = (i32x8::load_array(simd, x), i32x8::load_array(simd, y));
        let step = 1.0 / GRID as f32;
        let offsets = [x.to_float::<f32x8<S>>() * step, y.to_float::<f32x8<S>>() * step];
        let window = window.intersection(whole);
        Self { simd, origin, window, datum: 0.0, steps: [x, y], offsets }
    }

    /// Where the centre of a pixel is on the page.
    pub fn center(&self, x: i32, y: i32) -> DVec2 {
        (self.origin + IVec2::new(x, y)).as_dvec2() + 0.5
    }
}

/// Where a pixel is in a tile's buffers.
#[inline(always)]
pub fn pixel_index(x: i32, y: i32) -> usize {
    (y * WIDTH + x) as usize % PIXELS
}

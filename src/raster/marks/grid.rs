//! Cells over the shape at hand, one for each group of pixels.
//!
//! The grid is only as wide as the shape, so that a small shape stays in the cache. It is all zero
//! between shapes.

use std::ops::Range;

use crate::raster::band::{Band, GROUP};

/// How many times the winding number is sampled in a pixel.
pub const SAMPLES: usize = 16;

/// How the winding number at each sample differs from that in the pixel on the left.
pub type Steps = [i16; SAMPLES];

/// What the edges have added to one group of pixels.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Cell {
    pub areas: [f32; GROUP],
    /// What they add to every pixel farther right.
    pub carry: f32,
}

#[derive(Default)]
pub struct Storage {
    cells: Vec<Cell>,
    steps: Vec<Steps>,
    touched: Vec<u64>,
}

pub struct Grid<'a> {
    /// The column of the page that it starts at, which starts a group.
    pub left: usize,
    /// How many cells a row has.
    pub pitch: usize,
    pub cells: &'a mut [Cell],
    /// One for each pixel of each cell.
    pub steps: &'a mut [Steps],
    /// A bit for each cell, at `row << shift | group`.
    pub touched: &'a mut [u64],
    pub shift: u32,
}

impl Storage {
    /// A grid as high as a band, with room for rounding beyond `columns`.
    #[inline]
    pub fn grid(&mut self, columns: Range<usize>) -> Grid<'_> {
        let left = columns.start / GROUP * GROUP;
        // An odd pitch keeps the rows from competing for the same lines of the cache.
        let pitch = ((columns.end + 1 - left) / GROUP + 1) | 1;
        let shift = pitch.next_power_of_two().ilog2();
        let count = (Band::HEIGHT as usize) << shift;
        if self.cells.len() < count {
            self.grow(count);
        }
        let Self { cells, steps, touched } = self;
        Grid { left, pitch, cells, steps, touched: &mut touched[..count.div_ceil(64)], shift }
    }

    fn grow(&mut self, count: usize) {
        // Fresh zeroed pages would be read before they are written, and so fault twice.
        self.cells.resize(count, Cell::default());
        self.steps.resize(count * GROUP, Steps::default());
        self.touched.resize(count.div_ceil(64), 0);
    }
}

impl Grid<'_> {
    #[inline(always)]
    pub fn touch(&mut self, bit: usize) {
        self.touched[bit / 64] |= 1 << (bit % 64);
    }
}

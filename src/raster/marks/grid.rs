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
    /// One for each pixel of each cell, in the rows that have them.
    pub steps: &'a mut [Steps],
    /// A bit for each cell, at `row << shift | group`.
    pub touched: &'a mut [u64],
    pub shift: u32,
}

impl Storage {
    /// A grid as high as a band, with room for rounding beyond `columns`. Only the rows up to the
    /// end of those that are `sampled` have steps.
    #[inline]
    pub fn grid(&mut self, columns: Range<usize>, sampled: &Range<i32>) -> Grid<'_> {
        let left = columns.start / GROUP * GROUP;
        // An odd pitch keeps the rows from competing for the same lines of the cache.
        let pitch = ((columns.end + 1 - left) / GROUP + 1) | 1;
        let shift = pitch.next_power_of_two().ilog2();
        let height = Band::HEIGHT as usize;
        let sampled_height = if sampled.is_empty() { 0 } else { sampled.end as usize };
        let Self { cells, steps, touched } = self;
        Grid {
            left,
            pitch,
            cells: at_least(cells, height * pitch),
            steps: at_least(steps, sampled_height * pitch * GROUP),
            touched: at_least(touched, (height << shift).div_ceil(64)),
            shift,
        }
    }
}

#[inline]
fn at_least<T: Clone + Default>(items: &mut Vec<T>, count: usize) -> &mut [T] {
    if items.len() < count {
        // Fresh zeroed pages would be read before they are written, and so fault twice.
        items.resize(count, T::default());
    }
    &mut items[..count]
}

impl Grid<'_> {
    #[inline(always)]
    pub fn touch(&mut self, bit: usize) {
        self.touched[bit / 64] |= 1 << (bit % 64);
    }
}

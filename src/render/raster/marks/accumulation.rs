//! Cells over the shape at hand, one for each group of pixels.
//!
//! The grid is only as wide as the shape, so that a small shape stays in the cache. It is all zero
//! between shapes.

use std::ops::Range;

use crate::render::raster::band::{Band, GROUP_WIDTH};

/// How many times the winding number is sampled in a pixel.
pub const WINDING_SAMPLES: usize = 16;

/// How the winding number at each sample differs from that in the pixel on the left.
pub type WindingDeltas = [i16; WINDING_SAMPLES];

/// What the edges have added to one group of pixels.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct AccumulationCell {
    pub areas: [f32; GROUP_WIDTH],
    /// What they add to every pixel farther right.
    pub carry: f32,
}

#[derive(Default)]
pub struct AccumulationStorage {
    cells: Vec<AccumulationCell>,
    winding_deltas: Vec<WindingDeltas>,
    touched: Vec<u64>,
}

pub struct AccumulationGrid<'a> {
    /// The column of the page that it starts at, which starts a group.
    pub left: usize,
    /// How many cells a row has.
    pub pitch: usize,
    pub cells: &'a mut [AccumulationCell],
    /// One for each pixel of each cell, in the rows that have them.
    pub winding_deltas: &'a mut [WindingDeltas],
    /// A bit for each cell, at `row << shift | group`.
    pub touched: &'a mut [u64],
    pub shift: u32,
}

impl AccumulationStorage {
    /// A grid as high as a band, with room for rounding beyond `columns`. Only the rows up to the
    /// end of those that are `sampled` have steps.
    #[inline]
    pub fn grid(&mut self, columns: Range<usize>, sampled: &Range<i32>) -> AccumulationGrid<'_> {
        let left = columns.start / GROUP_WIDTH * GROUP_WIDTH;
        // An odd pitch keeps the rows from competing for the same lines of the cache.
        let pitch = ((columns.end + 1 - left) / GROUP_WIDTH + 1) | 1;
        let shift = pitch.next_power_of_two().ilog2();
        let height = Band::HEIGHT as usize;
        let sampled_height = if sampled.is_empty() { 0 } else { sampled.end as usize };
        let Self { cells, winding_deltas, touched } = self;
        AccumulationGrid {
            left,
            pitch,
            cells: grow_to(cells, height * pitch),
            winding_deltas: grow_to(winding_deltas, sampled_height * pitch * GROUP_WIDTH),
            touched: grow_to(touched, (height << shift).div_ceil(64)),
            shift,
        }
    }
}

#[inline]
fn grow_to<T: Clone + Default>(items: &mut Vec<T>, count: usize) -> &mut [T] {
    if items.len() < count {
        // Fresh zeroed pages would be read before they are written, and so fault twice.
        items.resize(count, T::default());
    }
    &mut items[..count]
}

impl AccumulationGrid<'_> {
    #[inline(always)]
    pub fn mark_touched(&mut self, bit: usize) {
        self.touched[bit / 64] |= 1 << (bit % 64);
    }
}

//! The accumulation buffer for the shape being filled, with one cell per group of pixels.
//!
//! The grid is only as wide as the shape, so that a small shape stays in the cache. Its storage is
//! all zero between shapes.

use std::ops::Range;

use crate::render::raster::band::{Band, GROUP_WIDTH};

/// The number of points per pixel at which the winding number is sampled.
pub const WINDING_SAMPLES: usize = 16;

/// For each sample of a pixel, its winding number minus that of the same sample one pixel to the
/// left.
pub type WindingDeltas = [i16; WINDING_SAMPLES];

/// The signed area that edges have added to one group of pixels.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct AccumulationCell {
    pub areas: [f32; GROUP_WIDTH],
    /// The signed area that those edges add to every pixel to the right of the group.
    pub carry: f32,
}

/// The memory behind an [`AccumulationGrid`], which is reused from shape to shape.
#[derive(Default)]
pub struct AccumulationStorage {
    cells: Vec<AccumulationCell>,
    winding_deltas: Vec<WindingDeltas>,
    touched: Vec<u64>,
}

/// A view of [`AccumulationStorage`] as rows of cells, sized for one shape.
pub struct AccumulationGrid<'a> {
    /// The page column of the grid's left side: a multiple of [`GROUP_WIDTH`].
    pub left: usize,
    /// The number of cells per row.
    pub pitch: usize,
    pub cells: &'a mut [AccumulationCell],
    /// One entry per pixel of each cell, up to the last sampled row.
    pub winding_deltas: &'a mut [WindingDeltas],
    /// A bit set of the cells that edges have written to, indexed by `row << shift | group`.
    pub touched: &'a mut [u64],
    pub shift: u32,
}

impl AccumulationStorage {
    /// Returns a zeroed grid as high as a band that spans `columns`, plus a margin for rounding. It
    /// has winding deltas only for the rows below `sampled.end`.
    #[inline]
    pub fn grid(&mut self, columns: Range<usize>, sampled: &Range<i32>) -> AccumulationGrid<'_> {
        let left = columns.start / GROUP_WIDTH * GROUP_WIDTH;
        // An odd pitch keeps the rows from mapping to the same cache sets.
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

/// Returns the first `count` items, extending `items` with zeros if it is too short.
#[inline]
fn grow_to<T: Clone + Default>(items: &mut Vec<T>, count: usize) -> &mut [T] {
    if items.len() < count {
        // Write the zeros explicitly. Lazily zeroed pages would be read before they are written,
        // and so fault twice.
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

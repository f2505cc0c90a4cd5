//! Exact antialiasing by signed-area accumulation, as in libart and FreeType.
//!
//! In each row, an edge adds the area on its right to the pixels that it passes through, and adds
//! its signed height to a carry that applies to all pixels after them. Edges are sliced into rows
//! in one loop and accumulated in another, so that neither has a hard-to-predict branch.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};

use super::accumulation::AccumulationGrid;
use super::edges::{PathEdge, PathEdges};
use crate::render::raster::band::GROUP_WIDTH;

/// A lower bound on |dx/dy|. Vertical edges are given this slope, so that they need no special
/// case.
const MIN_SLOPE: f32 = 1e-6;

/// The number of slices that can be buffered before they are accumulated.
const CAPACITY: usize = 256;

/// The number of rows of an edge that are sliced at once.
const LANES: usize = 8;

/// A buffer of edge slices, as a structure of arrays. A slice is the part of an edge in one row.
pub struct EdgeSlices {
    /// The index of each slice's leftmost cell in [`AccumulationGrid::cells`].
    cells: [i32; CAPACITY],
    /// The index of the same cell in [`AccumulationGrid::touched`].
    bits: [i32; CAPACITY],
    /// The x of the slice's left end, measured from the left of that cell.
    lefts: [f32; CAPACITY],
    widths: [f32; CAPACITY],
    /// The slice's height per unit of width, negated if the edge points up.
    dy_dx: [f32; CAPACITY],
}

impl Default for EdgeSlices {
    fn default() -> Self {
        let (indices, floats) = ([0; CAPACITY], [0.0; CAPACITY]);
        Self { cells: indices, bits: indices, lefts: floats, widths: floats, dy_dx: floats }
    }
}

impl EdgeSlices {
    /// Adds the signed area of all `edges` to `grid`.
    #[inline(always)]
    pub fn add_areas<S: Simd>(&mut self, simd: S, edges: &PathEdges, grid: &mut AccumulationGrid) {
        let mut count = 0;
        for edge in edges.iter() {
            let Range { start: mut row, end } = edge.rows(simd, edges.rows());
            loop {
                if count > CAPACITY - LANES {
                    self.flush(simd, std::mem::take(&mut count), grid);
                }
                self.slice_edge(simd, &edge, row, count, grid);
                count += (end - row).clamp(0, LANES as i32) as usize;
                row += LANES as i32;
                if row >= end {
                    break;
                }
            }
        }
        self.flush(simd, count, grid);
    }

    /// Stores the slices of `edge` for [`LANES`] rows from `row` up, starting at index `at`. Lanes
    /// past the top of the edge hold garbage, which the caller does not count.
    #[inline(always)]
    fn slice_edge<S: Simd>(
        &mut self,
        simd: S,
        edge: &PathEdge,
        row: i32,
        at: usize,
        grid: &AccumulationGrid,
    ) {
        let PathEdge { low, high, slope, winding } = *edge;
        let rows = i32x8::from_fn(simd, |lane| lane as i32) + row;
        let row_ys: f32x8<S> = rows.to_float();
        let (bottoms, tops) = (row_ys.max(low.y) - low.y, (row_ys + 1.0).min(high.y) - low.y);
        let lefts =
            ((bottoms * slope).min(tops * slope) + (low.x - grid.left as i32 as f32)).max(0.0);
        let groups = lefts.to_int::<i32x8<S>>() >> GROUP_WIDTH.ilog2();
        let dx_dy = f32x8::splat(simd, slope).abs().max(MIN_SLOPE);

        let at = at..at + LANES;
        (rows * grid.pitch as i32 + groups).store_slice(&mut self.cells[at.clone()]);
        ((rows << grid.shift) + groups).store_slice(&mut self.bits[at.clone()]);
        (lefts - (groups << GROUP_WIDTH.ilog2()).to_float::<f32x8<S>>())
            .store_slice(&mut self.lefts[at.clone()]);
        ((tops - bottoms) * dx_dy).store_slice(&mut self.widths[at.clone()]);
        (f32x8::splat(simd, winding.into()) / dx_dy).store_slice(&mut self.dy_dx[at]);
    }

    /// Accumulates the first `count` slices into `grid`.
    #[inline(always)]
    fn flush<S: Simd>(&self, simd: S, count: usize, grid: &mut AccumulationGrid) {
        for index in 0..count.min(CAPACITY) {
            let (first_cell, first_bit) = (self.cells[index] as usize, self.bits[index] as usize);
            let (mut left, width, dy_dx) =
                (self.lefts[index], self.widths[index], self.dy_dx[index]);
            for step in 0.. {
                grid.mark_touched(first_bit + step);
                let cell = &mut grid.cells[first_cell + step];
                let sides = f32x8::from_fn(simd, |lane| (lane + 1) as f32) - left;
                let areas = f32x8::load_array_ref(simd, &cell.areas);
                (areas + area_right_of_edge(sides, width) * dy_dx).store_array(&mut cell.areas);
                if left + width <= GROUP_WIDTH as f32 {
                    cell.carry += width * dy_dx;
                    break;
                }
                left -= GROUP_WIDTH as f32;
            }
        }
    }
}

/// For each pixel, integrates over x in `0..width` the fraction of the pixel that lies to the right
/// of x. `sides` holds the pixels' right sides, measured from the left end of the slice.
#[inline(always)]
fn area_right_of_edge<S: Simd>(sides: f32x8<S>, width: f32) -> f32x8<S> {
    let (enters, leaves) = ((sides - 1.0).max(0.0).min(width), sides.max(0.0).min(width));
    enters + (leaves - enters) * (sides - (enters + leaves) * 0.5)
}

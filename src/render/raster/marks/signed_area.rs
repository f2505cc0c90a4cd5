//! The exact area that edges enclose in each pixel.
//!
//! In each row, an edge adds the area on its right to the cells that it passes through, and leaves
//! its height to be carried on to all that follow, as in libart and FreeType. Edges are first cut
//! into rows and only then added up, so that neither loop has a branch that is hard to predict.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};

use super::accumulation::AccumulationGrid;
use super::edges::{PathEdge, PathEdges};
use crate::render::raster::band::GROUP_WIDTH;

/// An upright edge is given this slope, so that one formula serves for all.
const MIN_SLOPE: f32 = 1e-6;

const CAPACITY: usize = 256;

/// Parts of edges, each within one row.
pub struct EdgeSlices {
    /// Where the first cell of each is, in [`Grid::cells`] and in [`Grid::touched`].
    cells: [i32; CAPACITY],
    bits: [i32; CAPACITY],
    /// From the left of that cell.
    lefts: [f32; CAPACITY],
    widths: [f32; CAPACITY],
    /// The height for each unit of width: negative if the edge runs up.
    rises: [f32; CAPACITY],
}

impl Default for EdgeSlices {
    fn default() -> Self {
        let (whole, real) = ([0; CAPACITY], [0.0; CAPACITY]);
        Self { cells: whole, bits: whole, lefts: real, widths: real, rises: real }
    }
}

impl EdgeSlices {
    #[inline(always)]
    pub fn add_areas<S: Simd>(&mut self, simd: S, edges: &PathEdges, grid: &mut AccumulationGrid) {
        let mut count = 0;
        for edge in edges.iter() {
            let Range { start: mut row, end } = edge.rows(simd, edges.rows());
            loop {
                if count > CAPACITY - 8 {
                    self.flush(simd, std::mem::take(&mut count), grid);
                }
                self.slice_edge(simd, &edge, row, count, grid);
                count += (end - row).clamp(0, 8) as usize;
                row += 8;
                if row >= end {
                    break;
                }
            }
        }
        self.flush(simd, count, grid);
    }

    /// Stores the parts of an edge in eight rows from `row` up. Those beyond its end are nonsense.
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
        let run = f32x8::splat(simd, slope).abs().max(MIN_SLOPE);

        let at = at..at + 8;
        (rows * grid.pitch as i32 + groups).store_slice(&mut self.cells[at.clone()]);
        ((rows << grid.shift) + groups).store_slice(&mut self.bits[at.clone()]);
        (lefts - (groups << GROUP_WIDTH.ilog2()).to_float::<f32x8<S>>())
            .store_slice(&mut self.lefts[at.clone()]);
        ((tops - bottoms) * run).store_slice(&mut self.widths[at.clone()]);
        (f32x8::splat(simd, winding.into()) / run).store_slice(&mut self.rises[at]);
    }

    #[inline(always)]
    fn flush<S: Simd>(&self, simd: S, count: usize, grid: &mut AccumulationGrid) {
        for index in 0..count.min(CAPACITY) {
            let (first_cell, first_bit) = (self.cells[index] as usize, self.bits[index] as usize);
            let (mut left, width, rise) =
                (self.lefts[index], self.widths[index], self.rises[index]);
            for step in 0.. {
                grid.mark_touched(first_bit + step);
                let cell = &mut grid.cells[first_cell + step];
                let sides = f32x8::from_fn(simd, |lane| (lane + 1) as f32) - left;
                let areas = f32x8::load_array_ref(simd, &cell.areas);
                (areas + area_right_of_edge(sides, width) * rise).store_array(&mut cell.areas);
                if left + width <= GROUP_WIDTH as f32 {
                    cell.carry += width * rise;
                    break;
                }
                left -= GROUP_WIDTH as f32;
            }
        }
    }
}

/// For pixels whose right `sides` are these, the integral from 0 to `width` of how much of each is
/// to the right of x.
#[inline(always)]
fn area_right_of_edge<S: Simd>(sides: f32x8<S>, width: f32) -> f32x8<S> {
    let (enters, leaves) = ((sides - 1.0).max(0.0).min(width), sides.max(0.0).min(width));
    enters + (leaves - enters) * (sides - (enters + leaves) * 0.5)
}

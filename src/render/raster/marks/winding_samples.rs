//! How much of a pixel is inside a shape that may overlap itself.
//!
//! The signed area is exact, but it counts a part that is covered twice as twice as large: a line
//! that doubles back would come out bolder. So the winding number is also sampled. Where the
//! samples show no overlap the area stands, and elsewhere they say how much of it to believe.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x8, f32x16, i16x16, i32x4, i32x16, mask32x8};

use super::accumulation::{AccumulationGrid, WINDING_SAMPLES, WindingDeltas};
use super::edges::PathEdge;
use crate::render::display_list::FillRule;
use crate::render::raster::band::GROUP_WIDTH;

/// The column of the sample in each row, found by annealing so that no wide strip misses them all.
const SAMPLE_COLUMNS: [u8; WINDING_SAMPLES] =
    [12, 0, 14, 8, 4, 11, 3, 9, 13, 5, 1, 7, 10, 2, 6, 15];

/// More of a pixel than any strip or dot can cover without covering a sample.
const MAX_UNSAMPLED_AREA: f32 = 0.25;

/// Judges the pixels of a shape by their samples.
pub struct WindingSampler {
    pub rule: FillRule,
    /// If not, every sample is at the centre, and the area is ignored.
    pub antialias: bool,
    /// The rows of the window that need it. In the others, the area is the coverage.
    pub rows: Range<i32>,
}

impl WindingSampler {
    #[inline(always)]
    pub fn add_winding_deltas<S: Simd>(
        &self,
        simd: S,
        edge: &PathEdge,
        grid: &mut AccumulationGrid,
    ) {
        let [x, y] = self.sample_positions(simd);
        let PathEdge { low, high, slope, winding } = *edge;
        let start = low.x - grid.left as i32 as f32;
        for row in edge.rows(simd, self.rows.clone()) {
            // The steps fall in the pixels that the edge passes through, and the one after.
            let ends = f32x4::load_array(simd, [0.0, 1.0, 0.0, 1.0]) + row as f32;
            let ends = ((ends.max(low.y).min(high.y) - low.y) * slope + start).max(0.0);
            let ends: i32x4<S> = ends.to_int();
            let (first, last) = (ends[0].min(ends[1]), ends[0].max(ends[1]) + 1);

            let sample_ys = y + row as f32;
            let columns: i32x16<S> = ((sample_ys - low.y) * slope + start - x).ceil().to_int();
            let is_crossed = sample_ys.simd_gt(low.y) & sample_ys.simd_le(high.y);
            let distances = columns.max(first).min(last) - first;
            let (lower, upper) = is_crossed.select(distances, i32x16::splat(simd, -1)).split();
            let mut distances = lower.narrow(upper);

            let (row, first, last) = (row as usize, first as usize, last as usize);
            for cell in &mut grid.winding_deltas[row * grid.pitch * GROUP_WIDTH..][first..last + 1]
            {
                let steps = i16x16::load_array_ref(simd, cell);
                distances.simd_eq(0).select(steps + winding, steps).store_array(cell);
                distances -= 1;
            }
            // Rounding may put either end in a cell that the areas do not reach.
            for column in [first, last - 1, last] {
                grid.mark_touched((row << grid.shift) + column / GROUP_WIDTH);
            }
        }
    }

    /// The x and y of the samples in a pixel.
    #[inline(always)]
    fn sample_positions<S: Simd>(&self, simd: S) -> [f32x16<S>; 2] {
        if !self.antialias {
            return [f32x16::splat(simd, 0.5); 2];
        }
        let x = f32x16::from_fn(simd, |row| SAMPLE_COLUMNS[row].into());
        let y = f32x16::from_fn(simd, |row| row as f32);
        [(x + 0.5) / WINDING_SAMPLES as f32, (y + 0.5) / WINDING_SAMPLES as f32]
    }

    /// The coverage of a group of pixels. It clears their `steps`, and carries `windings` across.
    #[inline(always)]
    pub fn group_coverage<S: Simd>(
        &self,
        areas: f32x8<S>,
        steps: &mut [WindingDeltas; GROUP_WIDTH],
        windings: &mut i16x16<S>,
    ) -> f32x8<S> {
        let simd = areas.token();
        let (mut per_pixel, mut bits, mut empty) =
            ([*windings; GROUP_WIDTH], i16x16::splat(simd, 0), 0);
        for (lane, (per_pixel, steps)) in per_pixel.iter_mut().zip(steps).enumerate() {
            *windings += i16x16::load_array(simd, std::mem::take(steps));
            (*per_pixel, bits) = (*windings, bits | *windings);
            empty |= u64::from(windings.simd_eq(0).all_true()) << lane;
        }
        if self.antialias && (bits & !1).simd_eq(0).all_true() && areas.simd_lt(1.001).all_true() {
            return mask32x8::from_bitmask(simd, empty)
                .select(areas.min(MAX_UNSAMPLED_AREA), areas);
        }
        let mut coverage = areas;
        for (coverage, windings) in coverage.iter_mut().zip(per_pixel) {
            *coverage = self.pixel_coverage(*coverage, windings);
        }
        coverage
    }

    /// The share of a pixel that is inside, from the size of the integral of the winding number
    /// over it, and that number at the samples.
    #[inline(always)]
    pub fn pixel_coverage<S: Simd>(&self, area: f32, windings: i16x16<S>) -> f32 {
        let is_even_odd = self.rule == FillRule::EvenOdd;
        let counted = if is_even_odd { windings & 1 } else { windings };
        let inside = counted.simd_ne(0).to_bitmask().count_ones() as f32;
        let sampled = inside / WINDING_SAMPLES as f32;
        if !self.antialias || (sampled == 1.0 && area > 1.5 && !is_even_odd) {
            return sampled;
        }
        let (min, max) = (i32::from(windings.reduce_min()), i32::from(windings.reduce_max()));
        match (min, max) {
            _ if is_even_odd && max - min <= 1 => {
                (area - 2.0 * (area / 2.0).round_ties_even()).abs()
            }
            _ if is_even_odd => sampled,
            (0, 0) => area.min(MAX_UNSAMPLED_AREA),
            (-1, -1 | 0) | (0 | 1, 1) => area.min(1.0),
            (0, _) | (_, 0) => {
                let total: i32 = windings.iter().map(|&winding| i32::from(winding)).sum();
                (area * inside / total.abs() as f32).min(1.0)
            }
            _ => sampled,
        }
    }
}

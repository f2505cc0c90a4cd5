//! Corrects coverage where a shape overlaps itself, by sampling the winding number.
//!
//! The signed area of a pixel is the exact integral of the winding number over it, so a region that
//! is covered twice counts double, and a line that doubles back would look bolder. The winding
//! number is therefore also sampled at 16 points per pixel. Where the samples show no overlap, the
//! exact area is the coverage. Elsewhere the samples scale or replace it.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x8, f32x16, i16x16, i32x4, i32x16, mask32x8};

use super::accumulation::{AccumulationGrid, WINDING_SAMPLES, WindingDeltas};
use super::edges::PathEdge;
use crate::render::display_list::FillRule;
use crate::render::raster::band::GROUP_WIDTH;

/// The column of the sample in each row of a 16×16 subpixel grid. This N-rooks pattern was found by
/// annealing, so that no wide strip misses every sample.
const SAMPLE_COLUMNS: [u8; WINDING_SAMPLES] =
    [12, 0, 14, 8, 4, 11, 3, 9, 13, 5, 1, 7, 10, 2, 6, 15];

/// An upper bound on the fraction of a pixel that a strip or dot can cover while missing every
/// sample.
const MAX_UNSAMPLED_AREA: f32 = 0.25;

/// The area of a pixel that is covered once, with a margin for rounding.
const MAX_SINGLE_AREA: f32 = 1.001;

/// A pixel with more signed area than this and every sample inside counts as fully covered.
const MIN_OVERLAPPED_AREA: f32 = 1.5;

/// Computes the coverage of a shape's pixels from their signed areas and sampled winding numbers.
pub struct WindingSampler {
    pub rule: FillRule,
    /// If false, every sample is at the pixel's centre and the area is ignored.
    pub antialias: bool,
    /// The rows of the window to sample. In all other rows, the signed area is the coverage.
    pub rows: Range<i32>,
}

impl WindingSampler {
    /// Records how `edge` changes the winding number. For each sample row that the edge crosses,
    /// its winding is added in the first pixel whose sample is on or to the right of it.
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
            // The deltas fall in the pixels that the edge passes through, or in the next one.
            let ends = f32x4::load_array(simd, [0.0, 1.0, 0.0, 1.0]) + row as f32;
            let ends = ((ends.max(low.y).min(high.y) - low.y) * slope + start).max(0.0);
            let ends: i32x4<S> = ends.to_int();
            let (first, last) = (ends[0].min(ends[1]), ends[0].max(ends[1]) + 1);

            let sample_ys = y + row as f32;
            let columns: i32x16<S> = ((sample_ys - low.y) * slope + start - x).ceil().to_int();
            let is_crossed = sample_ys.simd_gt(low.y) & sample_ys.simd_le(high.y);
            // For each sample, the offset from `first` of the pixel that takes the delta, or -1 if
            // the edge does not cross its row.
            let offsets = columns.max(first).min(last) - first;
            let (lower, upper) = is_crossed.select(offsets, i32x16::splat(simd, -1)).split();
            let mut offsets = lower.narrow(upper);

            let (row, first, last) = (row as usize, first as usize, last as usize);
            for cell in &mut grid.winding_deltas[row * grid.pitch * GROUP_WIDTH..][first..last + 1]
            {
                let deltas = i16x16::load_array_ref(simd, cell);
                offsets.simd_eq(0).select(deltas + winding, deltas).store_array(cell);
                offsets -= 1;
            }
            // Rounding may put either end in a cell that the area pass did not mark.
            for column in [first, last - 1, last] {
                grid.mark_touched((row << grid.shift) + column / GROUP_WIDTH);
            }
        }
    }

    /// The x and y coordinates of the samples within a pixel, from 0 to 1.
    #[inline(always)]
    fn sample_positions<S: Simd>(&self, simd: S) -> [f32x16<S>; 2] {
        if !self.antialias {
            return [f32x16::splat(simd, 0.5); 2];
        }
        let x = f32x16::from_fn(simd, |row| SAMPLE_COLUMNS[row].into());
        let y = f32x16::from_fn(simd, |row| row as f32);
        [(x + 0.5) / WINDING_SAMPLES as f32, (y + 0.5) / WINDING_SAMPLES as f32]
    }

    /// Returns the coverage of a group of pixels, given their absolute signed `areas`.
    ///
    /// `windings` holds the winding numbers of the pixel to the left of the group, and is advanced
    /// to its last pixel. `deltas` is reset to zero.
    #[inline(always)]
    pub fn group_coverage<S: Simd>(
        &self,
        areas: f32x8<S>,
        deltas: &mut [WindingDeltas; GROUP_WIDTH],
        windings: &mut i16x16<S>,
    ) -> f32x8<S> {
        let simd = areas.token();
        let (mut per_pixel, mut any_bits, mut empty_mask) =
            ([*windings; GROUP_WIDTH], i16x16::splat(simd, 0), 0);
        for (lane, (per_pixel, deltas)) in per_pixel.iter_mut().zip(deltas).enumerate() {
            *windings += i16x16::load_array(simd, std::mem::take(deltas));
            (*per_pixel, any_bits) = (*windings, any_bits | *windings);
            empty_mask |= u64::from(windings.simd_eq(0).all_true()) << lane;
        }
        // Fast path: every winding number in the group is 0 or 1, so nothing overlaps.
        if self.antialias
            && (any_bits & !1).simd_eq(0).all_true()
            && areas.simd_lt(MAX_SINGLE_AREA).all_true()
        {
            return mask32x8::from_bitmask(simd, empty_mask)
                .select(areas.min(MAX_UNSAMPLED_AREA), areas);
        }
        let mut coverage = areas;
        for (coverage, windings) in coverage.iter_mut().zip(per_pixel) {
            *coverage = self.pixel_coverage(*coverage, windings);
        }
        coverage
    }

    /// Returns the coverage of one pixel, from 0 to 1, given its absolute signed `area` and the
    /// winding numbers at its samples.
    #[inline(always)]
    pub fn pixel_coverage<S: Simd>(&self, area: f32, windings: i16x16<S>) -> f32 {
        let is_even_odd = self.rule == FillRule::EvenOdd;
        let counted = if is_even_odd { windings & 1 } else { windings };
        let inside = counted.simd_ne(0).to_bitmask().count_ones() as f32;
        let sampled = inside / WINDING_SAMPLES as f32;
        if !self.antialias || (sampled == 1.0 && area > MIN_OVERLAPPED_AREA && !is_even_odd) {
            return sampled;
        }
        let (min, max) = (i32::from(windings.reduce_min()), i32::from(windings.reduce_max()));
        match (min, max) {
            // With at most two consecutive winding numbers, the coverage is the area's distance
            // from the nearest even integer.
            _ if is_even_odd && max - min <= 1 => {
                (area - 2.0 * (area / 2.0).round_ties_even()).abs()
            }
            _ if is_even_odd => sampled,
            // No sample is inside, so the true coverage is small however large the area is.
            (0, 0) => area.min(MAX_UNSAMPLED_AREA),
            // No overlap.
            (-1, -1 | 0) | (0 | 1, 1) => area.min(1.0),
            // Overlap with one sign: divide by the mean winding number of the inside samples.
            (0, _) | (_, 0) => {
                let total: i32 = windings.iter().map(|&winding| i32::from(winding)).sum();
                (area * inside / total.abs() as f32).min(1.0)
            }
            // Either every sample is inside, or windings of opposite sign cancel in the area.
            _ => sampled,
        }
    }
}

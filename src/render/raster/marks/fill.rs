//! Fills a shape: accumulates its edges, then sweeps each row and blends the colour.
//!
//! The sweep visits only the cells that an edge touched. Coverage is constant between them, so
//! those pixels are painted as spans.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i16x16};

use super::accumulation::{AccumulationGrid, AccumulationStorage};
use super::edges::PathEdges;
use super::signed_area::EdgeSlices;
use super::winding_samples::WindingSampler;
use crate::base::color::Color;
use crate::render::raster::band::{Band, GROUP_WIDTH, SolidPaint};

/// A span with less coverage than this is rounding error, and is not painted.
const MIN_COVERAGE: f32 = 1.0 / 8192.0;

/// Fills shapes given as edges, reusing its buffers from one shape to the next.
#[derive(Default)]
pub struct EdgeFiller {
    storage: AccumulationStorage,
    slices: EdgeSlices,
}

impl EdgeFiller {
    /// Paints the interior of `edges` on `band`, under the fill rule of `sampler`.
    #[inline(always)]
    pub fn fill<S: Simd>(
        &mut self,
        simd: S,
        edges: &PathEdges,
        sampler: &WindingSampler,
        color: Color,
        band: &mut Band,
    ) {
        let Some(columns) = edges.columns(simd) else { return };
        let mut grid = self.storage.grid(columns, &sampler.rows);
        self.slices.add_areas(simd, edges, &mut grid);
        if !sampler.rows.is_empty() {
            for edge in edges.iter() {
                sampler.add_winding_deltas(simd, &edge, &mut grid);
            }
        }
        sweep(simd, grid, sampler, SolidPaint::new(simd, color), band, edges.bottom());
    }
}

/// Paints the touched cells and the spans between them, and resets the grid to zero. Row 0 of the
/// grid is page row `bottom`.
#[inline(always)]
fn sweep<S: Simd>(
    simd: S,
    grid: AccumulationGrid,
    sampler: &WindingSampler,
    paint: SolidPaint<S>,
    band: &mut Band,
    bottom: i32,
) {
    let AccumulationGrid { left, pitch, cells, winding_deltas, touched, shift } = grid;
    let (pixels, stride) = band.groups_from(left, bottom);
    // The integer windings return to exactly zero at the end of each row. The floating-point carry
    // only nearly does, so it is reset when the row changes.
    let (mut windings, mut carry) = (i16x16::splat(simd, 0), 0.0_f32);
    let (mut last_row, mut span_start) = (usize::MAX, 0);
    for (index, word) in touched.iter_mut().enumerate() {
        let mut word = std::mem::take(word);
        while word != 0 {
            let bit = index * 64 + word.trailing_zeros() as usize;
            word &= word - 1;
            let (row, group) = (bit >> shift, bit & ((1 << shift) - 1));
            let (cell, pixel_group) = (row * pitch + group, row * stride + group);
            let (is_sampled, is_same_row) = (sampler.rows.contains(&(row as i32)), row == last_row);
            carry *= f32::from(is_same_row);

            // Paint the span between the previous touched cell and this one.
            if is_same_row
                & (pixel_group > span_start)
                & ((carry.abs() > MIN_COVERAGE) | is_sampled)
            {
                let area = carry.abs();
                let coverage =
                    if is_sampled { sampler.pixel_coverage(area, windings) } else { area.min(1.0) };
                if coverage > MIN_COVERAGE {
                    paint.paint_span(pixels[span_start..pixel_group].as_flattened_mut(), coverage);
                }
            }
            let added = std::mem::take(&mut cells[cell]);
            let mut coverage = (f32x8::load_array(simd, added.areas) + carry).abs();
            if is_sampled {
                let deltas = &mut winding_deltas.as_chunks_mut::<GROUP_WIDTH>().0[cell];
                coverage = sampler.group_coverage(coverage, deltas, &mut windings);
            }
            paint.paint_group(&mut pixels[pixel_group], coverage.min(1.0));
            (carry, last_row, span_start) = (carry + added.carry, row, pixel_group + 1);
        }
    }
}

//! From edges to painted pixels.
//!
//! Only the cells that an edge touched are visited. Between them, coverage is constant.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i16x16};

use super::areas::Slices;
use super::edges::Edges;
use super::grid::{Grid, Storage};
use super::windings::Sampler;
use crate::color::Color;
use crate::raster::band::{Band, GROUP, Ink};

/// Less coverage than this between two edges is rounding error.
const NEGLIGIBLE: f32 = 1.0 / 8192.0;

#[derive(Default)]
pub struct Coverage {
    storage: Storage,
    slices: Slices,
}

impl Coverage {
    #[inline(always)]
    pub fn fill<S: Simd>(
        &mut self,
        simd: S,
        edges: &Edges,
        sampler: &Sampler,
        color: Color,
        band: &mut Band,
    ) {
        let Some(columns) = edges.columns(simd) else { return };
        let mut grid = self.storage.grid(columns, &sampler.rows);
        self.slices.add_areas(simd, edges, &mut grid);
        if !sampler.rows.is_empty() {
            for edge in edges.iter() {
                sampler.add_steps(simd, &edge, &mut grid);
            }
        }
        sweep(simd, grid, sampler, Ink::new(simd, color), band, edges.bottom());
    }
}

/// Paints the grid on the rows from `bottom` up, and clears it.
#[inline(always)]
fn sweep<S: Simd>(
    simd: S,
    grid: Grid,
    sampler: &Sampler,
    ink: Ink<S>,
    band: &mut Band,
    bottom: i32,
) {
    let Grid { left, pitch, cells, steps, touched, shift } = grid;
    let (pixels, stride) = band.groups_from(left, bottom);
    // Windings come back to zero at the end of each row, but the carry does so only nearly.
    let (mut windings, mut carry) = (i16x16::splat(simd, 0), 0.0_f32);
    let (mut last_row, mut painted) = (usize::MAX, 0);
    for (index, word) in touched.iter_mut().enumerate() {
        let mut word = std::mem::take(word);
        while word != 0 {
            let bit = index * 64 + word.trailing_zeros() as usize;
            word &= word - 1;
            let (row, group) = (bit >> shift, bit & ((1 << shift) - 1));
            let (cell, place) = (row * pitch + group, row * stride + group);
            let (is_sampled, is_same_row) = (sampler.rows.contains(&(row as i32)), row == last_row);
            carry *= f32::from(is_same_row);

            if is_same_row & (place > painted) & ((carry.abs() > NEGLIGIBLE) | is_sampled) {
                let area = carry.abs();
                let coverage =
                    if is_sampled { sampler.coverage(area, windings) } else { area.min(1.0) };
                if coverage > NEGLIGIBLE {
                    ink.paint_span(pixels[painted..place].as_flattened_mut(), coverage);
                }
            }
            let added = std::mem::take(&mut cells[cell]);
            let mut coverage = (f32x8::load_array(simd, added.areas) + carry).abs();
            if is_sampled {
                let steps = &mut steps.as_chunks_mut::<GROUP>().0[cell];
                coverage = sampler.correct(coverage, steps, &mut windings);
            }
            ink.paint_group(&mut pixels[place], coverage.min(1.0));
            (carry, last_row, painted) = (carry + added.carry, row, place + 1);
        }
    }
}

//! From edges to painted pixels.
//!
//! Each edge adds, to the cells that it passes through, how the covered area changes from the pixel
//! on the left. A running sum along each row then gives the area, as in libart and FreeType. Only
//! cells that an edge touched are visited; between them, coverage is constant.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i16x16, i32x16};
use glam::Vec2;

use super::edges::Edges;
use super::winding::{Rule, SAMPLES};
use crate::color::Color;
use crate::raster::band::{Band, Ink};

/// Less coverage than this between two edges is rounding error.
const NEGLIGIBLE: f32 = 1.0 / 8192.0;

/// A grid over the shape at hand, so that a small shape stays in the cache. It is all zero between
/// shapes.
#[derive(Default)]
pub struct Coverage {
    areas: Vec<f32>,
    windings: Vec<[i16; SAMPLES]>,
    /// A bit for each cell.
    touched: Vec<u64>,
    /// The window's column that the grid starts at.
    left: usize,
    /// The length of a row, in whole words of `touched`.
    stride: usize,
}

impl Coverage {
    #[inline(always)]
    pub fn fill<S: Simd>(
        &mut self,
        simd: S,
        edges: &Edges,
        rule: Rule,
        color: Color,
        band: &mut Band,
    ) {
        let (mut min, mut max) = (Vec2::INFINITY, Vec2::ZERO);
        for &[from, to] in edges.list() {
            (min, max) = (min.min(from.min(to)), max.max(from.max(to)));
        }
        if edges.list().is_empty() {
            return;
        }
        let window = edges.window();
        let rows = min.y as usize..window.rows().len().min(max.y as usize + 1);
        self.left = min.x as usize;
        self.stride = (max.x as usize + 2 - self.left).next_multiple_of(64);
        if self.areas.len() < self.stride * rows.end {
            self.grow(self.stride * window.rows().len());
        }

        let samples = rule.samples(simd);
        for &[from, to] in edges.list() {
            self.add(from, to, samples);
        }
        let ink = Ink::new(simd, color);
        let columns = window.min.x as usize + self.left..window.max.x as usize;
        for row in rows {
            let pixels = &mut band.row(window.min.y + row as i32)[columns.clone()];
            self.sweep(simd, row, rule, ink, pixels);
        }
    }

    fn grow(&mut self, cells: usize) {
        // Fresh zeros cost nothing until they are touched, and most never are.
        let cells = cells.next_power_of_two();
        (self.areas, self.windings) = (vec![0.0; cells], vec![[0; SAMPLES]; cells]);
        self.touched = vec![0; cells / 64];
    }

    /// An edge that runs down raises the winding number on its right.
    #[inline(always)]
    fn add<S: Simd>(&mut self, from: Vec2, to: Vec2, [sample_x, sample_y]: [f32x16<S>; 2]) {
        let (low, high, sign) = if from.y < to.y { (from, to, -1) } else { (to, from, 1) };
        let (least_x, most_x) = (low.x.min(high.x), low.x.max(high.x));
        let slope = (high.x - low.x) / (high.y - low.y).max(1e-20);
        let rise = sign as f32 / slope.abs().max(1e-20);
        let (mut x, mut y, mut row) = (low.x, low.y, low.y as i32);
        while y < high.y {
            let next_y = high.y.min((row + 1) as f32);
            let next_x = (low.x + (next_y - low.y) * slope).max(least_x).min(most_x);
            let (mut left, right) = (x.min(next_x), x.max(next_x));
            let (first, last) = (left as i32, right as i32);

            // For each sample on the edge's level, the first column in which it is to the right.
            let levels = sample_y + row as f32;
            let crossings = ((levels - low.y) * slope + low.x).max(left).min(right);
            let columns = (crossings - sample_x).ceil().max(first as f32).to_int::<i32x16<S>>();
            let is_level = levels.simd_gt(low.y) & levels.simd_le(high.y);
            let none = i32x16::splat(levels.token(), -1);
            let (lower, upper) = is_level.select(columns, none).split();
            let columns = lower.narrow(upper);

            let start = row as usize * self.stride + first as usize - self.left;
            let (mut height, mut carried) = ((next_y - y) * sign as f32, 0.0);
            for (cell, column) in (start..).zip(first..last + 1) {
                let (side, end) = (column as f32, (column + 1) as f32);
                let (next, part) =
                    if column < last { (end, (end - left) * rise) } else { (right, height) };
                let beyond = part * ((left - side) + (next - side)) * 0.5;
                self.touch(cell, carried + part - beyond, columns, column, sign);
                (left, height, carried) = (next, height - part, beyond);
            }
            self.touch(start + (last - first) as usize + 1, carried, columns, last + 1, sign);
            (x, y, row) = (next_x, next_y, row + 1);
        }
    }

    #[inline(always)]
    fn touch<S: Simd>(
        &mut self,
        cell: usize,
        area: f32,
        columns: i16x16<S>,
        column: i32,
        sign: i16,
    ) {
        self.areas[cell] += area;
        self.touched[cell / 64] |= 1 << (cell % 64);
        let windings = i16x16::load_array_ref(columns.token(), &self.windings[cell]);
        let windings = columns.simd_eq(column as i16).select(windings + sign, windings);
        windings.store_array(&mut self.windings[cell]);
    }

    /// Paints one row, and clears its cells. The last two may lie beyond `pixels`.
    #[inline(always)]
    fn sweep<S: Simd>(
        &mut self,
        simd: S,
        row: usize,
        rule: Rule,
        ink: Ink<S>,
        pixels: &mut [[f32; 4]],
    ) {
        let start = row * self.stride;
        let (mut area, mut windings) = (0.0, i16x16::splat(simd, 0));
        let (mut coverage, mut painted) = (0.0, 0);
        for (index, word) in self.touched[start / 64..][..self.stride / 64].iter_mut().enumerate() {
            while *word != 0 {
                let x = index * 64 + word.trailing_zeros() as usize;
                *word &= *word - 1;
                area += std::mem::take(&mut self.areas[start + x]);
                windings += i16x16::load_array(simd, std::mem::take(&mut self.windings[start + x]));
                if (x > painted) & (coverage > NEGLIGIBLE) {
                    let end = x.min(pixels.len());
                    ink.paint_span(&mut pixels[painted.min(end)..end], coverage);
                }
                (coverage, painted) = (rule.coverage(area, windings), x + 1);
                if let Some(pixel) = pixels.get_mut(x) {
                    ink.paint(pixel, coverage);
                }
            }
        }
    }
}

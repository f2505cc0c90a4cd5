//! Finds the MSAA samples that a triangle covers, with integer edge functions (Pineda, 1988).
//!
//! Vertices are snapped to subpixels, and the top-left rule assigns a sample that lies exactly on
//! an edge to one triangle. Triangles that share an edge therefore neither overlap nor leave a gap.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{i32x8, mask32x8};
use glam::IVec2;

use super::tile::{RasterTile, SAMPLE_GRID};
use super::triangle_x8::{GRID_SHIFT, PixelRectX8, SUBPIXEL_BITS, TriangleX8};

/// The largest bounding box, in pixels a side, for which testing every pixel is fastest. Edge
/// functions within such a box also fit in 32 bits.
const MAX_SMALL_SIZE: i32 = 20;

/// A large triangle's edge functions are clamped to this magnitude at a pixel's corner, so that
/// they fit in 32 bits and keep their sign at every sample.
const MAX_EDGE_VALUE: i64 = 1 << 30;

/// A margin, in pixels, for rounding error in the column where an edge function is zero.
const COLUMN_MARGIN: f64 = 1e-6;

/// The bounding boxes and edge functions of eight triangles in one tile, one per SIMD lane.
pub struct TriangleSetupX8<S: Simd> {
    /// Each triangle's bounding box, in tile coordinates and clipped to the tile's window.
    pub boxes: PixelRectX8<S>,
    /// A bit per lane, set if the triangle is no larger than [`MAX_SMALL_SIZE`].
    small_mask: u64,
    edges: [EdgeFunctionX8<S>; 3],
}

/// The edge function of one edge of each of eight triangles.
#[derive(Clone, Copy)]
struct EdgeFunctionX8<S: Simd> {
    /// The edge's first vertex, in subpixels.
    from: [i32x8<S>; 2],
    /// The inward normal, with the length of the edge. Zero if the triangle is degenerate.
    normal: [i32x8<S>; 2],
    /// The top-left rule: 0 for a top or left edge, and otherwise 1, which excludes samples that
    /// lie exactly on the edge.
    bias: i32x8<S>,
    /// [`EdgeFunction::at`] the first pixel of the bounding box. Valid only for small triangles.
    start: i32x8<S>,
}

/// The function `x * step.x + y * step.y + constant`, which is non-negative on the inner side of an
/// edge. x and y are in units of the sample grid.
#[derive(Clone, Copy)]
struct EdgeFunction {
    step: IVec2,
    constant: i64,
}

impl<S: Simd> EdgeFunctionX8<S> {
    /// `orientation` is the sign of the triangle's area, and `first` is the first pixel of its
    /// bounding box.
    #[inline(always)]
    fn new(
        from: [i32x8<S>; 2],
        to: [i32x8<S>; 2],
        orientation: i32x8<S>,
        first: [i32x8<S>; 2],
    ) -> Self {
        let normal = [(from[1] - to[1]) * orientation, (to[0] - from[0]) * orientation];
        let is_top_or_left = normal[0].simd_gt(0) | (normal[0].simd_eq(0) & normal[1].simd_lt(0));
        let bias = is_top_or_left.to_vector() + 1;
        let start = normal[0] * ((first[0] << SUBPIXEL_BITS) - from[0])
            + normal[1] * ((first[1] << SUBPIXEL_BITS) - from[1]);
        Self { from, normal, bias, start: (start - bias) >> GRID_SHIFT }
    }

    #[inline(always)]
    fn step(&self, lane: usize) -> IVec2 {
        IVec2::new(self.normal[0][lane], self.normal[1][lane])
    }

    #[inline(always)]
    fn lane(&self, lane: usize) -> EdgeFunction {
        let (step, from) = (self.step(lane), IVec2::new(self.from[0][lane], self.from[1][lane]));
        let constant = -step.as_i64vec2().dot(from.as_i64vec2()) - i64::from(self.bias[lane]);
        EdgeFunction { step, constant: constant >> GRID_SHIFT }
    }
}

impl EdgeFunction {
    /// The value at the bottom-left corner of pixel (`x`, `y`).
    #[inline(always)]
    fn at(self, x: i32, y: i32) -> i64 {
        self.constant + self.step.as_i64vec2().dot((IVec2::new(x, y) * SAMPLE_GRID).as_i64vec2())
    }
}

/// The increase in an edge function from a pixel's corner to each of its samples.
#[inline(always)]
fn sample_deltas<S: Simd>(step: IVec2, tile: &RasterTile<S>) -> i32x8<S> {
    tile.sample_steps[0] * step.x + tile.sample_steps[1] * step.y
}

impl<S: Simd> TriangleSetupX8<S> {
    #[inline(always)]
    pub fn new(triangles: &TriangleX8, tile: &RasterTile<S>) -> Self {
        let snapped @ [x, y] = triangles.snap(tile.simd, tile.origin);
        let bounds @ PixelRectX8 { min, max } = PixelRectX8::bounding(&snapped);
        let small_mask =
            (max[0] - min[0]).max(max[1] - min[1]).simd_le(MAX_SMALL_SIZE).to_bitmask();
        let boxes = bounds.intersection(tile.window);

        // The sign of the area, from a cross product that needs 64 bits.
        let (lower, upper) = (x[1] - x[0]).widening_mul(y[2] - y[0]);
        let (other_lower, other_upper) = (y[1] - y[0]).widening_mul(x[2] - x[0]);
        let orientation =
            (lower - other_lower).saturating_narrow(upper - other_upper).max(-1).min(1);
        let [a, b, c] = [[x[0], y[0]], [x[1], y[1]], [x[2], y[2]]];
        let edges = [
            EdgeFunctionX8::new(a, b, orientation, boxes.min),
            EdgeFunctionX8::new(b, c, orientation, boxes.min),
            EdgeFunctionX8::new(c, a, orientation, boxes.min),
        ];
        Self { boxes, small_mask, edges }
    }

    /// Calls `visit` with the tile coordinates and coverage mask of each pixel that the triangle in
    /// `lane` covers. It may also visit pixels with an empty mask.
    #[inline(always)]
    pub fn rasterize(
        &self,
        lane: usize,
        tile: &RasterTile<S>,
        visit: impl FnMut(i32, i32, mask32x8<S>),
    ) {
        if self.small_mask >> lane & 1 == 1 {
            self.rasterize_small(lane, tile, visit);
        } else {
            self.rasterize_large(lane, tile, visit);
        }
    }

    /// Tests every pixel of the bounding box, stepping the edge functions incrementally.
    #[inline(always)]
    fn rasterize_small(
        &self,
        lane: usize,
        tile: &RasterTile<S>,
        mut visit: impl FnMut(i32, i32, mask32x8<S>),
    ) {
        let ([a, b, c], window) = (&self.edges, self.boxes.lane(lane));
        let steps = [a.step(lane), b.step(lane), c.step(lane)];
        let mut starts = [
            sample_deltas(steps[0], tile) + a.start[lane],
            sample_deltas(steps[1], tile) + b.start[lane],
            sample_deltas(steps[2], tile) + c.start[lane],
        ];
        for y in window.rows() {
            let mut values = starts;
            for x in window.columns() {
                // The OR is non-negative only if no edge function has its sign bit set.
                visit(x, y, (values[0] | values[1] | values[2]).simd_ge(0));
                for (value, step) in values.iter_mut().zip(steps) {
                    *value += i32x8::splat(tile.simd, step.x) * SAMPLE_GRID;
                }
            }
            for (start, step) in starts.iter_mut().zip(steps) {
                *start += i32x8::splat(tile.simd, step.y) * SAMPLE_GRID;
            }
        }
    }

    /// Finds each row's partly and fully covered columns, and tests samples only in the former.
    #[inline(always)]
    fn rasterize_large(
        &self,
        lane: usize,
        tile: &RasterTile<S>,
        mut visit: impl FnMut(i32, i32, mask32x8<S>),
    ) {
        let ([a, b, c], window) = (&self.edges, self.boxes.lane(lane));
        let edges @ [a, b, c] = [a.lane(lane), b.lane(lane), c.lane(lane)];
        let sample_deltas =
            [sample_deltas(a.step, tile), sample_deltas(b.step, tile), sample_deltas(c.step, tile)];
        let ranges = [EdgeRange::new(a.step), EdgeRange::new(b.step), EdgeRange::new(c.step)];
        for y in window.rows() {
            let (mut touched, mut filled) = (window.columns(), window.columns());
            for (edge, range) in edges.iter().zip(&ranges) {
                let value = edge.at(0, y);
                range.clip_columns(&mut touched, value + range.max, 1);
                range.clip_columns(&mut filled, value + range.min, -1);
            }
            let mut x = touched.start;
            while x < touched.end {
                if filled.contains(&x) {
                    for x in x..filled.end {
                        visit(x, y, mask32x8::splat(tile.simd, true));
                    }
                    x = filled.end;
                    continue;
                }
                let mut signs = i32x8::splat(tile.simd, 0);
                for (edge, sample_deltas) in edges.iter().zip(sample_deltas) {
                    signs |=
                        sample_deltas + edge.at(x, y).clamp(-MAX_EDGE_VALUE, MAX_EDGE_VALUE) as i32;
                }
                visit(x, y, signs.simd_ge(0));
                x += 1;
            }
        }
    }
}

/// Bounds on an edge function within one pixel, for finding where it changes sign along a row.
struct EdgeRange {
    /// The smallest value within a pixel, relative to the value at its corner.
    min: i64,
    /// The largest such value.
    max: i64,
    /// The reciprocal of the function's increase per column, or zero for a horizontal edge.
    inverse_step: f64,
}

impl EdgeRange {
    #[inline(always)]
    fn new(step: IVec2) -> Self {
        let per_pixel = (step * SAMPLE_GRID).as_i64vec2();
        Self {
            min: per_pixel.x.min(0) + per_pixel.y.min(0),
            max: per_pixel.x.max(0) + per_pixel.y.max(0),
            inverse_step: if per_pixel.x == 0 { 0.0 } else { 1.0 / per_pixel.x as f64 },
        }
    }

    /// Narrows `columns` to those where the function is non-negative, given its `value` in column
    /// 0. A borderline column is kept if `rounding` is 1, and dropped if it is -1.
    #[inline(always)]
    fn clip_columns(&self, columns: &mut Range<i32>, value: i64, rounding: i32) {
        let (zero, margin) =
            (-value as f64 * self.inverse_step, f64::from(rounding) * COLUMN_MARGIN);
        if self.inverse_step > 0.0 {
            columns.start = columns.start.max((zero + 1.0 - margin) as i32);
        } else if self.inverse_step < 0.0 {
            columns.end = columns.end.min((zero + 1.0 + margin) as i32);
        } else if value < 0 {
            columns.end = 0;
        }
    }
}

//! The directed edges of a shape, clipped to the window being painted.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, i32x4};
use glam::{DVec2, Vec2};

use crate::base::Rect;
use crate::render::raster::pixel_rect::PixelRect;

/// How far an edge may extend above or below the window without being clipped, in pixels. Its rows
/// outside the window are simply skipped.
const GUARD_BAND: DVec2 = DVec2::new(0.0, 64.0);

/// Edges no taller than this are dropped as horizontal, which keeps slopes finite. An `f32` holds
/// so small a height only at the very bottom of the window, where there is no sample.
const MIN_EDGE_HEIGHT: f32 = 1e-20;

/// A non-horizontal edge. Its x is measured from the left of the page, and its y from the bottom of
/// the window.
pub struct PathEdge {
    pub low: Vec2,
    pub high: Vec2,
    /// The change in x per unit of y.
    pub slope: f32,
    /// What the edge adds to the winding number on its right: 1 if it points down, otherwise -1.
    pub winding: i16,
}

impl PathEdge {
    /// The rows of `within` that the edge passes through.
    #[inline(always)]
    pub fn rows<S: Simd>(&self, simd: S, within: Range<i32>) -> Range<i32> {
        let low: i32x4<S> = f32x4::splat(simd, self.low.y).floor().to_int();
        let high: i32x4<S> = f32x4::splat(simd, self.high.y).ceil().to_int();
        low[0].max(within.start)..high[0].min(within.end)
    }
}

/// The edges of one shape, in any order. They must form closed loops, at least within the rows of
/// the window.
pub struct PathEdges {
    window: PixelRect,
    /// The window expanded by [`GUARD_BAND`]. Edges are clipped to this.
    clip_bounds: Rect,
    /// Each edge as `[from.x, from.y, to.x, to.y]`, in the coordinates of [`PathEdge`].
    endpoints: Vec<[f32; 4]>,
}

impl Default for PathEdges {
    fn default() -> Self {
        Self { window: PixelRect::EMPTY, clip_bounds: Rect::EMPTY, endpoints: Vec::new() }
    }
}

impl PathEdges {
    /// Removes all edges, to start a new shape in `window`.
    pub fn clear(&mut self, window: PixelRect) {
        let Rect { min, max } = window.to_rect();
        (self.window, self.clip_bounds) = (window, Rect::new(min - GUARD_BAND, max + GUARD_BAND));
        self.endpoints.clear();
    }

    /// The window, in page coordinates.
    pub fn window_rect(&self) -> Rect {
        self.window.to_rect()
    }

    /// The page row that the edges' y coordinates are measured from.
    #[inline]
    pub fn bottom(&self) -> i32 {
        self.window.min.y
    }

    /// The rows of the window, counted from [`Self::bottom`].
    #[inline]
    pub fn rows(&self) -> Range<i32> {
        0..self.window.max.y - self.window.min.y
    }

    /// The subrange of [`Self::rows`] that overlaps `rect`, which is in page coordinates.
    pub fn rows_of(&self, rect: Rect) -> Range<i32> {
        let rows = self.window.rows();
        let row = |y: f64| (y as i32).clamp(rows.start, rows.end) - rows.start;
        row(rect.min.y)..row(rect.max.y + 1.0)
    }

    /// The range of pixel columns that the edges span, or `None` if there are no edges.
    #[inline(always)]
    pub fn columns<S: Simd>(&self, simd: S) -> Option<Range<usize>> {
        let first = f32x4::load_array_ref(simd, self.endpoints.first()?);
        let (mut min, mut max) = (first, first);
        for &ends in &self.endpoints {
            (min, max) = (min.min(ends), max.max(ends));
        }
        let (min, max): (i32x4<S>, i32x4<S>) = (min.to_int(), max.ceil().to_int());
        Some(min[0].min(min[2]) as usize..max[0].max(max[2]) as usize)
    }

    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = PathEdge> {
        self.endpoints.iter().map(
            #[inline(always)]
            |ends| {
                let (ends, runs_down) = (ends.as_chunks().0, ends[1] > ends[3]);
                let low = Vec2::from_array(ends[usize::from(runs_down)]);
                let high = Vec2::from_array(ends[usize::from(!runs_down)]);
                let slope = (high.x - low.x) / (high.y - low.y);
                PathEdge { low, high, slope, winding: 2 * i16::from(runs_down) - 1 }
            },
        )
    }

    /// Adds the edge from `from` to `to`, in page coordinates, clipping it if necessary.
    #[inline(always)]
    pub fn add(&mut self, from: DVec2, to: DVec2) {
        if (from.min(to).cmpge(self.clip_bounds.min) & from.max(to).cmple(self.clip_bounds.max))
            .all()
        {
            self.push(from, to);
        } else {
            self.push_clipped(from, to);
        }
    }

    #[inline(always)]
    fn push(&mut self, from: DVec2, to: DVec2) {
        let bottom = self.clip_bounds.min.y + GUARD_BAND.y;
        let ends = [from.x as f32, (from.y - bottom) as f32, to.x as f32, (to.y - bottom) as f32];
        if (ends[1] - ends[3]).abs() > MIN_EDGE_HEIGHT {
            self.endpoints.push(ends);
        }
    }

    /// Clips an edge and adds what remains. Parts above or below the bounds are dropped. Parts to
    /// the left or right are projected onto that side, where they still count toward the winding
    /// number.
    fn push_clipped(&mut self, from: DVec2, to: DVec2) {
        let Rect { min, max } = self.clip_bounds;
        let (start_y, end_y) = (from.y.clamp(min.y, max.y), to.y.clamp(min.y, max.y));
        let slope = (to.x - from.x) / (to.y - from.y);
        if start_y == end_y || !slope.is_finite() {
            return;
        }
        let start = DVec2::new(from.x + (start_y - from.y) * slope, start_y);
        let end = DVec2::new(to.x + (end_y - to.y) * slope, end_y);
        let (start_x, end_x) = (start.x.clamp(min.x, max.x), end.x.clamp(min.x, max.x));
        if (start_x, end_x) == (start.x, end.x) || start_x == end_x {
            return self.push(start.with_x(start_x), end.with_x(end_x));
        }
        let [enters, leaves] = [start_x, end_x].map(|x| {
            let y = start_y + (x - start.x) / slope;
            DVec2::new(x, y.max(start_y.min(end_y)).min(start_y.max(end_y)))
        });
        self.push(start.with_x(start_x), enters);
        self.push(enters, leaves);
        self.push(leaves, end.with_x(end_x));
    }
}

//! The directed edges of a shape, clipped to a window.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, i32x4};
use glam::{DVec2, Vec2};

use crate::base::Rect;
use crate::render::raster::pixel_rect::PixelRect;

/// How far above and below the window an edge may go unclipped. Its rows there are just skipped.
const GUARD_BAND: DVec2 = DVec2::new(0.0, 64.0);

/// An edge that is not level. Its x is from the left of the page, and its y from the bottom of the
/// window.
pub struct PathEdge {
    pub low: Vec2,
    pub high: Vec2,
    /// How far it goes right as it goes up.
    pub slope: f32,
    /// What it adds to the winding number on its right: one if it runs down.
    pub winding: i16,
}

impl PathEdge {
    /// Those of some rows that it passes through.
    #[inline(always)]
    pub fn rows<S: Simd>(&self, simd: S, within: Range<i32>) -> Range<i32> {
        let low: i32x4<S> = f32x4::splat(simd, self.low.y).floor().to_int();
        let high: i32x4<S> = f32x4::splat(simd, self.high.y).ceil().to_int();
        low[0].max(within.start)..high[0].min(within.end)
    }
}

/// Edges in no order. Together they must close, at least in the rows of the window.
pub struct PathEdges {
    window: PixelRect,
    /// Edges are clipped to this.
    clip_bounds: Rect,
    /// The x and y that each is from, and then to.
    endpoints: Vec<[f32; 4]>,
}

impl Default for PathEdges {
    fn default() -> Self {
        Self { window: PixelRect::EMPTY, clip_bounds: Rect::EMPTY, endpoints: Vec::new() }
    }
}

impl PathEdges {
    /// Starts a new shape.
    pub fn clear(&mut self, window: PixelRect) {
        let Rect { min, max } = window.to_rect();
        (self.window, self.clip_bounds) = (window, Rect::new(min - GUARD_BAND, max + GUARD_BAND));
        self.endpoints.clear();
    }

    pub fn view(&self) -> Rect {
        self.window.to_rect()
    }

    /// The row of the page that y is measured from.
    #[inline]
    pub fn bottom(&self) -> i32 {
        self.window.min.y
    }

    #[inline]
    pub fn rows(&self) -> Range<i32> {
        0..self.window.max.y - self.window.min.y
    }

    /// Those of [`Self::rows`] that a part of the page meets.
    pub fn rows_of(&self, part: Rect) -> Range<i32> {
        let rows = self.window.rows();
        let row = |y: f64| (y as i32).clamp(rows.start, rows.end) - rows.start;
        row(part.min.y)..row(part.max.y + 1.0)
    }

    /// The columns that the edges pass through, if there are any.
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
        // The bound keeps the slope finite, and no sample is so near the bottom as to notice.
        if (ends[1] - ends[3]).abs() > 1e-20 {
            self.endpoints.push(ends);
        }
    }

    /// What is above or below is dropped. What is beside the window is pressed on to its side,
    /// where it still counts toward the winding.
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

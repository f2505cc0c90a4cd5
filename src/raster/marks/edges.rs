//! The directed edges of a shape, clipped to a window.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, i32x4};
use glam::{DVec2, Vec2};

use crate::geometry::Rect;
use crate::raster::window::Window;

/// How far above and below the window an edge may go unclipped. Its rows there are just skipped.
const SLACK: DVec2 = DVec2::new(0.0, 64.0);

/// An edge that is not level. Its x is from the left of the page, and its y from the bottom of the
/// window.
pub struct Edge {
    pub low: Vec2,
    pub high: Vec2,
    /// How far it goes right as it goes up.
    pub slope: f32,
    /// What it adds to the winding number on its right: one if it runs down.
    pub winding: i16,
}

impl Edge {
    /// Those of some rows that it passes through.
    #[inline(always)]
    pub fn rows<S: Simd>(&self, simd: S, within: Range<i32>) -> Range<i32> {
        let low: i32x4<S> = f32x4::splat(simd, self.low.y).floor().to_int();
        let high: i32x4<S> = f32x4::splat(simd, self.high.y).ceil().to_int();
        low[0].max(within.start)..high[0].min(within.end)
    }
}

/// Edges in no order. Together they must close, at least in the rows of the window.
pub struct Edges {
    window: Window,
    /// Edges are clipped to this.
    bounds: Rect,
    /// The x and y that each is from, and then to.
    list: Vec<[f32; 4]>,
}

impl Default for Edges {
    fn default() -> Self {
        Self { window: Window::EMPTY, bounds: Rect::EMPTY, list: Vec::new() }
    }
}

impl Edges {
    /// Starts a new shape.
    pub fn clear(&mut self, window: Window) {
        let Rect { min, max } = window.to_rect();
        (self.window, self.bounds) = (window, Rect::new(min - SLACK, max + SLACK));
        self.list.clear();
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
        let first = f32x4::load_array_ref(simd, self.list.first()?);
        let (mut min, mut max) = (first, first);
        for &ends in &self.list {
            (min, max) = (min.min(ends), max.max(ends));
        }
        let (min, max): (i32x4<S>, i32x4<S>) = (min.to_int(), max.ceil().to_int());
        Some(min[0].min(min[2]) as usize..max[0].max(max[2]) as usize)
    }

    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = Edge> {
        self.list.iter().map(
            #[inline(always)]
            |ends| {
                let (ends, runs_down) = (ends.as_chunks().0, ends[1] > ends[3]);
                let low = Vec2::from_array(ends[usize::from(runs_down)]);
                let high = Vec2::from_array(ends[usize::from(!runs_down)]);
                let slope = (high.x - low.x) / (high.y - low.y);
                Edge { low, high, slope, winding: 2 * i16::from(runs_down) - 1 }
            },
        )
    }

    #[inline(always)]
    pub fn add(&mut self, from: DVec2, to: DVec2) {
        if (from.min(to).cmpge(self.bounds.min) & from.max(to).cmple(self.bounds.max)).all() {
            self.push(from, to);
        } else {
            self.clip(from, to);
        }
    }

    #[inline(always)]
    fn push(&mut self, from: DVec2, to: DVec2) {
        let bottom = self.bounds.min.y + SLACK.y;
        let ends = [from.x as f32, (from.y - bottom) as f32, to.x as f32, (to.y - bottom) as f32];
        // The bound keeps the slope finite, and no sample is so near the bottom as to notice.
        if (ends[1] - ends[3]).abs() > 1e-20 {
            self.list.push(ends);
        }
    }

    /// What is above or below is dropped. What is beside the window is pressed on to its side,
    /// where it still counts toward the winding.
    fn clip(&mut self, from: DVec2, to: DVec2) {
        let Rect { min, max } = self.bounds;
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

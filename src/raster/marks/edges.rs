//! The directed edges of a shape, clipped to a window.

use glam::{DVec2, Vec2};

use crate::geometry::Rect;
use crate::raster::window::Window;

/// Edges in no order. Together they must close, at least in the rows of the window.
pub struct Edges {
    window: Window,
    view: Rect,
    /// From and to, measured from the window's corner. None is level.
    list: Vec<[Vec2; 2]>,
}

impl Default for Edges {
    fn default() -> Self {
        Self { window: Window::EMPTY, view: Rect::EMPTY, list: Vec::new() }
    }
}

impl Edges {
    /// Starts a new shape.
    pub fn clear(&mut self, window: Window) {
        (self.window, self.view) = (window, window.to_rect());
        self.list.clear();
    }

    pub fn window(&self) -> Window {
        self.window
    }

    pub fn view(&self) -> Rect {
        self.view
    }

    pub fn list(&self) -> &[[Vec2; 2]] {
        &self.list
    }

    #[inline(always)]
    pub fn add(&mut self, from: DVec2, to: DVec2) {
        if self.view.contains(from) & self.view.contains(to) {
            self.push(from, to);
        } else {
            self.clip(from, to);
        }
    }

    #[inline(always)]
    fn push(&mut self, from: DVec2, to: DVec2) {
        let (from, to) = ((from - self.view.min).as_vec2(), (to - self.view.min).as_vec2());
        if from.y != to.y {
            self.list.push([from, to]);
        }
    }

    /// What is above or below is dropped. What is beside the window is pressed on to its side,
    /// where it still counts toward the winding.
    fn clip(&mut self, from: DVec2, to: DVec2) {
        let Rect { min, max } = self.view;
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

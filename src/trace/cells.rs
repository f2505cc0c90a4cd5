//! Covers the zeros of f(x, y) with rectangles, in each of which they are simple.
//!
//! As in Plantinga and Vegter (2004), bounds on f discard the rectangles without zeros, and bounds
//! on its gradient show where the curve is a graph. Here that graph must also be nearly straight.

use std::collections::VecDeque;

use glam::{DVec2, DVec3};

use super::gauge::{Gauge, SPECK, TOUCHING};
use crate::expr::{Formula, Interval};
use crate::geometry::{Bounds, Rect};

/// The size, in tolerances, down to which a crossing, a speck or a straight break is pursued.
const FINEST: f64 = 1.0 / 128.0;

/// The whole domain counts as at least this many tolerances long, even if it is seen edge on.
const SHORTEST_DOMAIN: f64 = 1024.0;

/// What is known of the curve in a cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// It has at most one point for each coordinate on this axis.
    GraphOver(usize),
    /// It may cross itself.
    Tangled,
    /// The function may jump or be undefined.
    Broken,
}

#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub rect: Rect,
    pub shape: Shape,
}

/// Cells that do not overlap and hold all visible zeros, found in at most `budget` splits.
pub fn cover(f: &Formula<2>, domain: Rect, gauge: &impl Gauge, mut budget: usize) -> Vec<Cell> {
    let survey = Survey { f, domain, gauge };
    let (mut cells, mut open) = (Vec::new(), VecDeque::from([domain]));
    while let Some(rect) = open.pop_front() {
        let Some((shape, axis)) = survey.examine(rect) else { continue };
        match axis.filter(|_| budget > 0).and_then(|axis| halves(rect, axis)) {
            Some(halves) => {
                budget -= 1;
                open.extend(halves);
            }
            None => cells.push(Cell { rect, shape }),
        }
    }
    cells
}

/// Bounds on `f` over a rectangle.
pub fn bounds_over(f: &Formula<2>, rect: Rect) -> Interval {
    f.bounds(intervals(rect))
}

fn intervals(rect: Rect) -> [Interval; 2] {
    [0, 1].map(|axis| Interval::new(rect.min[axis], rect.max[axis]))
}

fn halves(rect: Rect, axis: usize) -> Option<[Rect; 2]> {
    let middle = rect.center()[axis];
    let [mut low, mut high] = [rect; 2];
    (low.max[axis], high.min[axis]) = (middle, middle);
    (rect.min[axis] < middle && middle < rect.max[axis]).then_some([low, high])
}

struct Survey<'a, G> {
    f: &'a Formula<2>,
    domain: Rect,
    gauge: &'a G,
}

impl<G: Gauge> Survey<'_, G> {
    /// The shape of the curve in `rect` and the axis to halve, if any. `None` if nothing shows.
    fn examine(&self, rect: Rect) -> Option<(Shape, Option<usize>)> {
        let values = bounds_over(self.f, rect);
        let in_space = Bounds { min: rect.min.extend(0.0), max: rect.max.extend(0.0) };
        if !values.contains(0.0) || values.width() == 0.0 || !self.gauge.may_see(in_space) {
            return None;
        }
        if !values.is_continuous {
            return Some((Shape::Broken, self.axis_across_break(rect)));
        }

        // The mean value theorem bounds a small cell more tightly.
        let gradient = self.f.gradient_bounds(intervals(rect));
        let steepest = DVec2::from(gradient.map(|slope| slope.low.abs().max(slope.high.abs())));
        if self.f.eval(rect.center().into()).abs() > 0.51 * steepest.dot(rect.size()) {
            return None;
        }

        let mut shape = Shape::Tangled;
        for (along, across) in [(0, 1), (1, 0)] {
            if gradient[across].contains(0.0) || gradient[across].is_empty() {
                continue;
            }
            shape = Shape::GraphOver(along);
            // A graph whose slope varies by s over a width h is within s·h/4 of its chord.
            let error =
                gradient[along].quotient(gradient[across]).width() * rect.size()[along] / 4.0;
            if self.blur(rect, across, error.min(rect.size()[across])) <= 1.0 - SPECK {
                return Some((shape, None));
            }
        }
        Some((shape, self.longer_axis(rect, FINEST)))
    }

    /// A break parallel to an axis, like a pole of tan x, is fenced in closely by a few long cells.
    fn axis_across_break(&self, rect: Rect) -> Option<usize> {
        let is_whole_at_middle = [0, 1].map(|axis| {
            let mut slice = rect;
            (slice.min[axis], slice.max[axis]) = (rect.center()[axis], rect.center()[axis]);
            let values = bounds_over(self.f, slice);
            values.is_continuous || values.is_empty()
        });
        let axis = match is_whole_at_middle {
            [true, false] => 0,
            [false, true] => 1,
            _ => return self.longer_axis(rect, TOUCHING / 2.0),
        };
        (self.length(rect, axis) > FINEST).then_some(axis)
    }

    /// The axis on which `rect` looks longer, if that is more than `least` tolerances.
    fn longer_axis(&self, rect: Rect, least: f64) -> Option<usize> {
        let [x, y] = [0, 1].map(|axis| self.length(rect, axis));
        // Both are infinite beside the eye.
        let share = rect.size() / self.domain.size();
        (x.max(y) > least).then_some(usize::from((y, share.y) > (x, share.x)))
    }

    fn length(&self, rect: Rect, axis: usize) -> f64 {
        let size = rect.size()[axis];
        self.blur(rect, axis, size).max(SHORTEST_DOMAIN * size / self.domain.size()[axis])
    }

    fn blur(&self, rect: Rect, axis: usize, error: f64) -> f64 {
        let corners = rect.corners().map(|corner| corner.extend(0.0));
        self.gauge.blur_among(corners, DVec3::AXES[axis] * error)
    }
}

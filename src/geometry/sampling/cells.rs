//! Adaptive subdivision of a rectangle into cells in which the curve f(x, y) = 0 is simple.
//!
//! As in Plantinga and Vegter (2004), interval bounds on f discard the cells without zeros, and
//! bounds on its gradient show where the curve is a graph over one axis. Here that graph must also
//! be straight to within the tolerance.

use std::collections::VecDeque;

use glam::{DVec2, DVec3};

use super::metric::{ErrorMetric, JOIN_DISTANCE, MIN_STEP};
use crate::base::{Bounds, Rect};
use crate::geometry::expr::{Formula, Interval};

/// The cell size, in tolerances, at which subdivision stops around a self-intersection, a tiny loop
/// or an axis-parallel discontinuity.
const MIN_CELL_SIZE: f64 = 1.0 / 128.0;

/// The domain is treated as at least this many tolerances long on each axis, so that it is still
/// subdivided when seen edge on.
const MIN_DOMAIN_SIZE: f64 = 1024.0;

/// The distance from a cell's centre to its sides as a fraction of its size: one half, plus a
/// margin for rounding.
const HALF_SIZE_WITH_MARGIN: f64 = 0.51;

/// What the interval tests proved about the curve in a cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CellTopology {
    /// The curve has at most one point for each coordinate on this axis.
    GraphOver(usize),
    /// The gradient may vanish, so the curve may cross itself.
    Singular,
    /// The function may jump or be undefined.
    Discontinuous,
}

#[derive(Clone, Copy, Debug)]
pub struct ImplicitCell {
    pub rect: Rect,
    pub topology: CellTopology,
}

/// Returns non-overlapping cells that contain all visible zeros of `f`. Each split is taken from
/// `budget`, until none is left.
pub fn subdivide_domain(
    f: &Formula<2>,
    domain: Rect,
    metric: &impl ErrorMetric,
    budget: &mut usize,
) -> Vec<ImplicitCell> {
    let classifier = CellClassifier { f, domain, metric };
    let (mut cells, mut queue) = (Vec::new(), VecDeque::from([domain]));
    while let Some(rect) = queue.pop_front() {
        let Some((topology, axis)) = classifier.classify(rect) else { continue };
        match axis.filter(|_| *budget > 0).and_then(|axis| halves(rect, axis)) {
            Some(halves) => {
                *budget -= 1;
                queue.extend(halves);
            }
            None => cells.push(ImplicitCell { rect, topology }),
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

/// Bisects `rect` on `axis`, or returns `None` if floating point cannot represent a midpoint.
fn halves(rect: Rect, axis: usize) -> Option<[Rect; 2]> {
    let middle = rect.center()[axis];
    let [mut low, mut high] = [rect; 2];
    (low.max[axis], high.min[axis]) = (middle, middle);
    (rect.min[axis] < middle && middle < rect.max[axis]).then_some([low, high])
}

/// Decides whether a cell is discarded, kept or split.
struct CellClassifier<'a, M> {
    f: &'a Formula<2>,
    domain: Rect,
    metric: &'a M,
}

impl<M: ErrorMetric> CellClassifier<'_, M> {
    /// The topology of the curve in `rect`, and the axis to bisect if the cell needs splitting.
    ///
    /// `None` if the cell has no visible zeros, or if `f` is zero throughout it.
    fn classify(&self, rect: Rect) -> Option<(CellTopology, Option<usize>)> {
        let values = bounds_over(self.f, rect);
        let in_space = Bounds { min: rect.min.extend(0.0), max: rect.max.extend(0.0) };
        if !values.contains(0.0) || values.width() == 0.0 || !self.metric.may_be_visible(in_space) {
            return None;
        }
        if !values.is_continuous {
            return Some((CellTopology::Discontinuous, self.axis_across_discontinuity(rect)));
        }

        // For a small cell the mean value form gives a tighter bound: there is no zero if |f| at
        // the centre exceeds the most that f can change within the cell.
        let gradient = self.f.gradient_bounds(intervals(rect));
        let max_slope = DVec2::from(gradient.map(|slope| slope.low.abs().max(slope.high.abs())));
        if self.f.eval(rect.center().into()).abs()
            > HALF_SIZE_WITH_MARGIN * max_slope.dot(rect.size())
        {
            return None;
        }

        let mut topology = CellTopology::Singular;
        for (along, across) in [(0, 1), (1, 0)] {
            if gradient[across].contains(0.0) || gradient[across].is_empty() {
                continue;
            }
            topology = CellTopology::GraphOver(along);
            // A graph whose slope varies by s over a width h is within s·h/4 of its chord.
            let error =
                gradient[along].quotient(gradient[across]).width() * rect.size()[along] / 4.0;
            if self.error_along(rect, across, error.min(rect.size()[across])) <= 1.0 - MIN_STEP {
                return Some((topology, None));
            }
        }
        Some((topology, self.longer_axis(rect, MIN_CELL_SIZE)))
    }

    /// The axis to bisect in a cell where `f` is discontinuous, or `None` if it is small enough.
    ///
    /// A discontinuity parallel to an axis, like a pole of tan x, is only split across. A few long,
    /// thin cells then enclose it tightly.
    fn axis_across_discontinuity(&self, rect: Rect) -> Option<usize> {
        let is_midline_continuous = [0, 1].map(|axis| {
            let mut slice = rect;
            (slice.min[axis], slice.max[axis]) = (rect.center()[axis], rect.center()[axis]);
            let values = bounds_over(self.f, slice);
            values.is_continuous || values.is_empty()
        });
        let axis = match is_midline_continuous {
            [true, false] => 0,
            [false, true] => 1,
            _ => return self.longer_axis(rect, JOIN_DISTANCE / 2.0),
        };
        (self.apparent_size(rect, axis) > MIN_CELL_SIZE).then_some(axis)
    }

    /// The axis on which `rect` appears longer, or `None` if neither exceeds `min_size` tolerances.
    fn longer_axis(&self, rect: Rect, min_size: f64) -> Option<usize> {
        let [x, y] = [0, 1].map(|axis| self.apparent_size(rect, axis));
        // Next to the eye both sizes are infinite, so break ties by the fraction of the domain.
        let fraction = rect.size() / self.domain.size();
        (x.max(y) > min_size).then_some(usize::from((y, fraction.y) > (x, fraction.x)))
    }

    /// The size of `rect` along `axis`, in tolerances.
    fn apparent_size(&self, rect: Rect, axis: usize) -> f64 {
        let size = rect.size()[axis];
        self.error_along(rect, axis, size).max(MIN_DOMAIN_SIZE * size / self.domain.size()[axis])
    }

    /// The largest size, in tolerances, of a displacement by `error` along `axis` anywhere in
    /// `rect`.
    fn error_along(&self, rect: Rect, axis: usize, error: f64) -> f64 {
        let corners = rect.corners().map(|corner| corner.extend(0.0));
        self.metric.max_error_size(corners, DVec3::AXES[axis] * error)
    }
}

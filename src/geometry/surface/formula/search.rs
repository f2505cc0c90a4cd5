//! Searches for the points of a cell that lie beyond its regular samples.

use std::iter::successors;

use glam::{DVec2, DVec3};

use super::map::SurfaceFormula;
use crate::base::Rect;
use crate::geometry::surface::extent::climb;
use crate::geometry::surface::side::Side;

/// The most times that a search halves its rectangle.
const MAX_DEPTH: usize = 24;

/// The same where the formula may jump. A plateau too narrow to be found by then has no visible area,
/// like that of floor(sin x) where the sine is 1.
const MAX_DEPTH_AT_JUMP: usize = 6;

/// The factor by which the looseness of an interval's bound shrinks with each halving. In theory it
/// is a half, but the loosest quadrant is always chosen.
const CONVERGENCE: f64 = 0.6;

#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub at: DVec2,
    pub point: DVec3,
    /// The distance in u and v to the neighbouring samples.
    pub spacing: DVec2,
}

/// One step of a search.
struct Level {
    depth: usize,
    /// Along u first.
    grid: [Sample; 9],
    /// By how much the upper bound over the grid exceeds its corners, if that is known.
    excess: Option<f64>,
}

impl SurfaceFormula {
    /// Returns finite samples that close in on whatever in `rect` reaches farthest toward `side`
    /// beyond its surroundings, until that is `negligible`.
    ///
    /// This is a greedy branch and bound. It descends into the quadrant whose upper bound most
    /// exceeds its corners, so it finds a narrow peak on a slope too.
    pub fn search(&self, rect: Rect, side: Side, negligible: f64) -> impl Iterator<Item = Sample> {
        let corners = [0, 1, 3, 2].map(|k| self.point(rect.corners()[k]));
        let first = Level { depth: 0, grid: self.sample_3x3(rect, corners), excess: None };
        let levels = successors(Some(first), move |level| self.descend(level, side, negligible));
        levels.flat_map(|level| level.grid).filter(|sample| sample.point.is_finite())
    }

    fn descend(&self, level: &Level, side: Side, negligible: f64) -> Option<Level> {
        let quadrants = [0, 1, 3, 4].map(|first| {
            let corners = [0, 1, 3, 4].map(|offset| level.grid[first + offset]);
            let heights = corners.iter().map(|corner| side.height(corner.point));
            let highest = heights.filter(|it| it.is_finite()).fold(f64::MIN, f64::max);
            let rect = Rect::new(corners[0].at, corners[3].at);
            (self.max_height(side, rect) - highest, highest, rect, corners)
        });
        let (excess, _, rect, corners) =
            quadrants.into_iter().max_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)))?;
        // One step is always taken, to show the width of a peak that a sample has hit exactly.
        if let Some(before) = level.excess {
            // The excess that is due to a peak stays the same at each step, but that due to the
            // looseness of interval arithmetic shrinks. Once it does so steadily, extrapolate.
            let is_steady = (before / 4.0..before).contains(&excess);
            let extrapolated = (excess - CONVERGENCE * before) / (1.0 - CONVERGENCE);
            let limit = if is_steady { extrapolated } else { excess };
            let may_jump = || {
                let range = self.range(side.axis, rect);
                !range.is_continuous && range.width().is_finite()
            };
            if limit <= negligible
                || level.depth >= MAX_DEPTH
                || (level.depth >= MAX_DEPTH_AT_JUMP && may_jump())
            {
                return None;
            }
        }
        let grid = self.sample_3x3(rect, corners.map(|corner| corner.point));
        Some(Level { depth: level.depth + 1, grid, excess: Some(excess) })
    }

    /// `corners` are the points at the corners of `rect`, along u first.
    fn sample_3x3(&self, rect: Rect, corners: [DVec3; 4]) -> [Sample; 9] {
        let stops = [rect.min, rect.center(), rect.max];
        std::array::from_fn(|index| {
            let (i, j) = (index % 3, index / 3);
            let at = DVec2::new(stops[i].x, stops[j].y);
            let point = if i == 1 || j == 1 { self.point(at) } else { corners[i / 2 + j] };
            Sample { at, point, spacing: rect.size() / 2.0 }
        })
    }

    /// Returns the highest of `samples` toward `side` whose height above `base` is more than noise.
    pub fn highest(
        &self,
        samples: impl IntoIterator<Item = Sample>,
        side: Side,
        base: f64,
    ) -> Option<Sample> {
        let rise = |sample: &Sample| side.height(sample.point) - base;
        let mut samples = Vec::from_iter(samples.into_iter().filter(|it| rise(it) > 0.0));
        samples.sort_by(|a, b| rise(b).total_cmp(&rise(a)));
        samples.into_iter().find(|sample| rise(sample) > self.noise(sample.at)[side.axis])
    }

    /// Returns the local maximum toward `side` that is uphill from `start` within `rect`.
    pub fn summit(&self, start: Sample, side: Side, rect: Rect) -> Sample {
        let at = climb(&|at| self.point(at), rect, side, start.at, start.spacing);
        let summit = Sample { at, point: self.point(at), ..start };
        self.highest([summit], side, side.height(start.point)).unwrap_or(start)
    }
}

//! Tests whether one straight cut is all that a triangle needs to follow a curved rim.
//!
//! The corners predict the cut. A branch-and-bound search with interval arithmetic then looks for a
//! counterexample: a point that is visibly on the wrong side of it. That needs no gradient, so the
//! same test finds bends, corners, small holes and the border of a formula's domain.

use std::collections::VecDeque;

use glam::{DVec3, Vec4Swizzles};

use crate::base::{Bounds, clip_to_half_space};
use crate::geometry::camera::Projector;
use crate::geometry::region::ClipRegion;
use crate::geometry::surface::ClipVolume;

/// A cut that is nearer to a vertex than this many tolerances goes through it.
const SNAP_DISTANCE: f64 = 0.01;

/// A triangle no longer than this many tolerances is not tested.
const MIN_SIZE: f64 = 2.0;

/// Nor is one that is this small a fraction of its coordinates, which rounding would distort.
const MIN_RELATIVE_SIZE: f64 = 1e-13;

/// Finding a triangle's straight cut takes about as long as searching this many cells.
const PREDICTION_CELLS: usize = 12;

/// What is to become of a triangle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Inside,
    Outside,
    /// It is kept, removed or cut straight, as its corners say.
    ByCorners,
    Split,
}

pub struct RimTest<'a> {
    pub region: &'a ClipRegion,
    projector: &'a Projector,
    volume: &'a ClipVolume,
    /// The [`Projector::axis_scales`]. Lengths are measured after multiplying by them.
    scales: DVec3,
}

impl<'a> RimTest<'a> {
    /// The rim is followed only where it is in view and in `volume`.
    pub fn new(region: &'a ClipRegion, projector: &'a Projector, volume: &'a ClipVolume) -> Self {
        Self { region, projector, volume, scales: projector.axis_scales() }
    }

    /// The size in pixels of the smallest hole or island that is sure to be found.
    pub fn resolution(projector: &Projector) -> f64 {
        4.0 * projector.tolerance.max(0.1)
    }

    pub fn length(&self, from: DVec3, to: DVec3) -> f64 {
        ((to - from) * self.scales).length()
    }

    /// Returns the fraction of an edge that is kept. It is exactly 0 or 1 if the rim passes through
    /// an end.
    pub fn crossing(&self, inside: DVec3, outside: DVec3) -> f64 {
        let t = self.region.exit(inside, outside);
        let magnification = self.magnification(&[inside, outside]).unwrap_or(f64::INFINITY);
        let distance = t.min(1.0 - t) * self.length(inside, outside) * magnification;
        if distance <= SNAP_DISTANCE * self.projector.tolerance { t.round() } else { t }
    }

    /// Judges a triangle if that needs no search, because it is clear of the rim or out of sight.
    pub fn judge_by_bounds(&self, corners: [DVec3; 3]) -> Option<Verdict> {
        let bounds = Bounds::from_iter(corners);
        match self.region.classify(bounds) {
            Some(true) => Some(Verdict::Inside),
            Some(false) => Some(Verdict::Outside),
            None => (!self.may_be_seen(&corners, bounds)).then_some(Verdict::ByCorners),
        }
    }

    /// Judges any other triangle, and takes the number of cells searched from `allowance`. One that
    /// uses it all is split.
    pub fn judge(&self, corners: [DVec3; 3], allowance: &mut usize) -> Verdict {
        let bounds = Bounds::from_iter(corners);
        let size = self.length(bounds.min, bounds.max);
        if size <= MIN_RELATIVE_SIZE * self.length(DVec3::ZERO, corners[0]) {
            return Verdict::ByCorners;
        }
        let Some(magnification) = self.magnification(&corners) else { return Verdict::Split };
        let tolerance = self.projector.tolerance / magnification;
        let resolution = Self::resolution(self.projector) / magnification;
        *allowance = allowance.saturating_sub(PREDICTION_CELLS);
        let is_right = size <= MIN_SIZE * tolerance
            || self
                .predict(corners, tolerance / size, tolerance)
                .into_iter()
                .all(|(part, side)| self.is_all(part, side, resolution, allowance));
        if is_right { Verdict::ByCorners } else { Verdict::Split }
    }

    /// Returns the parts of a triangle that are farther than `tolerance` from its straight cut, and
    /// whether each should be inside. `relative_tolerance` is a fraction of the triangle's size.
    fn predict(
        &self,
        corners: [DVec3; 3],
        relative_tolerance: f64,
        tolerance: f64,
    ) -> Vec<(Vec<DVec3>, bool)> {
        // A rim that runs along a side is no counterexample, however it is rounded.
        let center = mean(&corners);
        let inset = corners.map(|corner| between(corner, center, relative_tolerance / 4.0));
        let is_inside = corners.map(|corner| self.region.contains(corner));
        let is_most_inside = is_inside.iter().filter(|&&it| it).count() > 1;
        let whole = vec![(inset.to_vec(), is_most_inside)];
        let Some(odd) = is_inside.iter().position(|&it| it != is_most_inside) else { return whole };

        let [a, b, c] = [0, 1, 2].map(|k| corners[(odd + k) % 3]);
        let [start, end] = [b, c].map(|other| {
            let [inside, outside] = if is_most_inside { [other, a] } else { [a, other] };
            between(inside, outside, self.crossing(inside, outside))
        });
        let normal = ((b - a) * self.scales).cross((c - a) * self.scales);
        let Some(toward_odd) = normal.cross((end - start) * self.scales).try_normalize() else {
            return whole;
        };
        let part = |(sign, is_inside): (f64, bool)| {
            let height =
                |it: DVec3| sign * ((it - start) * self.scales).dot(toward_odd) - tolerance;
            (clip_to_half_space(&inset, height, between), is_inside)
        };
        [(1.0, !is_most_inside), (-1.0, is_most_inside)].map(part).into()
    }

    /// Whether all that is seen of a convex polygon is inside, or all outside, as `is_inside` says.
    fn is_all(
        &self,
        polygon: Vec<DVec3>,
        is_inside: bool,
        resolution: f64,
        allowance: &mut usize,
    ) -> bool {
        let mut cells = VecDeque::from([polygon]);
        while let Some(cell) = cells.pop_front() {
            let Some(left) = allowance.checked_sub(1) else { return false };
            *allowance = left;
            let bounds = Bounds::from_iter(cell.iter().copied());
            if cell.is_empty()
                || self.region.classify(bounds) == Some(is_inside)
                || !self.may_be_seen(&cell, bounds)
            {
                continue;
            }
            let mut samples = cell.iter().copied().chain([mean(&cell)]);
            if samples.any(|point| self.region.contains(point) != is_inside) {
                return false;
            }
            let size = bounds.size() * self.scales;
            if size.max_element() > resolution {
                let (axis, center) = (size.max_position(), bounds.center());
                cells.extend([1.0, -1.0].map(|sign| {
                    clip_to_half_space(&cell, |it| sign * (it[axis] - center[axis]), between)
                }));
            }
        }
        true
    }

    fn may_be_seen(&self, polygon: &[DVec3], bounds: Bounds) -> bool {
        self.projector.may_be_visible(polygon.iter().copied()) && !self.volume.excludes(bounds)
    }

    /// Returns the most pixels that a unit of [`Self::length`] covers at any of `points`, or `None`
    /// if they are so near the eye that it varies too much between them.
    fn magnification(&self, points: &[DVec3]) -> Option<f64> {
        let (mut near, mut far, mut most) = (f64::MAX, 0.0_f64, 0.0_f64);
        for point in points.iter().map(|&point| self.projector.homogeneous(point)) {
            (near, far) = (near.min(point.w), far.max(point.w));
            for axis in 0..3 {
                let column = self.projector.matrix.col(axis) / self.scales[axis];
                let step = column.xyz() - point.xyz() / point.w * column.w;
                most = most.max((step.truncate() / point.w).extend(step.z).length());
            }
        }
        (near >= (far / 2.0).max(Projector::MIN_W)).then_some(most)
    }
}

/// Unlike `lerp`, this keeps a coordinate that the two ends share, so a face that lies in the border
/// of the region stays in it.
fn between(from: DVec3, to: DVec3, t: f64) -> DVec3 {
    from + (to - from) * t
}

fn mean(points: &[DVec3]) -> DVec3 {
    points[0] + points.iter().map(|&it| it - points[0]).sum::<DVec3>() / points.len() as f64
}

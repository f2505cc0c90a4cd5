//! What counts as a visible error, with and without a camera.

use glam::DVec3;

use crate::camera::Projector;
use crate::geometry::Bounds;

/// Larger coordinates count as infinite, so that products of those that remain do not overflow.
pub const HUGE: f64 = 1e150;

/// Ends that are no more than this many tolerances apart are taken to meet.
pub const TOUCHING: f64 = 4.0;

/// A step of less than this many tolerances is not worth a point of its own.
pub const SPECK: f64 = 0.125;

/// Judges how finely a curve must be followed.
pub trait Gauge {
    /// False only if nothing in the box can be seen.
    fn may_see(&self, bounds: Bounds) -> bool;

    /// How many tolerances a point moves, at most, if each coordinate changes by that of `error`.
    fn blur(&self, point: DVec3, error: DVec3) -> f64;

    /// The blur anywhere in the convex hull of `points`.
    fn blur_among<const N: usize>(&self, points: [DVec3; N], error: DVec3) -> f64 {
        points.into_iter().map(|point| self.blur(point, error)).fold(0.0, f64::max)
    }

    /// How many tolerances apart two points are, at most.
    fn separation(&self, a: DVec3, b: DVec3) -> f64 {
        self.blur(a, b - a)
    }

    /// Drops the inner points that add nothing to the one before. A mere speck keeps them all.
    fn weed(&self, points: &[DVec3]) -> Vec<DVec3> {
        let [inner @ .., last] = points else { return Vec::new() };
        let mut kept = inner.to_vec();
        kept.dedup_by(|next, previous| self.separation(*previous, *next) < SPECK);
        kept.push(*last);
        if kept.len() > 2 || kept[0] != *last { kept } else { points.to_vec() }
    }
}

impl Gauge for Projector {
    fn may_see(&self, Bounds { min, max }: Bounds) -> bool {
        let [min, max] = [min, max].map(|p| p.clamp(DVec3::splat(-HUGE), DVec3::splat(HUGE)));
        self.may_show(Bounds { min, max }.corners())
    }

    fn blur(&self, point: DVec3, error: DVec3) -> f64 {
        let error = error.abs();
        let weight = self.homogeneous(point).w - self.matrix.row(3).truncate().abs().dot(error);
        let Some(page) = self.page(point).filter(|_| weight >= Self::NEAR) else {
            return f64::INFINITY;
        };
        let shift = |axis: usize| {
            let column = self.matrix.col(axis);
            let rate = column.truncate() - page * column.w;
            error[axis] * self.deviation(rate, DVec3::ZERO, DVec3::ZERO)
        };
        let blur = (shift(0) + shift(1) + shift(2)) / (weight * self.tolerance);
        if blur.is_nan() { f64::INFINITY } else { blur }
    }
}

/// Stands in for a camera: it sees everything, and measures each axis against a box.
///
/// Far outside the box it measures against the distance from it, so a pole takes few points.
#[derive(Clone, Copy, Debug)]
pub struct Frame(pub Bounds);

impl Frame {
    /// The fraction of the box's size that is one tolerance.
    pub const TOLERANCE: f64 = 1e-4;

    /// The box that holds the middle nine tenths of a curve's points on each axis.
    pub fn of_bulk(point: impl Fn(f64) -> DVec3, [start, end]: [f64; 2]) -> Self {
        // A prime, so that the samples do not fall in step with a periodic curve.
        const SAMPLES: u32 = 251;
        let at = |i| point(start + (end - start) * (f64::from(i) + 0.5) / f64::from(SAMPLES));
        let points: Vec<DVec3> = (0..SAMPLES).map(at).filter(|&point| is_usable(point)).collect();
        let mut bulk = Bounds { min: DVec3::ZERO, max: DVec3::ZERO };
        for axis in (0..3).filter(|_| !points.is_empty()) {
            let mut values: Vec<f64> = points.iter().map(|point| point[axis]).collect();
            values.sort_by(f64::total_cmp);
            let outliers = values.len() / 20;
            bulk.min[axis] = values[outliers];
            bulk.max[axis] = values[values.len() - 1 - outliers];
        }
        Self(bulk)
    }

    /// The length against which each coordinate is measured near `point`.
    pub fn scale(&self, point: DVec3) -> DVec3 {
        let size = self.0.size();
        let fallback = if size == DVec3::ZERO { 1.0 } else { size.max_element() };
        let size = DVec3::select(size.cmpgt(DVec3::ZERO), size, DVec3::splat(fallback));
        // Without the last term, the rounding errors of a constant would count as its shape.
        size.max((point - self.0.center()).abs()).max(1e-10 * point.abs())
    }
}

impl Gauge for Frame {
    fn may_see(&self, _: Bounds) -> bool {
        true
    }

    fn blur(&self, point: DVec3, error: DVec3) -> f64 {
        let blur = (error.abs() / self.scale(point)).element_sum() / Self::TOLERANCE;
        if blur.is_nan() { f64::INFINITY } else { blur }
    }
}

/// Whether a point is defined and not huge.
pub fn is_usable(point: DVec3) -> bool {
    point.abs().cmple(DVec3::splat(HUGE)).all()
}

/// How many subdivisions to allow: `most`, or fewer if each takes many `operations`.
pub fn budget(most: usize, operations: usize) -> usize {
    const ORDINARY_OPERATIONS: usize = 32;
    (most * ORDINARY_OPERATIONS / operations.max(1)).clamp(256, most)
}

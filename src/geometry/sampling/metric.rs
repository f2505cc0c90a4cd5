//! What counts as a visible error, with and without a camera.

use glam::DVec3;

use crate::base::Bounds;
use crate::geometry::camera::Projector;

/// Larger coordinates count as infinite, so that products of those that remain do not overflow.
pub const MAX_COORDINATE: f64 = 1e150;

/// Ends that are no more than this many tolerances apart are taken to meet.
pub const JOIN_DISTANCE: f64 = 4.0;

/// A step of less than this many tolerances is not worth a point of its own.
pub const MIN_STEP: f64 = 0.125;

/// Judges how finely a curve must be followed.
pub trait ErrorMetric {
    /// False only if nothing in the box can be seen.
    fn may_be_visible(&self, bounds: Bounds) -> bool;

    /// How many tolerances a point moves, at most, if each coordinate changes by that of `error`.
    fn error_size(&self, point: DVec3, error: DVec3) -> f64;

    /// The blur anywhere in the convex hull of `points`.
    fn max_error_size<const N: usize>(&self, points: [DVec3; N], error: DVec3) -> f64 {
        points.into_iter().map(|point| self.error_size(point, error)).fold(0.0, f64::max)
    }

    /// How many tolerances apart two points are, at most.
    fn distance(&self, a: DVec3, b: DVec3) -> f64 {
        self.error_size(a, b - a)
    }

    /// Drops the inner points that add nothing to the one before. A mere speck keeps them all.
    fn drop_close_points(&self, points: &[DVec3]) -> Vec<DVec3> {
        let [inner @ .., last] = points else { return Vec::new() };
        let mut kept = inner.to_vec();
        kept.dedup_by(|next, previous| self.distance(*previous, *next) < MIN_STEP);
        kept.push(*last);
        if kept.len() > 2 || kept[0] != *last { kept } else { points.to_vec() }
    }
}

impl ErrorMetric for Projector {
    fn may_be_visible(&self, Bounds { min, max }: Bounds) -> bool {
        let [min, max] = [min, max]
            .map(|p| p.clamp(DVec3::splat(-MAX_COORDINATE), DVec3::splat(MAX_COORDINATE)));
        self.may_be_visible(Bounds { min, max }.corners())
    }

    fn error_size(&self, point: DVec3, error: DVec3) -> f64 {
        let error = error.abs();
        let weight = self.homogeneous(point).w - self.matrix.row(3).truncate().abs().dot(error);
        let Some(page) = self.project(point).filter(|_| weight >= Self::MIN_W) else {
            return f64::INFINITY;
        };
        let shift = |axis: usize| {
            let column = self.matrix.col(axis);
            let rate = column.truncate() - page * column.w;
            error[axis] * self.distance_to_chord(rate, DVec3::ZERO, DVec3::ZERO)
        };
        let error_size = (shift(0) + shift(1) + shift(2)) / (weight * self.tolerance);
        if error_size.is_nan() { f64::INFINITY } else { error_size }
    }
}

/// Stands in for a camera: it sees everything, and measures each axis against a box.
///
/// Far outside the box it measures against the distance from it, so a pole takes few points.
#[derive(Clone, Copy, Debug)]
pub struct BoxMetric(pub Bounds);

impl BoxMetric {
    /// The fraction of the box's size that is one tolerance.
    pub const TOLERANCE: f64 = 1e-4;

    /// The box that holds the middle nine tenths of a curve's points on each axis.
    pub fn around_central_points(point: impl Fn(f64) -> DVec3, [start, end]: [f64; 2]) -> Self {
        // A prime, so that the samples do not fall in step with a periodic curve.
        const SAMPLES: u32 = 251;
        let at = |i| point(start + (end - start) * (f64::from(i) + 0.5) / f64::from(SAMPLES));
        let points: Vec<DVec3> = (0..SAMPLES).map(at).filter(|&point| is_usable(point)).collect();
        let mut central = Bounds { min: DVec3::ZERO, max: DVec3::ZERO };
        for axis in (0..3).filter(|_| !points.is_empty()) {
            let mut values: Vec<f64> = points.iter().map(|point| point[axis]).collect();
            values.sort_by(f64::total_cmp);
            let outliers = values.len() / 20;
            central.min[axis] = values[outliers];
            central.max[axis] = values[values.len() - 1 - outliers];
        }
        Self(central)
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

impl ErrorMetric for BoxMetric {
    fn may_be_visible(&self, _: Bounds) -> bool {
        true
    }

    fn error_size(&self, point: DVec3, error: DVec3) -> f64 {
        let error_size = (error.abs() / self.scale(point)).element_sum() / Self::TOLERANCE;
        if error_size.is_nan() { f64::INFINITY } else { error_size }
    }
}

/// Whether a point is defined and not huge.
pub fn is_usable(point: DVec3) -> bool {
    point.abs().cmple(DVec3::splat(MAX_COORDINATE)).all()
}

/// How many subdivisions to allow: `most`, or fewer if each takes many `operations`.
pub fn subdivision_budget(max_subdivisions: usize, operations: usize) -> usize {
    const TYPICAL_OPERATIONS: usize = 32;
    (max_subdivisions * TYPICAL_OPERATIONS / operations.max(1)).clamp(256, max_subdivisions)
}

//! Error metrics, which measure a displacement in the curve's coordinates in units of the sampling
//! tolerance. [`Projector`] measures on the page, and [`BoxMetric`] when there is no camera yet.

use glam::DVec3;

use crate::base::Bounds;
use crate::geometry::camera::Projector;

/// Larger coordinates are treated as infinite, so that the product of two usable ones cannot
/// overflow.
pub const MAX_COORDINATE: f64 = 1e150;

/// End points at most this many tolerances apart are joined.
pub const JOIN_DISTANCE: f64 = 4.0;

/// A point closer than this many tolerances to the previous one is dropped. The flatness tests
/// reserve this much of the tolerance for it.
pub const MIN_STEP: f64 = 0.125;

/// Measures errors in tolerances: an error of size 1 is the largest that is acceptable.
pub trait ErrorMetric {
    /// A conservative visibility test: false only if nothing in the box is visible.
    fn may_be_visible(&self, bounds: Bounds) -> bool;

    /// An upper bound, in tolerances, on how far `point` moves if each coordinate changes by up to
    /// the matching component of `error`.
    fn error_size(&self, point: DVec3, error: DVec3) -> f64;

    /// The largest [`Self::error_size`] in the convex hull of `points`.
    fn max_error_size<const N: usize>(&self, points: [DVec3; N], error: DVec3) -> f64 {
        points.into_iter().map(|point| self.error_size(point, error)).fold(0.0, f64::max)
    }

    /// An upper bound on the distance between two points, in tolerances.
    fn distance(&self, a: DVec3, b: DVec3) -> f64 {
        self.error_size(a, b - a)
    }

    /// Drops each interior point that is within [`MIN_STEP`] of the last point kept. A tiny closed
    /// loop, which would collapse to a single point, is returned unchanged.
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
        // The smallest homogeneous w within the error box, where perspective magnifies the most.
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

/// The error metric for use without a camera. Everything is visible, and each coordinate is
/// measured relative to the size of a box.
///
/// Far outside the box, errors are relative to the distance from it, so that a pole needs few
/// samples.
#[derive(Clone, Copy, Debug)]
pub struct BoxMetric(pub Bounds);

impl BoxMetric {
    /// The fraction of the box's size that is one tolerance.
    pub const TOLERANCE: f64 = 1e-4;

    /// The smallest scale for a coordinate, relative to its magnitude.
    const MIN_RELATIVE_SCALE: f64 = 1e-10;

    /// Uses the box from the 5th to the 95th percentile of the curve's points on each axis, which
    /// excludes poles.
    pub fn around_central_points(point: impl Fn(f64) -> DVec3, [start, end]: [f64; 2]) -> Self {
        // A prime count, to avoid aliasing with a periodic curve.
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
        // The last term keeps the rounding noise in a constant coordinate from counting as detail.
        size.max((point - self.0.center()).abs()).max(Self::MIN_RELATIVE_SCALE * point.abs())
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

/// The stricter of two metrics.
impl<A: ErrorMetric, B: ErrorMetric> ErrorMetric for (A, B) {
    fn may_be_visible(&self, bounds: Bounds) -> bool {
        self.0.may_be_visible(bounds) && self.1.may_be_visible(bounds)
    }

    fn error_size(&self, point: DVec3, error: DVec3) -> f64 {
        self.0.error_size(point, error).max(self.1.error_size(point, error))
    }
}

/// Whether no coordinate of `point` is NaN or beyond [`MAX_COORDINATE`].
pub fn is_usable(point: DVec3) -> bool {
    point.abs().cmple(DVec3::splat(MAX_COORDINATE)).all()
}

/// The number of subdivisions to allow for a formula of `operations` instructions. It is
/// `max_subdivisions` for a typical formula and proportionally fewer for a longer one, so that both
/// take about the same time.
pub fn subdivision_budget(max_subdivisions: usize, operations: usize) -> usize {
    const TYPICAL_OPERATIONS: usize = 32;
    const MIN_SUBDIVISIONS: usize = 256;
    (max_subdivisions * TYPICAL_OPERATIONS / operations.max(1))
        .clamp(MIN_SUBDIVISIONS, max_subdivisions)
}

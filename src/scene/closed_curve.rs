//! A curve that straight lines lead back to its start.

use std::ops::RangeInclusive;
use std::sync::Arc;

use glam::DVec3;

use crate::geometry::curve::Curve;

/// A curve, and then a polyline. The parameter runs on from the curve's, by one unit for each side.
#[derive(Debug)]
pub struct ClosedCurve {
    curve: Arc<dyn Curve>,
    /// From the end of the curve to its start. There are at least two.
    corners: Vec<DVec3>,
}

impl ClosedCurve {
    /// Closes `curve` through the points that `via` gives for its end and its start. A curve that
    /// already passes through all of them is returned as it is.
    pub fn through(
        curve: Arc<dyn Curve>,
        via: impl FnOnce([DVec3; 2]) -> Vec<DVec3>,
    ) -> Arc<dyn Curve> {
        let ([first, last], tolerance) = ends_and_tolerance(&*curve);
        let mut corners = [vec![last], via([last, first]), vec![first]].concat();
        // A side as short as a rounding error, such as that under sin(π), has no direction.
        corners.dedup_by(|a, b| a.distance(*b) <= tolerance);
        if corners.len() < 2 { curve } else { Arc::new(Self { curve, corners }) }
    }
}

impl Curve for ClosedCurve {
    fn domain(&self) -> RangeInclusive<f64> {
        let (start, end) = self.curve.domain().into_inner();
        start..=end + (self.corners.len() - 1) as f64
    }

    fn derivative(&self, t: f64, order: usize) -> DVec3 {
        let end = *self.curve.domain().end();
        if t < end {
            return self.curve.derivative(t, order);
        }
        let side = (1..self.corners.len() - 1).take_while(|&side| t >= end + side as f64).count();
        let (from, to) = (self.corners[side], self.corners[side + 1]);
        match order {
            0 => from.lerp(to, t - (end + side as f64)),
            1 => to - from,
            _ => DVec3::ZERO,
        }
    }

    fn breakpoints(&self) -> Vec<f64> {
        let end = *self.curve.domain().end();
        let corners = (1..self.corners.len()).map(|side| end + side as f64);
        self.curve.breakpoints().into_iter().chain(corners).collect()
    }
}

/// Whether `curve` ends where it starts, but for rounding.
pub fn is_loop(curve: &dyn Curve) -> bool {
    let ([first, last], tolerance) = ends_and_tolerance(curve);
    first.distance(last) <= tolerance
}

/// The first and last points of `curve`, and the distance within which two points count as one.
fn ends_and_tolerance(curve: &dyn Curve) -> ([DVec3; 2], f64) {
    let (start, end) = curve.domain().into_inner();
    // The inner point gives a scale. An irregular fraction keeps it off the crossing of a symmetric
    // curve, such as a figure of eight.
    let [first, inner, last] = [start, start + 0.382 * (end - start), end].map(|t| curve.eval(t));
    ([first, last], 1e-9 * first.distance(inner))
}

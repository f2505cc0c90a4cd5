//! Circles, ellipses and their arcs.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use glam::DVec3;

use crate::base::unit_vector;
use crate::geometry::curve::{Curve, PiecewiseBezier};

/// A circle, an ellipse or an arc of one. As a curve, its parameter is the angle in degrees.
#[derive(Clone, Debug)]
pub struct Ellipse {
    pub center: DVec3,
    /// The vectors from the centre to the points at 0 and 90 degrees.
    pub axes: [DVec3; 2],
    /// The start and end angles, at most 360 apart. They may be equal, as in the first frame of an
    /// animation.
    pub angles: [f64; 2],
}

impl Ellipse {
    /// Returns the directions of 0 and 90 degrees in a plane with this unit `normal`. The first is
    /// the projection of +x onto the plane, or of +y if the plane faces x.
    pub fn unit_axes(normal: DVec3) -> [DVec3; 2] {
        let first = if normal.x.abs() > 1.0 - 1e-12 { DVec3::Y } else { DVec3::X };
        let first = (first - normal * first.dot(normal)).normalize();
        [first, normal.cross(first)]
    }

    pub fn is_full(&self) -> bool {
        (self.angles[1] - self.angles[0]).abs() >= 360.0
    }

    pub fn to_bezier(&self) -> PiecewiseBezier {
        PiecewiseBezier::arc(self.center, self.axes, self.angles)
    }
}

impl Curve for Ellipse {
    fn domain(&self) -> RangeInclusive<f64> {
        let [start, end] = self.angles;
        start.min(end)..=start.max(end)
    }

    fn derivative(&self, t: f64, order: usize) -> DVec3 {
        let direction = unit_vector(t + 90.0 * (order % 4) as f64);
        let radius = self.axes[0] * direction.x + self.axes[1] * direction.y;
        if order == 0 { self.center + radius } else { radius * libm::pow(PI / 180.0, order as f64) }
    }

    fn breakpoints(&self) -> Vec<f64> {
        let (start, end) = self.domain().into_inner();
        let count = ((end - start) / 90.0).ceil().max(1.0);
        let inner = (0..count as u32).map(|part| start + (end - start) * f64::from(part) / count);
        inner.chain([end]).collect()
    }
}

//! One triangle against one segment.

use std::ops::Range;

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::segment::DepthSegment;

/// A triangle on the page that has an area there.
pub struct ScreenTriangle {
    corners: [DVec3; 3],
    /// Its z, twice the triangle's signed area, is not zero.
    normal: DVec3,
}

impl ScreenTriangle {
    /// How far a triangle is widened, so that a line along a shared side falls through no crack.
    const WIDENING: f64 = 1e-7;

    pub fn new(corners: [DVec3; 3]) -> Option<Self> {
        let [a, b, c] = corners;
        let normal = (b - a).cross(c - a);
        (normal.z.abs() > 1e-9 * normal.abs().max_element()).then_some(Self { corners, normal })
    }

    /// The fractions of `segment`, moved by `shift`, that lie on the triangle on the page.
    pub fn clip_segment(&self, segment: &DepthSegment, shift: DVec2) -> Option<Range<f64>> {
        (0..3).try_fold(0.0..1.0, |range, side| {
            let from = self.corners[side].xy();
            let along = (self.corners[(side + 1) % 3].xy() - from) * self.normal.z.signum();
            let widening = Self::WIDENING * along.abs().element_sum();
            let inside = segment.ends_2d().map(|end| along.perp_dot(end + shift - from) + widening);
            clip_to_nonnegative(range, inside)
        })
    }

    /// How much nearer the eye the triangle's plane is than `point`.
    pub fn depth_gap(&self, point: DVec3) -> f64 {
        (self.corners[0] - point).dot(self.normal) / self.normal.z
    }

    /// The difference in depth that a step of one pixel off the plane makes.
    pub fn depth_per_distance(&self) -> f64 {
        self.normal.length() / self.normal.z.abs()
    }
}

/// The part of `range` where a linear function, given at 0 and at 1, is not negative.
pub fn clip_to_nonnegative(range: Range<f64>, [first, last]: [f64; 2]) -> Option<Range<f64>> {
    let root = || first / (first - last);
    let range = match (first >= 0.0, last >= 0.0) {
        (true, true) => range,
        (true, false) => range.start..range.end.min(root()),
        (false, true) => range.start.max(root())..range.end,
        (false, false) => return None,
    };
    (!range.is_empty()).then_some(range)
}

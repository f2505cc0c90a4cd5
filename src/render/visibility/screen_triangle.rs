//! The geometry of testing one segment against one projected triangle.

use std::ops::Range;

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::segment::DepthSegment;

/// A projected triangle that is not edge-on, so that its plane has a depth at every point of the
/// page.
pub struct ScreenTriangle {
    corners: [DVec3; 3],
    /// The unnormalized normal. Its z is twice the signed area on the page, and is not zero.
    normal: DVec3,
}

impl ScreenTriangle {
    /// Edges are moved outward by about this many pixels, so that a line along an edge that two
    /// triangles share cannot slip between them.
    const EDGE_OUTSET: f64 = 1e-7;

    /// A triangle is edge-on if its normal's z is at most this fraction of the largest component.
    const MIN_NORMAL_Z: f64 = 1e-9;

    /// Returns `None` if the triangle is edge-on or degenerate.
    pub fn new(corners: [DVec3; 3]) -> Option<Self> {
        let [a, b, c] = corners;
        let normal = (b - a).cross(c - a);
        // The normal of three points in line is only rounding error. The outset of the neighbouring
        // triangles covers one this narrow.
        let length = (b - a).xy().abs().max((c - a).xy().abs()).max_element();
        let min_z = Self::MIN_NORMAL_Z * normal.abs().max_element();
        (normal.z.abs() > min_z.max(Self::EDGE_OUTSET * length)).then_some(Self { corners, normal })
    }

    /// Clips `segment`, translated by `shift`, to the triangle on the page (Cyrus-Beck clipping).
    /// Returns the part inside as fractions of the segment, if there is any.
    pub fn clip_segment(&self, segment: &DepthSegment, shift: DVec2) -> Option<Range<f64>> {
        (0..3).try_fold(0.0..1.0, |range, side| {
            let from = self.corners[side].xy();
            let along = (self.corners[(side + 1) % 3].xy() - from) * self.normal.z.signum();
            let outset = Self::EDGE_OUTSET * along.abs().element_sum();
            let inside = segment.ends_2d().map(|end| along.perp_dot(end + shift - from) + outset);
            clip_to_nonnegative(range, inside)
        })
    }

    /// The plane's depth at the x and y of `point`, minus the point's depth. It is positive if the
    /// plane is in front.
    pub fn depth_gap(&self, point: DVec3) -> f64 {
        (self.corners[0] - point).dot(self.normal) / self.normal.z
    }

    /// The depth gap of a point that is one pixel from the plane along its normal. It is 1 for a
    /// plane that faces the eye, and grows as the plane turns edge-on.
    pub fn depth_per_distance(&self) -> f64 {
        self.normal.length() / self.normal.z.abs()
    }
}

/// The part of `range` where a linear function is non-negative, if there is any. The function is
/// given by its values at 0 and at 1.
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

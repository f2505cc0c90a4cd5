//! Directed lines, and how convex polygons lie to them.

use glam::DVec2;

use crate::base::clip_to_half_space;

/// A point this near to a line is on it, in pixels: far above rounding, and far below sight.
const ON_LINE_TOLERANCE: f64 = 1e-7;

#[derive(Clone, Copy)]
pub struct SplitLine {
    origin: DVec2,
    /// The unit vector to its left.
    normal: DVec2,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LineSide {
    Left,
    Right,
    Both,
}

impl SplitLine {
    pub fn between(from: DVec2, to: DVec2) -> Self {
        Self { origin: from, normal: (to - from).normalize_or_zero().perp() }
    }

    /// Where a linear function is zero, given its `value` at a point. Nothing if it is constant.
    pub fn zero_of(at: DVec2, value: f64, gradient: DVec2) -> Option<Self> {
        let normal = gradient.try_normalize()?;
        Some(Self { origin: at - normal * (value / gradient.length()), normal })
    }

    /// Positive on the left.
    pub fn signed_distance(self, point: DVec2) -> f64 {
        (point - self.origin).dot(self.normal)
    }

    pub fn side_of(self, polygon: &[DVec2]) -> LineSide {
        let has_point_on = |sign: f64| {
            polygon.iter().any(|&at| sign * self.signed_distance(at) > ON_LINE_TOLERANCE)
        };
        match (has_point_on(1.0), has_point_on(-1.0)) {
            (true, true) => LineSide::Both,
            (false, true) => LineSide::Right,
            (_, false) => LineSide::Left,
        }
    }

    /// The parts of a convex polygon to the left and to the right.
    pub fn split(self, polygon: &[DVec2]) -> [Vec<DVec2>; 2] {
        [1.0, -1.0].map(|sign| {
            let clearance = |point| match self.signed_distance(point) {
                distance if distance.abs() > ON_LINE_TOLERANCE => sign * distance,
                _ => 0.0,
            };
            clip_to_half_space(polygon, clearance, DVec2::lerp)
        })
    }
}

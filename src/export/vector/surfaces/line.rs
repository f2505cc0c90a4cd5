//! Directed lines that classify and split convex polygons.

use glam::DVec2;

use crate::base::clip_to_half_space;

/// A point within this many pixels of a line counts as on it. This is far larger than rounding
/// error, and far too small to see.
const ON_LINE_TOLERANCE: f64 = 1e-7;

#[derive(Clone, Copy)]
pub struct SplitLine {
    origin: DVec2,
    /// The unit normal, which points to the left of the line.
    normal: DVec2,
}

/// The side of a line on which a polygon lies.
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

    /// The line on which a linear function is zero, given the function's `value` at the point `at`
    /// and its `gradient`. Returns `None` if the function is constant.
    pub fn zero_of(at: DVec2, value: f64, gradient: DVec2) -> Option<Self> {
        let normal = gradient.try_normalize()?;
        Some(Self { origin: at - normal * (value / gradient.length()), normal })
    }

    /// The distance from the line to `point`, positive on the left.
    pub fn signed_distance(self, point: DVec2) -> f64 {
        (point - self.origin).dot(self.normal)
    }

    /// Classifies a polygon. One that lies entirely on the line counts as left of it.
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

    /// Splits a convex polygon into its parts to the left and to the right of the line.
    pub fn split(self, polygon: &[DVec2]) -> [Vec<DVec2>; 2] {
        [1.0, -1.0].map(|sign| {
            let inside_distance = |point| match self.signed_distance(point) {
                distance if distance.abs() > ON_LINE_TOLERANCE => sign * distance,
                _ => 0.0,
            };
            clip_to_half_space(polygon, inside_distance, DVec2::lerp)
        })
    }
}

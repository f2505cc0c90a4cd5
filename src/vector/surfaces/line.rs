//! Directed lines, and how convex polygons lie to them.

use glam::DVec2;

use crate::geometry::clip_to_half_space;

/// A point this near to a line is on it, in pixels: far above rounding, and far below sight.
const THICKNESS: f64 = 1e-7;

#[derive(Clone, Copy)]
pub struct Line {
    through: DVec2,
    /// The unit vector to its left.
    normal: DVec2,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
    Both,
}

impl Line {
    pub fn between(from: DVec2, to: DVec2) -> Self {
        Self { through: from, normal: (to - from).normalize_or_zero().perp() }
    }

    /// Where a linear function is zero, given its `value` at a point. Nothing if it is constant.
    pub fn zero_of(at: DVec2, value: f64, gradient: DVec2) -> Option<Self> {
        let normal = gradient.try_normalize()?;
        Some(Self { through: at - normal * (value / gradient.length()), normal })
    }

    /// Positive on the left.
    pub fn distance(self, point: DVec2) -> f64 {
        (point - self.through).dot(self.normal)
    }

    pub fn side_of(self, polygon: &[DVec2]) -> Side {
        let reaches = |way: f64| polygon.iter().any(|&at| way * self.distance(at) > THICKNESS);
        match (reaches(1.0), reaches(-1.0)) {
            (true, true) => Side::Both,
            (false, true) => Side::Right,
            (_, false) => Side::Left,
        }
    }

    /// The parts of a convex polygon to the left and to the right.
    pub fn split(self, polygon: &[DVec2]) -> [Vec<DVec2>; 2] {
        [1.0, -1.0].map(|way| {
            let clearance = |point| match self.distance(point) {
                distance if distance.abs() > THICKNESS => way * distance,
                _ => 0.0,
            };
            clip_to_half_space(polygon, clearance, DVec2::lerp)
        })
    }
}

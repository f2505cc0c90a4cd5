//! A point, segment or triangle, and its nearest point to another point.

use glam::DVec3;

use crate::base::{Bounds, nearest_on_segment};

/// A triangle whose height is less than this fraction of its length has no reliable normal, and
/// is treated as its three sides.
const MIN_RELATIVE_HEIGHT: f64 = 1e-8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Simplex {
    Point(DVec3),
    Segment([DVec3; 2]),
    Triangle([DVec3; 3]),
}

impl Simplex {
    pub fn corners(&self) -> &[DVec3] {
        match self {
            Self::Point(point) => std::slice::from_ref(point),
            Self::Segment(ends) => ends,
            Self::Triangle(corners) => corners,
        }
    }

    pub fn bounds(&self) -> Bounds {
        self.corners().iter().copied().collect()
    }

    pub fn centroid(&self) -> DVec3 {
        mean(self.corners())
    }

    /// The normal, with the area as its length. It is zero for a point or a segment.
    pub fn vector_area(&self) -> DVec3 {
        match *self {
            Self::Triangle([a, b, c]) => (b - a).cross(c - a) / 2.0,
            _ => DVec3::ZERO,
        }
    }

    pub(super) fn nearest_point(&self, point: DVec3) -> DVec3 {
        let on_segment = |a: DVec3, b: DVec3| a + (b - a) * nearest_on_segment(point, a, b);
        let [a, b, c] = match *self {
            Self::Point(only) => return only,
            Self::Segment([a, b]) => return on_segment(a, b),
            Self::Triangle(corners) => corners,
        };
        let normal = (b - a).cross(c - a);
        let longest_squared = a.distance_squared(b).max(a.distance_squared(c));
        let min_normal = MIN_RELATIVE_HEIGHT * longest_squared;
        if normal.length_squared() > min_normal * min_normal && self.surrounds(point, normal) {
            return point - (point - a).project_onto(normal);
        }
        let nearer = |p: DVec3, q: DVec3| {
            if q.distance_squared(point) < p.distance_squared(point) { q } else { p }
        };
        nearer(nearer(on_segment(a, b), on_segment(b, c)), on_segment(c, a))
    }

    pub(super) fn distance_squared(&self, point: DVec3) -> f64 {
        self.nearest_point(point).distance_squared(point)
    }

    /// Whether this is a triangle that has `point` strictly inside it, as seen along `direction`.
    pub(super) fn surrounds(&self, point: DVec3, direction: DVec3) -> bool {
        let Self::Triangle([a, b, c]) = *self else { return false };
        let side = |from: DVec3, to: DVec3| (to - from).cross(point - from).dot(direction);
        let sides = DVec3::new(side(a, b), side(b, c), side(c, a));
        sides.min_element() > 0.0 || sides.max_element() < 0.0
    }
}

pub(super) fn mean(points: &[DVec3]) -> DVec3 {
    points.iter().sum::<DVec3>() / points.len() as f64
}

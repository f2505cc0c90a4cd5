//! The space over and under a triangle.

use glam::{DVec3, DVec4};

use crate::base::{clip_segment_to_half_space, clip_to_half_space};

/// An intersection of half-spaces. Points are measured from a corner of the triangle.
pub struct Prism {
    origin: DVec3,
    planes: [DVec4; 8],
}

impl Prism {
    /// The points within `height` of the triangle along its unit normal `up`, and within `margin`
    /// of it sideways.
    pub fn new(corners: [DVec3; 3], up: DVec3, margin: f64, height: f64) -> Self {
        let origin = corners[0];
        let plane =
            |inward: DVec3, point: DVec3| inward.extend(margin - inward.dot(point - origin));
        let mut planes = [up.extend(height); 8];
        planes[7] = (-up).extend(height);
        for k in 0..3 {
            let [start, end, apex] = [corners[k], corners[(k + 1) % 3], corners[(k + 2) % 3]];
            planes[k] = plane(up.cross(end - start).normalize_or_zero(), start);
            // The margins of two sides would meet far beyond a sharp corner, so it is bevelled.
            let back =
                (start - apex).normalize_or_zero().midpoint((end - apex).normalize_or_zero());
            planes[3 + k] = plane(back, apex);
        }
        Self { origin, planes }
    }

    /// Returns the part of a triangle that is inside, as a convex polygon.
    pub fn clip_triangle(&self, corners: [DVec3; 3]) -> Vec<DVec3> {
        let is_outside = |plane: &DVec4| corners.iter().all(|&it| self.distance(*plane, it) < 0.0);
        if self.planes.iter().any(is_outside) {
            return Vec::new();
        }
        self.planes.iter().fold(corners.to_vec(), |polygon, &plane| {
            if polygon.iter().all(|&point| self.distance(plane, point) >= 0.0) {
                return polygon;
            }
            clip_to_half_space(&polygon, |point| self.distance(plane, point), DVec3::lerp)
        })
    }

    /// Returns the fractions of a segment between which it is inside.
    pub fn clip_segment(&self, [start, end]: [DVec3; 2]) -> Option<[f64; 2]> {
        self.planes.iter().try_fold([0.0, 1.0], |range, &plane| {
            let distance = |t: f64| self.distance(plane, start.lerp(end, t));
            clip_segment_to_half_space(range, distance, |a, b, t| a + (b - a) * t)
        })
    }

    fn distance(&self, plane: DVec4, point: DVec3) -> f64 {
        plane.dot((point - self.origin).extend(1.0))
    }
}

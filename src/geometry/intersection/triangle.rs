//! A triangle's nearest point to another point, and its intersection with another triangle.

use glam::DVec3;

use crate::base::{Bounds, nearest_on_segment};

/// A triangle that has an area.
#[derive(Clone, Copy, Debug)]
pub struct Triangle {
    pub corners: [DVec3; 3],
    /// Of unit length.
    pub normal: DVec3,
}

/// What two triangles have in common.
pub enum TriangleIntersection {
    None,
    /// They lie in one plane, and may overlap.
    Coplanar,
    /// The ends are equal if the triangles touch in a point.
    Segment([DVec3; 2]),
}

impl Triangle {
    /// Returns `None` if the corners are in line, or not finite.
    pub fn new(corners: [DVec3; 3]) -> Option<Self> {
        let [a, b, c] = corners;
        let scale = (b - a).abs().max((c - a).abs()).max_element();
        let area = ((b - a) / scale).cross((c - a) / scale);
        (area.length() > 1e-12).then(|| Self { corners, normal: area.normalize() })
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::from_iter(self.corners)
    }

    pub fn centroid(&self) -> DVec3 {
        self.corners.iter().sum::<DVec3>() / 3.0
    }

    /// Returns the lengths of the shortest and the longest side.
    pub fn side_range(&self) -> [f64; 2] {
        let [a, b, c] = self.corners;
        let sides = DVec3::new(a.distance(b), b.distance(c), c.distance(a));
        [sides.min_element(), sides.max_element()]
    }

    /// Returns the signed distance of `point` from the triangle's plane.
    pub fn height(&self, point: DVec3) -> f64 {
        self.normal.dot(point - self.corners[0])
    }

    /// Whether some part of `other` is within `margin` of the triangle's plane.
    pub fn plane_is_near(&self, other: &Self, margin: f64) -> bool {
        let heights = self.heights(other);
        heights.min_element() <= margin && heights.max_element() >= -margin
    }

    /// Returns the barycentric coordinates of the triangle's nearest point to `point`.
    pub fn nearest_weights(&self, point: DVec3) -> DVec3 {
        let [a, b, c] = self.corners.map(|corner| corner - point);
        let area = |from: DVec3, to: DVec3| from.cross(to - from).dot(self.normal);
        let areas = DVec3::new(area(b, c), area(c, a), area(a, b));
        if areas.min_element() >= 0.0 && areas.element_sum() > 0.0 {
            return areas / areas.element_sum();
        }
        let on_side = |side: usize| {
            let [from, to] = [self.corners[side], self.corners[(side + 1) % 3]];
            let t = nearest_on_segment(point, from, to);
            let weights = DVec3::AXES[side].lerp(DVec3::AXES[(side + 1) % 3], t);
            (point.distance_squared(from + t * (to - from)), weights)
        };
        let nearer = |a: (f64, DVec3), b: (f64, DVec3)| if b.0 < a.0 { b } else { a };
        nearer(nearer(on_side(0), on_side(1)), on_side(2)).1
    }

    pub fn nearest_point(&self, point: DVec3) -> DVec3 {
        let ([a, b, c], weights) = (self.corners, self.nearest_weights(point));
        a + weights.y * (b - a) + weights.z * (c - a)
    }

    /// Intersects the sections of each triangle by the other's plane (Möller 1997). A corner within
    /// `tolerance` of a plane lies in it.
    pub fn intersect(&self, other: &Self, tolerance: f64) -> TriangleIntersection {
        let snap = |heights: DVec3| {
            DVec3::select(heights.abs().cmple(DVec3::splat(tolerance)), DVec3::ZERO, heights)
        };
        let heights = [snap(other.heights(self)), snap(self.heights(other))];
        if heights.contains(&DVec3::ZERO) {
            return TriangleIntersection::Coplanar;
        }
        let shared = || {
            let (first, second) = (self.section(heights[0])?, other.section(heights[1])?);
            let direction = self.normal.cross(other.normal).try_normalize()?;
            let lead = |a: DVec3, b: DVec3| direction.dot(a - b);
            let [[a, b], [c, d]] =
                [first, second].map(|[a, b]| if lead(a, b) > 0.0 { [b, a] } else { [a, b] });
            let start = if lead(a, c) > 0.0 { a } else { c };
            let end = if lead(b, d) < 0.0 { b } else { d };
            let length = lead(end, start);
            (length >= -tolerance).then_some([start, if length > 0.0 { end } else { start }])
        };
        shared().map_or(TriangleIntersection::None, TriangleIntersection::Segment)
    }

    fn heights(&self, other: &Self) -> DVec3 {
        let [a, b, c] = other.corners;
        DVec3::new(self.height(a), self.height(b), self.height(c))
    }

    /// Returns the segment on which the `heights` of the corners interpolate to zero.
    fn section(&self, heights: DVec3) -> Option<[DVec3; 2]> {
        let mut points = [(0, 1), (1, 2), (2, 0)].into_iter().filter_map(|(from, to)| {
            if heights[from] == 0.0 {
                return Some(self.corners[from]);
            }
            // Starting from the lower end gives both triangles at an edge exactly the same point.
            let (low, high) = if heights[from] < 0.0 { (from, to) } else { (to, from) };
            let t = heights[low] / (heights[low] - heights[high]);
            (heights[low] < 0.0 && heights[high] > 0.0)
                .then(|| self.corners[low] + t * (self.corners[high] - self.corners[low]))
        });
        let first = points.next()?;
        Some([first, points.next().unwrap_or(first)])
    }
}

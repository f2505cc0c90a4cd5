//! A cubic Bezier piece of an intersection curve.

use glam::DVec3;

use super::tolerances::box_around;
use crate::base::{Bounds, nearest_on_segment};

/// The control points of a piece that turns by well under a right angle.
#[derive(Clone, Copy, Debug)]
pub struct Cubic(pub [DVec3; 4]);

impl Cubic {
    pub fn line([start, end]: [DVec3; 2]) -> Self {
        let third = (end - start) / 3.0;
        Self([start, start + third, end - third, end])
    }

    /// The piece between two points with unit tangents there. Its handles have the length that
    /// suits a circle.
    pub fn hermite([start, end]: [DVec3; 2], [leaving, arriving]: [DVec3; 2]) -> Self {
        let cosine_of_half_turn = (leaving + arriving).length() / 2.0;
        let handle = start.distance(end) / (1.5 * (1.0 + cosine_of_half_turn));
        Self([start, start + handle * leaving, end - handle * arriving, end])
    }

    pub fn start(&self) -> DVec3 {
        self.0[0]
    }

    pub fn end(&self) -> DVec3 {
        self.0[3]
    }

    pub fn chord_length(&self) -> f64 {
        self.start().distance(self.end())
    }

    /// Estimates the arc length, as the mean of the chord and the control polygon (Gravesen 1997).
    pub fn length(&self) -> f64 {
        let polygon: f64 = self.0.array_windows().map(|[a, b]| a.distance(*b)).sum();
        polygon.midpoint(self.chord_length())
    }

    pub fn bounds(&self, margin: f64) -> Bounds {
        box_around(self.0, margin)
    }

    pub fn point(&self, t: f64) -> DVec3 {
        self.blossom([t; 3])
    }

    pub fn derivative(&self, t: f64) -> DVec3 {
        let [a, b, c, d] = self.0;
        3.0 * (b - a).lerp(c - b, t).lerp((c - b).lerp(d - c, t), t)
    }

    pub fn tangent(&self, t: f64) -> DVec3 {
        self.derivative(t).normalize_or_zero()
    }

    pub fn reversed(&self) -> Self {
        let [a, b, c, d] = self.0;
        Self([d, c, b, a])
    }

    /// Returns the part between two parameters, which may lie outside 0 to 1.
    pub fn part(&self, from: f64, to: f64) -> Self {
        Self([[from; 3], [from, from, to], [from, to, to], [to; 3]].map(|it| self.blossom(it)))
    }

    /// Moves the start, and its handle with it.
    pub fn with_start(&self, start: DVec3) -> Self {
        let [a, b, c, d] = self.0;
        Self([start, b + (start - a), c, d])
    }

    pub fn with_end(&self, end: DVec3) -> Self {
        self.reversed().with_start(end).reversed()
    }

    /// Returns the parameter of the nearest point to a `point` that is close to the piece, and the
    /// distance between the two.
    pub fn nearest(&self, point: DVec3) -> (f64, f64) {
        let mut t = nearest_on_segment(point, self.start(), self.end());
        for _ in 0..4 {
            let velocity = self.derivative(t);
            let step = (point - self.point(t)).dot(velocity) / velocity.length_squared();
            t = if step.is_finite() { (t + step).clamp(0.0, 1.0) } else { t };
        }
        (t, point.distance(self.point(t)))
    }

    /// Whether the piece passes within `distance` of `point`.
    pub fn is_near(&self, point: DVec3, distance: f64) -> bool {
        self.bounds(distance).clamp(point) == point && self.nearest(point).1 <= distance
    }

    /// De Casteljau's algorithm, with its own parameter at each level.
    fn blossom(&self, [r, s, t]: [f64; 3]) -> DVec3 {
        let [a, b, c, d] = self.0;
        let (a, b, c) = (a.lerp(b, r), b.lerp(c, r), c.lerp(d, r));
        a.lerp(b, s).lerp(b.lerp(c, s), t)
    }
}

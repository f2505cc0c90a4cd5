//! Line segments with depth, and distance queries between them on the page.

use std::ops::Range;

use glam::{DVec2, DVec3, Vec3Swizzles};

use crate::base::nearest_on_segment;

/// One straight segment of a [`DepthPolyline`](super::DepthPolyline).
#[derive(Clone, Copy, Debug)]
pub struct DepthSegment {
    pub ends: [DVec3; 2],
    /// The arc length along the polyline at which the segment starts.
    pub start: f64,
    /// The length on the page. Zero only if the whole polyline projects to a point.
    pub length: f64,
}

/// The closest pair of points of two segments on the page.
pub struct ClosestApproach {
    /// The position on each segment, from 0 to 1.
    pub fractions: [f64; 2],
    /// Exactly zero if the segments cross.
    pub distance: f64,
}

impl DepthSegment {
    /// The point at `fraction` from 0 to 1 along the segment. Both ends are exact.
    pub fn point(&self, fraction: f64) -> DVec3 {
        let [from, to] = self.ends;
        if fraction >= 1.0 { to } else { from + (to - from) * fraction }
    }

    /// The arc length along the polyline at `fraction` of this segment.
    pub fn arc_length(&self, fraction: f64) -> f64 {
        self.start + self.length * fraction
    }

    /// The point at `arc_length` along the polyline, which should fall within this segment.
    pub fn point_at(&self, arc_length: f64) -> DVec3 {
        self.point(if self.length > 0.0 { (arc_length - self.start) / self.length } else { 0.0 })
    }

    pub fn ends_2d(&self) -> [DVec2; 2] {
        self.ends.map(DVec3::xy)
    }

    /// The unit direction on the page, or +x if the segment has no length.
    pub fn direction(&self) -> DVec2 {
        let [from, to] = self.ends_2d();
        if self.length > 0.0 { (to - from) / self.length } else { DVec2::X }
    }

    /// Finds where the two segments come closest on the page, ignoring depth.
    pub fn closest_approach(&self, other: &Self) -> ClosestApproach {
        let ([a, b], [c, d]) = (self.ends_2d(), other.ends_2d());
        let determinant = (b - a).perp_dot(d - c);
        let fractions =
            [(c - a).perp_dot(d - c) / determinant, (c - a).perp_dot(b - a) / determinant];
        if fractions.iter().all(|fraction| (0.0..=1.0).contains(fraction)) {
            return ClosestApproach { fractions, distance: 0.0 };
        }
        // The segments do not cross, so one of the closest points is an endpoint.
        let nearest = |point: DVec2, from: DVec2, to: DVec2| {
            nearest_on_segment(point.extend(0.0), from.extend(0.0), to.extend(0.0))
        };
        let measured = |fractions: [f64; 2]| ClosestApproach {
            fractions,
            distance: self.point(fractions[0]).xy().distance(other.point(fractions[1]).xy()),
        };
        [[1.0, nearest(b, c, d)], [nearest(c, a, b), 0.0], [nearest(d, a, b), 1.0]]
            .into_iter()
            .map(measured)
            .fold(
                measured([0.0, nearest(a, c, d)]),
                |a, b| if b.distance < a.distance { b } else { a },
            )
    }

    /// The range of arc lengths on this segment that are within `radius` of `other` on the page. It
    /// may be empty.
    pub fn range_near(&self, other: &Self, radius: f64) -> Range<f64> {
        let (origin, direction) = (self.ends_2d()[0], self.direction());
        let disc = |center: DVec2| {
            let (along, across) =
                ((center - origin).dot(direction), direction.perp_dot(center - origin));
            let half_chord = (radius * radius - across * across).sqrt();
            along - half_chord..along + half_chord
        };
        let (offset, axis) = (origin - other.ends_2d()[0], other.direction());
        let slab = |normal: DVec2, [low, high]: [f64; 2]| {
            let (value, slope) = (offset.dot(normal), direction.dot(normal));
            let [first, second] = [(low - value) / slope, (high - value) / slope];
            first.min(second)..first.max(second)
        };
        let (along, across) =
            (slab(axis, [0.0, other.length]), slab(axis.perp(), [-radius, radius]));
        let body = along.start.max(across.start)..along.end.min(across.end);
        // The two discs and the rectangle form a capsule, which is convex, so the union of their
        // ranges is a single range.
        let parts =
            other.ends_2d().map(disc).into_iter().chain([body]).filter(|part| !part.is_empty());
        let whole = parts.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or(0.0..0.0);
        self.start + whole.start.max(0.0)..self.start + whole.end.min(self.length)
    }
}

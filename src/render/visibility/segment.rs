use std::ops::Range;

use glam::{DVec2, DVec3, Vec3Swizzles};

use crate::base::nearest_on_segment;

/// A straight part of a wire. Places on it are lengths along that wire, measured on the page.
#[derive(Clone, Copy, Debug)]
pub struct DepthSegment {
    pub ends: [DVec3; 2],
    pub start: f64,
    /// Zero only if the whole wire is a dot.
    pub length: f64,
}

/// Where two segments come nearest to each other on the page, as a fraction of each.
pub struct ClosestApproach {
    pub fractions: [f64; 2],
    pub distance: f64,
}

impl DepthSegment {
    pub fn point(&self, fraction: f64) -> DVec3 {
        let [from, to] = self.ends;
        if fraction >= 1.0 { to } else { from + (to - from) * fraction }
    }

    pub fn arc_length(&self, fraction: f64) -> f64 {
        self.start + self.length * fraction
    }

    pub fn point_at(&self, arc_length: f64) -> DVec3 {
        self.point(if self.length > 0.0 { (arc_length - self.start) / self.length } else { 0.0 })
    }

    pub fn ends_2d(&self) -> [DVec2; 2] {
        self.ends.map(DVec3::xy)
    }

    /// The unit vector along it on the page, or +x for a dot.
    pub fn direction(&self) -> DVec2 {
        let [from, to] = self.ends_2d();
        if self.length > 0.0 { (to - from) / self.length } else { DVec2::X }
    }

    pub fn closest_approach(&self, other: &Self) -> ClosestApproach {
        let ([a, b], [c, d]) = (self.ends_2d(), other.ends_2d());
        let determinant = (b - a).perp_dot(d - c);
        let fractions =
            [(c - a).perp_dot(d - c) / determinant, (c - a).perp_dot(b - a) / determinant];
        if fractions.iter().all(|fraction| (0.0..=1.0).contains(fraction)) {
            return ClosestApproach { fractions, distance: 0.0 };
        }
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

    /// The places that are within `reach` of `other` on the page. The range may be empty.
    pub fn range_near(&self, other: &Self, radius: f64) -> Range<f64> {
        let (origin, direction) = (self.ends_2d()[0], self.direction());
        let disc = |center: DVec2| {
            let (along, aside) =
                ((center - origin).dot(direction), direction.perp_dot(center - origin));
            let half = (radius * radius - aside * aside).sqrt();
            along - half..along + half
        };
        let (offset, axis) = (origin - other.ends_2d()[0], other.direction());
        let slab = |normal: DVec2, [low, high]: [f64; 2]| {
            let (value, slope) = (offset.dot(normal), direction.dot(normal));
            let [first, second] = [(low - value) / slope, (high - value) / slope];
            first.min(second)..first.max(second)
        };
        let (along, aside) =
            (slab(axis, [0.0, other.length]), slab(axis.perp(), [-radius, radius]));
        let body = along.start.max(aside.start)..along.end.min(aside.end);
        // The three parts make a convex shape, so their ranges make one range.
        let parts =
            other.ends_2d().map(disc).into_iter().chain([body]).filter(|part| !part.is_empty());
        let whole = parts.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or(0.0..0.0);
        self.start + whole.start.max(0.0)..self.start + whole.end.min(self.length)
    }
}

//! Convex polygons on the page, and the tests for collisions with them.

use glam::DVec2;

use crate::base::Rect;
use crate::geometry::curve::hull_edges;
use crate::scene::Label;

/// A convex polygon, which may be as thin as a segment or a point.
#[derive(Clone, Debug)]
pub struct Convex {
    pub corners: Vec<DVec2>,
    pub bounds: Rect,
    /// The half-planes that it is the intersection of, each as an outward unit normal and how far
    /// the polygon reaches along it. They include the sides of its bounds.
    sides: Vec<(DVec2, f64)>,
}

/// The shape of a label about its centre: an upright box, grown all round by `radius`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Footprint {
    pub half_size: DVec2,
    pub radius: f64,
}

impl Convex {
    /// Returns the convex hull of `points`, of which there must be at least one.
    pub fn hull(points: &[DVec2]) -> Self {
        match hull_edges(&Vec::from_iter(points.iter().map(|it| it.extend(0.0))))[..] {
            [] => Self::polygon(points[..1].to_vec()),
            [ends] => Self::polygon(ends.map(|end| end.truncate()).into()),
            ref edges => Self::polygon(edges.iter().map(|edge| edge[0].truncate()).collect()),
        }
    }

    /// Returns the box of a label that has its place on the page, grown by `margin`.
    pub fn of_label(label: &Label, margin: f64) -> Self {
        let (to_page, position) = (label.transform(), label.position.truncate());
        let corners = label.em_bounds().expanded(margin / label.size).corners();
        Self::polygon(corners.map(|corner| position + to_page.transform_point2(corner)).into())
    }

    /// `corners` go round it in either direction.
    pub fn polygon(corners: Vec<DVec2>) -> Self {
        let bounds: Rect = corners.iter().copied().collect();
        let edges = || corners.iter().zip(corners.iter().cycle().skip(1));
        let area: f64 = edges().map(|(a, b)| (a - corners[0]).perp_dot(b - corners[0])).sum();
        let mut sides = vec![
            (DVec2::X, bounds.max.x),
            (DVec2::Y, bounds.max.y),
            (DVec2::NEG_X, -bounds.min.x),
            (DVec2::NEG_Y, -bounds.min.y),
        ];
        // An edge that is only a rounding error long has no reliable direction.
        sides.extend(edges().filter(|(a, b)| a.distance(**b) > 1e-3).map(|(a, b)| {
            let normal = (a - b).perp().normalize() * if area < 0.0 { -1.0 } else { 1.0 };
            (normal, normal.dot(*a))
        }));
        Self { corners, bounds, sides }
    }

    /// Returns how far it reaches in a `direction`: its support function.
    pub fn support(&self, direction: DVec2) -> f64 {
        self.corners.iter().map(|corner| corner.dot(direction)).fold(f64::MIN, f64::max)
    }

    /// Returns the part of it that is inside `other`, by Sutherland-Hodgman clipping.
    pub fn intersection(&self, other: &Self) -> Option<Self> {
        let mut corners = self.corners.clone();
        for &(normal, reach) in &other.sides {
            let edges = corners.iter().zip(corners.iter().cycle().skip(1));
            let kept = edges.flat_map(|(&a, &b)| {
                let [from, to] = [a, b].map(|corner| reach - normal.dot(corner));
                let crossing = ((from < 0.0) != (to < 0.0)).then(|| a.lerp(b, from / (from - to)));
                (from >= 0.0).then_some(a).into_iter().chain(crossing)
            });
            corners = kept.collect();
        }
        (!corners.is_empty()).then(|| Self::hull(&corners))
    }

    /// Returns the normals of the sides whose lines pass within `distance` of `point`.
    pub fn normals_near(&self, point: DVec2, distance: f64) -> impl Iterator<Item = DVec2> + '_ {
        let near =
            self.sides.iter().filter(move |side| (side.1 - side.0.dot(point)).abs() < distance);
        near.map(|side| side.0)
    }

    /// The separating axis test.
    pub fn overlaps(&self, other: &Self) -> bool {
        let is_reached =
            |a: &Self, b: &Self| a.sides.iter().all(|&(normal, reach)| -b.support(-normal) < reach);
        is_reached(self, other) && is_reached(other, self)
    }

    /// Returns the range of t in which a `footprint` at `origin + t * direction` touches it. This is
    /// Cyrus-Beck clipping, against its sides moved out by the footprint.
    pub fn sweep(&self, origin: DVec2, direction: DVec2, footprint: Footprint) -> Option<[f64; 2]> {
        let [mut enter, mut leave] = [f64::NEG_INFINITY, f64::INFINITY];
        for &(normal, reach) in &self.sides {
            let depth = reach + footprint.support(normal) - normal.dot(origin);
            match normal.dot(direction) {
                rate if rate > 1e-12 => leave = leave.min(depth / rate),
                rate if rate < -1e-12 => enter = enter.max(depth / rate),
                _ if depth < 0.0 => return None,
                _ => {}
            }
            if enter > leave {
                return None;
            }
        }
        Some([enter, leave])
    }

    /// Returns the range of distances along a segment that are within `margin` of it.
    pub fn clip(&self, [start, end]: [DVec2; 2], margin: f64) -> Option<[f64; 2]> {
        let (direction, length) = ((end - start).normalize_or(DVec2::X), start.distance(end));
        let [enter, leave] = self.sweep(start, direction, Footprint::disc(margin))?;
        (enter <= length && leave >= 0.0).then(|| [enter.max(0.0), leave.min(length)])
    }
}

impl Footprint {
    pub fn disc(radius: f64) -> Self {
        Self { half_size: DVec2::ZERO, radius }
    }

    pub fn grown(self, margin: f64) -> Self {
        Self { radius: self.radius + margin, ..self }
    }

    /// Returns how far it reaches along a unit vector.
    pub fn support(self, direction: DVec2) -> f64 {
        self.half_size.dot(direction.abs()) + self.radius
    }

    pub fn bounds(self, center: DVec2) -> Rect {
        Rect::new(center - self.half_size, center + self.half_size).expanded(self.radius)
    }

    /// Returns the distance from its edge to the point at `offset` from its centre, which is not
    /// positive inside it.
    pub fn distance(self, offset: DVec2) -> f64 {
        (offset.abs() - self.half_size).max(DVec2::ZERO).length() - self.radius
    }
}

pub fn distance_to_segment(point: DVec2, [start, end]: [DVec2; 2]) -> f64 {
    let fraction = (point - start).dot(end - start) / start.distance_squared(end).max(1e-18);
    point.distance(start.lerp(end, fraction.clamp(0.0, 1.0)))
}

/// Whether each segment has its ends on opposite sides of the other.
pub fn segments_cross(a: [DVec2; 2], b: [DVec2; 2]) -> bool {
    let separates = |[start, end]: [DVec2; 2], [p, q]: [DVec2; 2]| {
        (end - start).perp_dot(p - start) * (end - start).perp_dot(q - start) < -1e-6
    };
    separates(a, b) && separates(b, a)
}

//! A convex part of a simplex, and the planes that cut it.

use glam::DVec3;

use super::simplex::{Simplex, mean};
use crate::base::{Bounds, clip_segment_to_half_space, clip_to_half_space};

/// A point this near a plane is on it, as far as rounding can tell.
pub const ON_PLANE: f64 = 1e-13;

/// A cut that follows the other set need not make a piece much smaller. So at this interval a piece
/// is halved instead, which ensures that subdivision ends.
const HALVING_INTERVAL: u32 = 8;

#[derive(Clone, Copy, Debug)]
pub struct Plane {
    pub origin: DVec3,
    /// Of unit length, or zero if the plane is undefined. Every point is then on it.
    pub normal: DVec3,
}

impl Plane {
    pub fn new(origin: DVec3, normal: DVec3) -> Self {
        Self { origin, normal: normal.normalize_or_zero() }
    }

    /// The plane along a side of a polygon that winds anticlockwise about `axis`. It faces outward.
    pub fn of_side([from, to]: [DVec3; 2], axis: DVec3) -> Self {
        Self::new(from, (to - from).cross(axis))
    }

    /// The points that are equally far from `a` and `b`. It faces `b`.
    pub fn between(a: DVec3, b: DVec3) -> Self {
        Self::new(a.midpoint(b), b - a)
    }

    pub fn height(self, point: DVec3) -> f64 {
        (point - self.origin).dot(self.normal)
    }

    /// The least and the greatest height of `points`.
    pub fn heights(self, points: &[DVec3]) -> [f64; 2] {
        let heights = points.iter().map(|&point| self.height(point));
        heights
            .fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], it| [low.min(it), high.max(it)])
    }

    pub fn flipped(self) -> Self {
        Self { normal: -self.normal, ..self }
    }
}

/// A convex polygon, a segment or a point.
#[derive(Clone, Debug)]
pub struct Piece {
    pub vertices: Vec<DVec3>,
    /// How many splits have led to it.
    depth: u32,
}

impl Piece {
    pub fn new(simplex: &Simplex) -> Self {
        Self { vertices: simplex.corners().to_vec(), depth: 0 }
    }

    pub fn center(&self) -> DVec3 {
        mean(&self.vertices)
    }

    /// The distance from the centre to the farthest vertex.
    pub fn radius(&self) -> f64 {
        farthest_from(&self.vertices, &Simplex::Point(self.center())).1
    }

    /// Moves each vertex toward the centre by `margin`, but no more than half way.
    pub fn shrunk(&self, margin: f64) -> Self {
        let center = self.center();
        let pull = |&vertex: &DVec3| vertex + ((center - vertex) / 2.0).clamp_length_max(margin);
        Self { vertices: self.vertices.iter().map(pull).collect(), ..*self }
    }

    /// The part in front of `plane`. It may have no vertices.
    pub fn clipped(&self, plane: Plane) -> Self {
        let height = |point| plane.height(point);
        let vertices = match self.vertices[..] {
            [a, b] => clip_segment_to_half_space([a, b], height, DVec3::lerp)
                .map_or_else(Vec::new, Vec::from),
            _ => clip_to_half_space(&self.vertices, height, DVec3::lerp),
        };
        Self { vertices, depth: self.depth + 1 }
    }

    /// Cuts the piece in two along `plane`, or across its length if that would gain nothing.
    pub fn split(&self, plane: Plane) -> [Self; 2] {
        let [low, high] = plane.heights(&self.vertices);
        let is_useful = low < -ON_PLANE
            && high > ON_PLANE
            && !(self.depth + 1).is_multiple_of(HALVING_INTERVAL);
        let plane = if is_useful { plane } else { self.halving_plane() };
        [plane, plane.flipped()].map(|side| self.clipped(side))
    }

    fn halving_plane(&self) -> Plane {
        let opposite = |point| farthest_from(&self.vertices, &Simplex::Point(point)).0;
        let end = opposite(self.center());
        Plane::between(end, opposite(end))
    }

    /// Simplices that together make up the piece.
    pub fn simplices(&self) -> Vec<Simplex> {
        match self.vertices[..] {
            [] => Vec::new(),
            [point] => vec![Simplex::Point(point)],
            [a, b] => vec![Simplex::Segment([a, b])],
            [apex, ref rest @ ..] => {
                rest.windows(2).map(|side| Simplex::Triangle([apex, side[0], side[1]])).collect()
            }
        }
    }

    /// The slabs that enclose the piece: one across `axis`, and one along each side.
    pub fn slabs(&self, axis: DVec3) -> Slabs {
        let next = self.vertices.iter().cycle().skip(1);
        let sides = self.vertices.iter().zip(next).map(|(&a, &b)| Plane::of_side([a, b], axis));
        let planes = [Plane::new(self.vertices[0], axis)].into_iter().chain(sides);
        Slabs {
            bounds: self.vertices.iter().copied().collect(),
            slabs: planes.map(|plane| (plane, plane.heights(&self.vertices))).collect(),
        }
    }
}

/// The one of `points` that is farthest from `simplex`, and its distance. No point between them is
/// farther.
pub fn farthest_from(points: &[DVec3], simplex: &Simplex) -> (DVec3, f64) {
    let measured = points.iter().map(|&point| (point, simplex.distance_squared(point)));
    let (point, squared) =
        measured.fold((points[0], 0.0), |best, next| if next.1 > best.1 { next } else { best });
    (point, squared.sqrt())
}

/// A volume around a piece, for separating axis tests. It fits a long, slanted piece far more
/// closely than a box does.
pub struct Slabs {
    bounds: Bounds,
    /// Each plane with the range of the piece's heights above it.
    slabs: Vec<(Plane, [f64; 2])>,
}

impl Slabs {
    /// Whether a box is certainly farther than `distance` from the piece.
    pub fn exclude_box(&self, bounds: Bounds, distance: f64) -> bool {
        let (center, half) = (bounds.center(), bounds.size() / 2.0);
        self.bounds.expanded(DVec3::splat(distance)).intersection(bounds).is_empty()
            || self.slabs.iter().any(|&(plane, [low, high])| {
                let (height, reach) = (plane.height(center), half.dot(plane.normal.abs()));
                height - reach > high + distance || height + reach < low - distance
            })
    }

    /// Whether a simplex is certainly farther than `distance` from the piece.
    pub fn exclude(&self, simplex: &Simplex, distance: f64) -> bool {
        self.slabs.iter().any(|&(plane, [low, high])| {
            let [least, greatest] = plane.heights(simplex.corners());
            least > high + distance || greatest < low - distance
        })
    }
}

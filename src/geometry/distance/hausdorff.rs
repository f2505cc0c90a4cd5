//! The Hausdorff distance between two sets, by best-first branch and bound.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use glam::DVec3;
use rayon::prelude::*;

use super::piece::{Piece, Plane, farthest_from};
use super::set::{Coverage, SimplexSet};
use super::simplex::Simplex;

/// Rounding can make a distance wrong by nearly this much, where it is measured to a sliver.
pub const NOISE: f64 = 1e-7;

/// The number of simplices in one parallel job. Jobs share nothing, so that the result does not
/// depend on the number of threads.
const CHUNK: usize = 512;

/// How many simplices of each set are sampled for the lower bound that all jobs start from.
const SAMPLES: usize = 512;

const NEWTON_STEPS: usize = 4;

/// How far the true distance may exceed the one that is found, besides [`NOISE`].
#[derive(Clone, Copy, Debug)]
pub struct Accuracy {
    pub relative: f64,
    pub absolute: f64,
    /// The `absolute` error never hides on which side of this the true distance lies.
    pub threshold: f64,
}

impl Accuracy {
    /// The distance up to which a piece is of no interest, once `found` has been seen.
    fn limit(self, found: f64) -> f64 {
        let tight = found * (1.0 + self.relative) + NOISE;
        let loose = tight + self.absolute;
        if found <= self.threshold + NOISE { self.threshold.clamp(tight, loose) } else { loose }
    }
}

/// A point of one set, and its distance from the other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Farthest {
    pub point: DVec3,
    pub distance: f64,
}

impl Farthest {
    fn max(self, other: Self) -> Self {
        if other.distance > self.distance { other } else { self }
    }
}

/// Finds the point of either set that is farthest from the other. It may be inside a triangle.
pub fn hausdorff([a, b]: [&SimplexSet; 2], accuracy: Accuracy) -> Farthest {
    let directions = [(a, b), (b, a)];
    let mut farthest = Farthest { point: a.simplices()[0].centroid(), distance: 0.0 };
    for (from, to) in directions {
        let sampled = from.simplices().par_iter().step_by(from.simplices().len().div_ceil(SAMPLES));
        let corners = sampled.flat_map_iter(|simplex| simplex.corners().iter().copied());
        let found: Vec<_> =
            corners.map(|point| Farthest { point, distance: to.nearest(point).1 }).collect();
        farthest = found.into_iter().fold(farthest, Farthest::max);
    }
    for (from, to) in directions {
        let search_chunk = |chunk: &[Simplex]| {
            let mut search = Search { to, accuracy, farthest, hint: 0 };
            chunk.iter().for_each(|simplex| search.visit(simplex));
            search.farthest
        };
        let found: Vec<_> = from.simplices().par_chunks(CHUNK).map(search_chunk).collect();
        farthest = found.into_iter().fold(farthest, Farthest::max);
    }
    farthest
}

struct Search<'a> {
    to: &'a SimplexSet,
    accuracy: Accuracy,
    farthest: Farthest,
    /// The simplex that was last found to be nearest.
    hint: usize,
}

impl Search<'_> {
    fn limit(&self) -> f64 {
        self.accuracy.limit(self.farthest.distance)
    }

    /// Raises the lower bound to the distance of `point`, and returns a simplex that is within the
    /// limit of it.
    fn measure(&mut self, point: DVec3) -> usize {
        let (mut index, mut distance) = self.to.walk_toward(point, self.hint);
        if distance > self.farthest.distance.max(NOISE / 2.0) {
            (index, distance) = self.to.nearest(point);
            self.farthest = self.farthest.max(Farthest { point, distance });
        }
        self.hint = index;
        index
    }

    fn visit(&mut self, simplex: &Simplex) {
        let (to, limit) = (self.to, self.limit());
        if to.covers_at(&mut self.hint, simplex, limit) {
            return;
        }
        let whole = Candidate { piece: Piece::new(simplex), upper_bound: f64::INFINITY };
        let mut queue = BinaryHeap::from([whole]);
        while let Some(Candidate { piece, upper_bound }) = queue.pop()
            && upper_bound > self.limit()
        {
            let center = piece.center();
            let index = self.measure(center);
            let first = &to.simplices()[index];
            let (cut, second) = match to.coverage(&piece, index, self.limit()) {
                Coverage::Covered => continue,
                Coverage::Overhangs(side) => (side, None),
                Coverage::Unknown => {
                    let (vertex, _) = farthest_from(&piece.vertices, first);
                    let second = &to.simplices()[self.measure(vertex)];
                    (bisector([first, second], [center, vertex]), Some(second))
                }
            };
            for piece in piece.split(cut) {
                let bounds = second.into_iter().chain([first]);
                let bounds = bounds.map(|simplex| farthest_from(&piece.vertices, simplex).1);
                let upper_bound = bounds.fold(upper_bound, f64::min);
                queue.push(Candidate { piece, upper_bound });
            }
        }
    }
}

/// The tangent plane of the surface that is equally far from two simplices, where a segment from
/// near the first to near the second crosses it.
///
/// Along a slot or a gap, the distance is greatest on a whole line. One cut along that line settles
/// both sides, where halving would take thousands.
fn bisector([first, second]: [&Simplex; 2], [start, end]: [DVec3; 2]) -> Plane {
    let tangent = |point| Plane::between(first.nearest_point(point), second.nearest_point(point));
    let mut plane = tangent(end);
    for _ in 0..NEWTON_STEPS {
        let (from, to) = (plane.height(start), plane.height(end));
        if from >= to {
            break;
        }
        let next = tangent(start.lerp(end, (from / (from - to)).clamp(0.0, 1.0)));
        // There is no plane where the nearest point is on an edge that the two simplices share.
        if next.normal == DVec3::ZERO {
            break;
        }
        plane = next;
    }
    plane
}

/// A piece, ordered by how far from the other set it may reach.
struct Candidate {
    piece: Piece,
    upper_bound: f64,
}

impl Ord for Candidate {
    fn cmp(&self, other: &Self) -> Ordering {
        self.upper_bound.total_cmp(&other.upper_bound)
    }
}

impl PartialOrd for Candidate {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Candidate {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Candidate {}

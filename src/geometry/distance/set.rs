//! A set of simplices, indexed for distance queries.

use glam::DVec3;
use rayon::prelude::*;

use super::flat_faces::FlatFaces;
use super::piece::{ON_PLANE, Piece, Plane, farthest_from};
use super::simplex::Simplex;
use crate::base::Bounds;
use crate::geometry::bvh::{Bvh, Ray};

const LEAF_SIZE: usize = 4;

/// A longer walk across the triangles would take more time than a search of the BVH.
const MAX_WALK: usize = 12;

/// Triangles, segments and points. There is at least one.
pub struct SimplexSet {
    /// The triangles come first.
    simplices: Vec<Simplex>,
    /// The triangles across the sides of each triangle.
    neighbours: Vec<[u32; 3]>,
    bvh: Bvh,
    flat_faces: FlatFaces,
}

/// Whether all of a piece is within some distance of a set.
pub(super) enum Coverage {
    Covered,
    /// The piece reaches past the triangle or flat face under its centre, at this plane.
    Overhangs(Plane),
    Unknown,
}

impl SimplexSet {
    /// Indexes a mesh and some `others`. Triangles that are within `flatness` of one plane are
    /// treated together, which affects only the speed.
    pub fn new(
        positions: &[DVec3],
        triangles: &[[u32; 3]],
        others: impl IntoIterator<Item = Simplex>,
        flatness: f64,
    ) -> Self {
        let simplex = |it: &[u32; 3]| Simplex::Triangle(it.map(|it| positions[it as usize]));
        let simplices = Vec::from_iter(triangles.iter().map(simplex).chain(others));
        let neighbours = neighbours(triangles);
        let (bvh, flat_faces) = rayon::join(
            || Bvh::new(simplices.iter().map(Simplex::bounds), LEAF_SIZE),
            || FlatFaces::new(positions, triangles, &neighbours, flatness),
        );
        Self { simplices, neighbours, bvh, flat_faces }
    }

    pub fn simplices(&self) -> &[Simplex] {
        &self.simplices
    }

    /// Whether a ray meets any of the triangles.
    pub fn blocks(&self, ray: &Ray) -> bool {
        let intersect = |index: usize, _| match self.simplices[index] {
            Simplex::Triangle(corners) => ray.intersect_triangle(corners),
            _ => None,
        };
        self.bvh.nearest_hit(ray, f64::INFINITY, intersect).is_some()
    }

    /// The index of the simplex that is nearest to `point`, and its distance.
    pub(super) fn nearest(&self, point: DVec3) -> (usize, f64) {
        self.nearest_where(point, |_| true, |_| true).expect("the set is not empty")
    }

    /// Walks from simplex `start` to ever nearer neighbours, and returns the last with its distance
    /// from `point`. That is often the nearest of all, and is far quicker to find.
    pub(super) fn walk_toward(&self, point: DVec3, start: usize) -> (usize, f64) {
        let measure = |index: usize| (index, self.simplices[index].distance_squared(point));
        let (mut current, mut previous) = (measure(start), start);
        for _ in 0..MAX_WALK {
            let around = self.neighbours.get(current.0).into_iter().flatten();
            let around = around
                .map(|&it| it as usize)
                .filter(|&it| it != previous && it != current.0)
                .map(measure);
            match around.min_by(|a, b| a.1.total_cmp(&b.1)) {
                // A tie is a shared vertex, which may have a nearer triangle on its other side.
                Some(next) if next.1 <= current.1 => (previous, current) = (current.0, next),
                _ => break,
            }
        }
        (current.0, current.1.sqrt())
    }

    /// Like [`Self::nearest`], among the simplices that pass two tests: one of any box around them,
    /// and one of their own.
    pub(super) fn nearest_where(
        &self,
        point: DVec3,
        accept_box: impl Fn(Bounds) -> bool,
        accept: impl Fn(&Simplex) -> bool,
    ) -> Option<(usize, f64)> {
        let (index, squared) = self.bvh.nearest(
            |bounds| accept_box(bounds).then(|| bounds.clamp(point).distance_squared(point)),
            |index| {
                let simplex = &self.simplices[index];
                accept(simplex).then(|| simplex.distance_squared(point))
            },
        )?;
        Some((index, squared.sqrt()))
    }

    /// Whether simplex `hint` or the next one is within `distance` of all of `simplex`. If so,
    /// `hint` moves to it. Two versions of a model mostly list their triangles in the same order, so
    /// this saves most searches.
    pub(super) fn covers_at(&self, hint: &mut usize, simplex: &Simplex, distance: f64) -> bool {
        let covers =
            |it: &Simplex| it == simplex || farthest_from(simplex.corners(), it).1 <= distance;
        let found =
            [*hint + 1, *hint].into_iter().find(|&it| self.simplices.get(it).is_some_and(covers));
        found.inspect(|&index| *hint = index).is_some()
    }

    /// Tests whether `piece` is within `distance` of the set, given a simplex that is about the
    /// `nearest` to its centre.
    pub(super) fn coverage(&self, piece: &Piece, nearest: usize, distance: f64) -> Coverage {
        let (simplex, center) = (&self.simplices[nearest], piece.center());
        if farthest_from(&piece.vertices, simplex).1 <= distance {
            return Coverage::Covered;
        }
        let Simplex::Triangle([a, b, c]) = *simplex else { return Coverage::Unknown };
        if let Some(face) = self.flat_faces.containing(nearest)
            && simplex.surrounds(center, face.plane.normal)
            && face.is_level_with(piece, distance)
        {
            return face
                .overhung_side(piece, distance)
                .map_or(Coverage::Covered, Coverage::Overhangs);
        }
        let sides = [[a, b], [b, c], [c, a]].map(|it| Plane::of_side(it, simplex.vector_area()));
        if sides.iter().any(|side| side.height(center) > ON_PLANE) {
            return Coverage::Unknown;
        }
        // An overhang this small adds next to nothing to the distance.
        let overhangs = sides.into_iter().map(|side| (side, side.heights(&piece.vertices)[1]));
        let overhangs = overhangs.filter(|&(_, overhang)| overhang > distance / 100.0);
        let widest = overhangs.max_by(|a, b| a.1.total_cmp(&b.1));
        widest.map_or(Coverage::Unknown, |(side, _)| Coverage::Overhangs(side))
    }
}

/// The triangle across each side. Where there is not exactly one, it is the side's own.
fn neighbours(triangles: &[[u32; 3]]) -> Vec<[u32; 3]> {
    let edges = triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    let key = |[a, b]: [u32; 2]| u64::from(a.min(b)) << 32 | u64::from(a.max(b));
    let mut sides: Vec<(u64, u32)> = edges.map(key).zip(0..).collect();
    sides.par_sort_unstable();
    let mut neighbours = Vec::from_iter((0..triangles.len() as u32).map(|own| [own; 3]));
    for edge in sides.chunk_by(|a, b| a.0 == b.0) {
        if let [(_, a), (_, b)] = *edge {
            neighbours.as_flattened_mut()[a as usize] = b / 3;
            neighbours.as_flattened_mut()[b as usize] = a / 3;
        }
    }
    neighbours
}

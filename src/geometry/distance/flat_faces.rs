//! Flat faces of many triangles, which are known by their borders alone.
//!
//! Two triangulations of one face can cross each other a quadratic number of times, as two fans of a
//! disc do. A piece that lies over a face is therefore tested against its border, and not cut at
//! each triangle.

use glam::DVec3;

use super::piece::{ON_PLANE, Piece, Plane, farthest_from};
use super::simplex::Simplex;
use crate::base::Bounds;
use crate::geometry::bvh::Bvh;

/// A face with fewer triangles saves no time.
const MIN_TRIANGLES: usize = 16;

pub struct FlatFace {
    pub plane: Plane,
    /// The distance from the plane to the farthest vertex.
    thickness: f64,
    /// Anticlockwise about the plane's normal.
    border: Vec<[DVec3; 2]>,
    border_bvh: Bvh,
}

impl FlatFace {
    fn new(plane: Plane, positions: &[DVec3], triangles: impl Iterator<Item = [u32; 3]>) -> Self {
        let position = |vertex: u32| positions[vertex as usize];
        let (mut thickness, mut sides) = (0.0_f64, Vec::new());
        for triangle @ [a, b, c] in triangles {
            let corners = triangle.map(position);
            let [low, high] = plane.heights(&corners);
            thickness = thickness.max(-low).max(high);
            let is_reversed = Simplex::Triangle(corners).vector_area().dot(plane.normal) < 0.0;
            let directed = |[a, b]: [u32; 2]| ([a.min(b), a.max(b)], (a < b) != is_reversed);
            sides.extend([[a, b], [b, c], [c, a]].map(directed));
        }
        // Inside the face, each side is cancelled by one that runs the other way.
        sides.sort_unstable();
        let uncancelled = |edge: &[([u32; 2], bool)]| {
            let ([a, b], rising) = (edge[0].0, edge.iter().filter(|side| side.1).count());
            let ends = if 2 * rising > edge.len() { [a, b] } else { [b, a] };
            (2 * rising != edge.len()).then(|| ends.map(position))
        };
        let border = Vec::from_iter(sides.chunk_by(|a, b| a.0 == b.0).filter_map(uncancelled));
        let border_bvh = Bvh::new(border.iter().map(|&ends| Bounds::from_iter(ends)), 2);
        Self { plane, thickness, border, border_bvh }
    }

    /// Whether all of `piece` would be within `distance` of the face if that had no border.
    pub fn is_level_with(&self, piece: &Piece, distance: f64) -> bool {
        let [low, high] = self.plane.heights(&piece.vertices);
        high.max(-low) + self.thickness <= distance
    }

    /// Finds a side of the border that `piece` overhangs by more than `distance`. The piece must be
    /// level with the face, and have its centre over it.
    ///
    /// A point that is off the face is hidden from the centre by some side. So it is enough to
    /// measure, for each side, the part of the piece that it hides.
    pub fn overhung_side(&self, piece: &Piece, distance: f64) -> Option<Plane> {
        let (center, axis) = (piece.center(), self.plane.normal);
        let slabs = piece.slabs(axis);
        let box_distance = |bounds: Bounds| {
            (!slabs.exclude_box(bounds, distance))
                .then(|| bounds.clamp(center).distance_squared(center))
        };
        let side_distance = |index: usize| {
            let ends @ [from, to] = self.border[index];
            let (side, segment) = (Plane::of_side(ends, axis), Simplex::Segment(ends));
            if side.height(center) > ON_PLANE {
                return None;
            }
            let shadow = [[from, center], [center, to]].map(|ray| Plane::of_side(ray, axis));
            let hidden = piece.clipped(side).clipped(shadow[0]).clipped(shadow[1]).vertices;
            (!hidden.is_empty() && farthest_from(&hidden, &segment).1 > distance)
                .then(|| segment.distance_squared(center))
        };
        let (index, _) = self.border_bvh.nearest(box_distance, side_distance)?;
        Some(Plane::of_side(self.border[index], axis))
    }
}

#[derive(Default)]
pub struct FlatFaces {
    faces: Vec<FlatFace>,
    face_of_triangle: Vec<Option<u32>>,
}

impl FlatFaces {
    /// Grows each face to the `neighbours` of its triangles, while their vertices stay within
    /// `flatness` of its plane.
    pub fn new(
        positions: &[DVec3],
        triangles: &[[u32; 3]],
        neighbours: &[[u32; 3]],
        flatness: f64,
    ) -> Self {
        let simplex = |triangle: u32| {
            Simplex::Triangle(triangles[triangle as usize].map(|it| positions[it as usize]))
        };
        let (mut found, mut members) = (Self::default(), Vec::new());
        found.face_of_triangle = vec![None; triangles.len()];
        let mut is_taken = vec![false; triangles.len()];
        for seed in 0..triangles.len() as u32 {
            let mut fit = PlaneFit::default();
            if is_taken[seed as usize] || !fit.add(&simplex(seed)) {
                continue;
            }
            is_taken[seed as usize] = true;
            members.clear();
            members.push(seed);
            let mut visited = 0;
            while let Some(&member) = members.get(visited) {
                visited += 1;
                let plane = fit.plane();
                for next in neighbours[member as usize] {
                    if is_taken[next as usize] {
                        continue;
                    }
                    let [low, high] = plane.heights(simplex(next).corners());
                    if high.max(-low) <= flatness {
                        is_taken[next as usize] = true;
                        fit.add(&simplex(next));
                        members.push(next);
                    }
                }
            }
            if members.len() >= MIN_TRIANGLES {
                let index = Some(found.faces.len() as u32);
                members.iter().for_each(|&it| found.face_of_triangle[it as usize] = index);
                let members = members.iter().map(|&member| triangles[member as usize]);
                found.faces.push(FlatFace::new(fit.plane(), positions, members));
            }
        }
        found
    }

    pub fn containing(&self, triangle: usize) -> Option<&FlatFace> {
        Some(&self.faces[(*self.face_of_triangle.get(triangle)?)? as usize])
    }
}

/// The mean plane of some triangles, weighted by area. Rounding tilts each sliver, but the errors
/// cancel in the sum.
#[derive(Default)]
struct PlaneFit {
    vector_area: DVec3,
    area: f64,
    moment: DVec3,
}

impl PlaneFit {
    /// Returns whether there is a plane yet.
    fn add(&mut self, triangle: &Simplex) -> bool {
        let vector_area = triangle.vector_area();
        let area = vector_area.length();
        self.vector_area += vector_area * vector_area.dot(self.vector_area).signum();
        self.area += area;
        self.moment += triangle.centroid() * area;
        self.area > 0.0
    }

    fn plane(&self) -> Plane {
        Plane::new(self.moment / self.area, self.vector_area)
    }
}

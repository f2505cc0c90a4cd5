//! Finds ridges: edges between flat faces that are too shallow to be creases by their angle.
//!
//! The angle cannot tell the top of a ramp from the side of a rod's facet, but the surroundings
//! can. Planar faces belong to a curved surface if several in a row bend the same way by similar
//! angles, or if many lone triangles meet. So do their neighbours, as far as the first that is much
//! wider. The faces that remain are flat.

use glam::{DVec3, Vec3};

use super::buckets::Buckets;
use super::facets::FacetedMesh;
use super::planar_faces::{PlanarFace, find_planar_faces};
use crate::base::{Bounds, unit_vector};

/// The shallowest ridge, in degrees.
const MIN_ANGLE: f64 = 0.75;

/// One of the faces at a ridge has at least this fraction of the mesh's area.
const LARGE_AREA: f64 = 1e-3;

/// Or this fraction, if it is a lone triangle, which is often half of a warped quadrilateral.
const LARGE_TRIANGLE_AREA: f64 = 1e-2;

/// The other face has at least this fraction.
const MIN_AREA: f64 = 1e-5;

/// How far rounding may have moved a vertex out of its face, relative to the size of the mesh.
const PLANE_TOLERANCE: f64 = 1e-4;

/// Each face at a ridge leaves the other's plane by at least this, relative to the size of the mesh.
const MIN_RISE: f64 = 5.0 * PLANE_TOLERANCE;

/// A facet of a curved surface is at most this many times as wide as its neighbour.
const MAX_WIDTH_RATIO: f64 = 3.0;

/// The bends on either side of such a facet differ by at most this factor. The first bend of a
/// fillet is half of the next.
const MAX_ANGLE_RATIO: f32 = 2.5;

/// The least cosine between those bends. A pyramid with more than eight sides counts as a cone.
const MIN_BEND_COSINE: f32 = 0.75;

/// More connected faces than this that are each one triangle are a triangulated curved surface.
const MAX_LONE_TRIANGLES: usize = 8;

/// A mesh with more triangles is checked for a large plane before its faces are found.
const MAX_UNCHECKED_TRIANGLES: usize = 20_000;

/// Returns the ridges of less than `crease_angle` degrees, as sorted pairs of vertices, in order.
pub fn find_ridges(faceted: &FacetedMesh, crease_angle: f64) -> Vec<[u32; 2]> {
    let FacetedMesh { mesh, facets } = faceted;
    let area: f64 = facets.iter().map(|facet| facet.area).sum();
    let bounds = Bounds::from_iter(mesh.positions.iter().copied());
    if facets.len() > MAX_UNCHECKED_TRIANGLES && !has_plane(faceted, bounds, LARGE_AREA * area) {
        return Vec::new();
    }
    let [crease_cosine, flat_cosine] = [crease_angle, MIN_ANGLE].map(|it| unit_vector(it).x as f32);
    let cosine = |sides: [u32; 2]| {
        let [a, b] = faceted.normals_across(sides);
        a.dot(b)
    };
    let joints = mesh.filter_map_edges(|_, sides| {
        <[u32; 2]>::try_from(sides).ok().filter(|&sides| cosine(sides) >= crease_cosine)
    });
    if joints.iter().all(|&sides| cosine(sides) > flat_cosine) {
        return Vec::new();
    }
    let size = bounds.size().length();
    let (faces, face_of) =
        find_planar_faces(faceted, &joints, PLANE_TOLERANCE * size, MIN_AREA * area);
    let between_faces = |sides: [u32; 2]| {
        let [a, b] = sides.map(|side| face_of[side as usize / 3]);
        let pair = [a?.min(b?), a?.max(b?)];
        (a != b).then_some((pair, if a < b { sides } else { [sides[1], sides[0]] }))
    };
    let joints = Vec::from_iter(joints.into_iter().filter_map(between_faces));
    let is_curved = FaceGraph::new(faceted, &faces, joints.clone()).curved_faces();

    let is_large = |face: &PlanarFace| {
        face.area >= area * if face.triangle_count == 1 { LARGE_TRIANGLE_AREA } else { LARGE_AREA }
    };
    let is_ridge = |&(pair, sides): &([u32; 2], [u32; 2])| {
        let [a, b] = pair.map(|face| &faces[face as usize]);
        let rise = |face: &PlanarFace, other: &PlanarFace| face.width(other.normal.as_dvec3());
        let is_diagonal =
            |&side: &u32| mesh.diagonals.contains(side as usize / 3, side as usize % 3);
        let is_ruled_out =
            |&side: &u32| mesh.non_ridges.contains(side as usize / 3, side as usize % 3);
        pair.iter().all(|&face| !is_curved[face as usize])
            && cosine(sides) <= flat_cosine
            && (is_large(a) || is_large(b))
            && rise(a, b).min(rise(b, a)) >= MIN_RISE * size
            && !sides.iter().all(is_diagonal)
            && !sides.iter().all(is_ruled_out)
    };
    joints.into_iter().filter(is_ridge).map(|(_, [side, _])| mesh.edge_of(side)).collect()
}

/// Whether any one plane may hold `area` of the mesh. This is a Hough transform, in a hash table,
/// and spares a large scan the search for faces.
fn has_plane(FacetedMesh { mesh, facets }: &FacetedMesh, bounds: Bounds, area: f64) -> bool {
    const BITS: u32 = 16;
    let (center, steps_per_unit) = (bounds.center(), 1024.0 / bounds.size().length());
    let mut votes = vec![0.0; 1 << BITS];
    for (facet, triangle) in facets.iter().zip(&mesh.triangles) {
        let normal = facet.normal.as_dvec3();
        let offset = normal.dot(mesh.positions[triangle[0] as usize] - center);
        // The bias keeps the planes that are common, such as z = 0, off the borders of the bins.
        let bin = ((128.0 * normal).extend(steps_per_unit * offset) + 1024.37).as_uvec4();
        let mix = |hash: u32, part: u32| (hash ^ part).wrapping_mul(0x9e37_79b1);
        votes[(bin.to_array().into_iter().fold(0, mix) >> (32 - BITS)) as usize] += facet.area;
    }
    votes.iter().any(|&sum| sum >= area / 2.0)
}

/// The step from one planar face to a neighbour, across a shallow edge.
struct Bend {
    to: usize,
    /// The neighbour's normal, projected onto the plane of the first face. Its length is the sine
    /// of the angle.
    turn: Vec3,
    /// The width of the first face, across the edge.
    width: f64,
}

/// Planar faces, and the bends between them.
struct FaceGraph<'a> {
    faces: &'a [PlanarFace],
    /// In pairs, so that `index ^ 1` is the same bend in the opposite direction.
    bends: Vec<Bend>,
    /// The bends that start from each face.
    outgoing: Buckets,
}

impl<'a> FaceGraph<'a> {
    /// Each of `joints` is two faces in increasing order, and their sides along one edge.
    fn new(
        faceted: &FacetedMesh,
        faces: &'a [PlanarFace],
        mut joints: Vec<([u32; 2], [u32; 2])>,
    ) -> Self {
        joints.sort_unstable();
        joints.dedup_by_key(|joint| joint.0);
        let bend = |[from, to]: [u32; 2], sides: [u32; 2]| {
            let (face, [own, other]) = (&faces[from as usize], faceted.normals_across(sides));
            let turn = other.reject_from_normalized(own) * own.dot(face.normal).signum();
            let across: DVec3 = turn.as_dvec3().normalize_or_zero();
            Bend { to: to as usize, turn, width: face.width(across) }
        };
        let both_ways =
            |&([a, b], [s, t]): &([u32; 2], [u32; 2])| [bend([a, b], [s, t]), bend([b, a], [t, s])];
        let outgoing = Buckets::new(faces.len(), joints.iter().flat_map(|joint| joint.0));
        Self { faces, bends: joints.iter().flat_map(both_ways).collect(), outgoing }
    }

    fn bends_from(&self, face: usize) -> impl Iterator<Item = usize> {
        self.outgoing.get(face).iter().map(|&bend| bend as usize)
    }

    /// Whether a bend leads to a face that is too wide to be a facet of the same curved surface.
    fn widens(&self, bend: usize) -> bool {
        self.bends[bend ^ 1].width > MAX_WIDTH_RATIO * self.bends[bend].width
    }

    /// Finds the bend that follows `bend` as it would around a rod: on the far side of the next
    /// face, in the same direction, and by a similar angle.
    fn continuation(&self, bend: usize) -> Option<usize> {
        if self.widens(bend) {
            return None;
        }
        let arrival = -self.bends[bend ^ 1].turn;
        self.bends_from(self.bends[bend].to).find(|&next| {
            let departure = self.bends[next].turn;
            let (a, b) = (arrival.length(), departure.length());
            arrival.dot(departure) > MIN_BEND_COSINE * a * b
                && a.max(b) <= MAX_ANGLE_RATIO * a.min(b)
                && !self.widens(next ^ 1)
        })
    }

    /// Whether `bend` starts an arc: four bends in a row, or three that are regular. Those are all
    /// equal on a rod, and the outer two are half as large on a fillet.
    fn starts_arc(&self, bend: usize) -> bool {
        let Some(second) = self.continuation(bend) else { return false };
        let Some(third) = self.continuation(second) else { return false };
        let sine = |bend: usize| f64::from(self.bends[bend].turn.length());
        let is_near = |ratio: f64, expected: f64| (ratio / expected - 1.0).abs() < 0.08;
        let has_outer_bends = |expected: f64| {
            [bend, third].iter().all(|&outer| is_near(sine(outer) / sine(second), expected))
        };
        let is_as_wide =
            |other: usize| is_near(self.bends[other].width / self.bends[second].width, 1.0);
        self.continuation(third).is_some()
            || is_as_wide(third)
                && (has_outer_bends(0.5) || has_outer_bends(1.0) && is_as_wide(bend))
    }

    /// Marks the faces that are facets of a curved surface.
    fn curved_faces(&self) -> Vec<bool> {
        let arcs = (0..self.bends.len()).filter(|&bend| self.starts_arc(bend));
        let mut seeds = Vec::from_iter(arcs.map(|bend| self.bends[bend].to));
        let is_lone = |face: usize| self.faces[face].triangle_count == 1;
        let mut is_counted = vec![false; self.faces.len()];
        for face in (0..self.faces.len()).filter(|&face| is_lone(face)) {
            let group = self.flood(&[face], &mut is_counted, |bend| is_lone(self.bends[bend].to));
            if group.len() > MAX_LONE_TRIANGLES {
                seeds.extend(group);
            }
        }
        let mut is_curved = vec![false; self.faces.len()];
        self.flood(&seeds, &mut is_curved, |bend| !self.widens(bend));
        is_curved
    }

    /// Marks and returns the unmarked faces that can be reached from `seeds` by open bends.
    fn flood(
        &self,
        seeds: &[usize],
        is_marked: &mut [bool],
        is_open: impl Fn(usize) -> bool,
    ) -> Vec<usize> {
        let (mut reached, mut pending) = (Vec::new(), seeds.to_vec());
        while let Some(face) = pending.pop() {
            if !std::mem::replace(&mut is_marked[face], true) {
                reached.push(face);
                let open = self.bends_from(face).filter(|&bend| is_open(bend));
                pending.extend(open.map(|bend| self.bends[bend].to));
            }
        }
        reached
    }
}

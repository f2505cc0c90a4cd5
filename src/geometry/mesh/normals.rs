//! Vertex normals for smooth shading, split at creases.

use glam::Vec3;
use rayon::prelude::*;

use super::adjacency::CHUNK;
use super::buckets::Buckets;
use super::corners::next_corner;
use super::creases::{CreaseAngles, FacetCreases};
use super::facets::FacetedMesh;
use super::ridges::find_ridges;
use super::triangle_mesh::{Mesh, Normals};
use crate::base::unit_vector;

/// An edge with more faces than this is a crease. Below it, faces are paired off, since duplicated
/// faces put four on one edge.
const MAX_FACES_PER_EDGE: usize = 8;

/// A triangle's unit normal (zero if it has no area), and its weight at each corner.
#[derive(Clone, Copy)]
struct WeightedFace {
    normal: Vec3,
    weights: [f32; 3],
}

/// The edges across which normals are not averaged.
#[derive(Clone, Copy)]
struct SharpEdges<'a> {
    /// Any edge whose faces' normals have a smaller cosine than this.
    crease_cosine: f32,
    /// Shallower ones, from [`find_ridges`].
    ridges: &'a [[u32; 2]],
}

impl Mesh {
    /// Computes angle-weighted vertex normals (Thürmer and Wüthrich 1998).
    ///
    /// Faces are not averaged across an edge where their normals differ by more than `crease_angle`
    /// degrees, or across a ridge between flat faces.
    pub fn smooth_normals(&self, crease_angle: f64) -> Normals {
        let faceted = FacetedMesh::new(self);
        let ridges = find_ridges(&faceted, crease_angle);
        self.normals_between(&faceted, &FacetCreases { angle: crease_angle, ridges })
    }

    /// Like [`Self::smooth_normals`], with a crease angle for each part.
    pub fn smooth_normals_of_parts(&self, angles: &CreaseAngles) -> Normals {
        let faceted = FacetedMesh::new(self);
        self.normals_between(&faceted, &angles.of_facets(&faceted))
    }

    fn normals_between(&self, faceted: &FacetedMesh, creases: &FacetCreases) -> Normals {
        let FacetedMesh { mesh, facets } = faceted;
        let face = |triangle: usize| WeightedFace {
            normal: facets[triangle].normal,
            weights: mesh.corner_angles(triangle),
        };
        let mut normals = mesh.averaged_normals(creases.angle, &creases.ridges, face);
        normals.corners.truncate(self.triangles.len());
        normals
    }

    /// Computes area-weighted vertex normals, with no creases.
    ///
    /// Unlike angle weights, these give the same result however the axes are scaled afterward, as a
    /// plot's axes are.
    pub(in crate::geometry) fn area_normals(&self) -> Normals {
        let cross = |triangle: usize| {
            let [a, b, c] = self.corners(triangle);
            (b - a).cross(c - b)
        };
        let mut areas = (0..self.triangles.len()).map(|triangle| cross(triangle).length() as f32);
        let unit = areas.find(|area| area.is_normal()).map_or(1.0, f64::from);
        self.averaged_normals(180.0, &[], |triangle| {
            let cross = cross(triangle);
            let area = cross.length();
            if !area.is_normal() {
                return WeightedFace { normal: Vec3::ZERO, weights: [0.0; 3] };
            }
            let normal = (cross * area.recip()).as_vec3();
            WeightedFace { normal, weights: [(area / unit) as f32; 3] }
        })
    }

    /// Averages the normals that `face` gives for the triangles.
    fn averaged_normals(
        &self,
        crease_angle: f64,
        ridges: &[[u32; 2]],
        face: impl Fn(usize) -> WeightedFace + Send + Sync,
    ) -> Normals {
        let count = self.positions.len();
        let triangles = (0..self.triangles.len()).into_par_iter().with_min_len(CHUNK);
        let faces: Vec<WeightedFace> = triangles.map(face).collect();
        let mut vectors = vec![Vec3::ZERO; count];
        for (triangle, face) in self.triangles.iter().zip(&faces) {
            for (&vertex, weight) in triangle.iter().zip(face.weights) {
                vectors[vertex as usize] += face.normal * weight;
            }
        }
        vectors.par_iter_mut().with_min_len(CHUNK).for_each(|sum| *sum = sum.normalize_or(Vec3::Z));

        // Faces within half the crease angle of their mean are within the whole angle of each
        // other, so only the other vertices need the costly adjacency search.
        let half_angle_cosine = unit_vector(crease_angle / 2.0).x as f32;
        let corners = self.triangles.as_flattened();
        let crease_vertices =
            (0..corners.len()).into_par_iter().with_min_len(CHUNK).filter(|&corner| {
                faces[corner / 3].normal.dot(vectors[corners[corner] as usize]) < half_angle_cosine
            });
        let mut crease_vertices: Vec<u32> = crease_vertices.map(|corner| corners[corner]).collect();
        crease_vertices.extend(ridges.as_flattened());
        let mut normals = Normals::per_vertex(vectors, &self.triangles);
        if !crease_vertices.is_empty() {
            let sharp = SharpEdges { crease_cosine: unit_vector(crease_angle).x as f32, ridges };
            self.split_at_creases(&crease_vertices, &faces, sharp, &mut normals);
        }
        normals
    }

    /// Returns a pseudo-angle at each corner of a triangle, in right angles. It needs no arctangent,
    /// is within 0.05 of the true angle, and supplementary angles still sum to two.
    pub(super) fn corner_angles(&self, triangle: usize) -> [f32; 3] {
        let [a, b, c] = self.corners(triangle);
        let (ab, bc, ca) = (b - a, c - b, a - c);
        let sine = ab.cross(bc).length();
        // `max` turns the NaN of a side with no length into zero.
        let angle = |cosine: f64| (1.0 - cosine / (cosine.abs() + sine)).max(0.0) as f32;
        [-ca.dot(ab), -ab.dot(bc), -bc.dot(ca)].map(angle)
    }

    /// Gives each smooth fan of faces around the `crease_vertices` its own normal.
    fn split_at_creases(
        &self,
        crease_vertices: &[u32],
        faces: &[WeightedFace],
        sharp: SharpEdges,
        normals: &mut Normals,
    ) {
        let corners = self.triangles.as_flattened();
        let mut is_on_crease = vec![false; self.positions.len()];
        crease_vertices.iter().for_each(|&vertex| is_on_crease[vertex as usize] = true);
        let stars = Buckets::new(is_on_crease.len(), corners.iter().copied());
        let chunk = |(chunk, is_on_crease): (usize, &[bool])| {
            let mut fans = SmoothFans::default();
            for offset in (0..is_on_crease.len()).filter(|&offset| is_on_crease[offset]) {
                fans.add_star(stars.get(chunk * CHUNK + offset), corners, faces, sharp);
            }
            fans
        };
        for fans in is_on_crease.par_chunks(CHUNK).enumerate().map(chunk).collect::<Vec<_>>() {
            let first = normals.values.len() as u32;
            normals.values.extend(fans.vectors);
            for (corner, index) in fans.corners {
                normals.corners.as_flattened_mut()[corner as usize] = first + index;
            }
        }
    }
}

/// Divides the faces around a vertex (its star) into fans with no crease inside, and collects a
/// normal for each fan.
#[derive(Default)]
struct SmoothFans {
    vectors: Vec<Vec3>,
    /// Each corner, and the index of its normal in `vectors`.
    corners: Vec<(u32, u32)>,
    /// For each side that touches the star's centre: its other vertex, its face's index in the
    /// star, and whether the side runs away from the centre.
    spokes: Vec<(u32, usize, bool)>,
    /// For each face of the star, its smooth neighbour across each of its two spokes, and whether
    /// that neighbour winds the opposite way.
    neighbours: Vec<[Option<(usize, bool)>; 2]>,
    is_done: Vec<bool>,
    /// The faces of the current fan, and whether each winds opposite to the first.
    fan: Vec<(usize, bool)>,
}

impl SmoothFans {
    /// Adds the fans of one vertex. `star` lists the corners at that vertex.
    fn add_star(
        &mut self,
        star: &[u32],
        corners: &[u32],
        faces: &[WeightedFace],
        sharp: SharpEdges,
    ) {
        let face = |member: usize| faces[star[member] as usize / 3];
        self.spokes.clear();
        for (member, &corner) in star.iter().enumerate() {
            let next = next_corner(corner);
            self.spokes.push((corners[next as usize], member, true));
            self.spokes.push((corners[next_corner(next) as usize], member, false));
        }
        self.spokes.sort_unstable();
        self.neighbours.clear();
        self.neighbours.resize(star.len(), [None; 2]);
        let edges =
            self.spokes.chunk_by(|a, b| a.0 == b.0).filter(|edge| edge.len() <= MAX_FACES_PER_EDGE);
        let center = corners[star[0] as usize];
        let is_ridge =
            |end: u32| sharp.ridges.binary_search(&[center.min(end), center.max(end)]).is_ok();
        for edge in edges.filter(|edge| !is_ridge(edge[0].0)) {
            let pairs = (0..edge.len()).flat_map(|k| edge[..k].iter().map(move |&a| (a, edge[k])));
            for ((_, a, a_leads), (_, b, b_leads)) in pairs {
                let (cosine, is_flipped) = (face(a).normal.dot(face(b).normal), a_leads == b_leads);
                let [from_a, from_b] = [usize::from(a_leads), usize::from(b_leads)];
                let are_free = self.neighbours[a][from_a].or(self.neighbours[b][from_b]).is_none();
                if are_free
                    && (if is_flipped { -cosine } else { cosine }).max(-1.0) >= sharp.crease_cosine
                {
                    self.neighbours[a][from_a] = Some((b, is_flipped));
                    self.neighbours[b][from_b] = Some((a, is_flipped));
                }
            }
        }
        self.is_done.clear();
        self.is_done.resize(star.len(), false);
        for first in 0..star.len() {
            if !self.is_done[first] {
                self.gather_fan(first);
                let contribution = |&(member, is_flipped): &(usize, bool)| {
                    let weight = face(member).weights[star[member] as usize % 3];
                    face(member).normal * if is_flipped { -weight } else { weight }
                };
                let normal = self.fan.iter().map(contribution).sum::<Vec3>().normalize_or(Vec3::Z);
                let index = self.vectors.len() as u32;
                self.vectors.push(normal);
                self.vectors.extend(self.fan.iter().any(|member| member.1).then_some(-normal));
                let assignment =
                    |&(member, flip): &(usize, bool)| (star[member], index + u32::from(flip));
                self.corners.extend(self.fan.iter().map(assignment));
            }
        }
    }

    /// Fills `fan` with the faces that are smoothly connected to `first`, breadth first.
    fn gather_fan(&mut self, first: usize) {
        self.fan.clear();
        self.fan.push((first, false));
        self.is_done[first] = true;
        let mut visited = 0;
        while let Some(&(member, is_flipped)) = self.fan.get(visited) {
            visited += 1;
            for (next, flips) in self.neighbours[member].into_iter().flatten() {
                if !std::mem::replace(&mut self.is_done[next], true) {
                    self.fan.push((next, is_flipped != flips));
                }
            }
        }
    }
}

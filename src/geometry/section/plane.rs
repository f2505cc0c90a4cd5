//! Cuts a mesh along a plane, and caps its solids.
//!
//! Drawings put planes through vertices, edges and faces on purpose. So a vertex that is nearly in
//! the plane is moved into it, and is never cut off. The rim of a cap is then simply the sides in
//! the plane that have lost their neighbours.

use std::collections::HashSet;
use std::sync::Arc;

use glam::{DVec3, DVec4, Vec3, Vec4Swizzles};

use super::cap::{Cap, PlaneSide};
use super::solids::Solids;
use crate::geometry::mesh::{Mesh, MeshPieces, Piece};

/// A triangle whose height is less than this fraction of its length faces no way in particular.
const SLIVER_ASPECT: f64 = 1e-6;

/// The most slivers side by side that are kept as part of a flush face.
const MAX_SLIVER_DEPTH: usize = 64;

/// The facets of a mesh with more triangles are too small to be taken for flat faces.
const MAX_COARSE_TRIANGLES: usize = 50_000;

/// A plane to cut along.
pub struct PlaneCut<'a> {
    /// Its normal has unit length, and points to the side that is kept.
    pub plane: DVec4,
    /// A vertex within this distance counts as in the plane.
    pub tolerance: f64,
    /// The part that the caps belong to.
    pub cap_part: u32,
    /// Whether the surface that the mesh approximates winds clockwise as seen from outside.
    pub is_inside_out: &'a dyn Fn() -> bool,
}

impl PlaneCut<'_> {
    pub fn apply(&self, mesh: Arc<Mesh>) -> Arc<Mesh> {
        let snapped = |height: f64| if height.abs() <= self.tolerance { 0.0 } else { height };
        let heights = Vec::from_iter(mesh.positions.iter().map(|&it| snapped(self.height(it))));
        if heights.iter().all(|&height| height >= 0.0) {
            return mesh;
        }
        let Solids { mut mesh, labels } = Solids::find(mesh, self.is_inside_out);
        if mesh.normals.is_empty() && mesh.triangles.len() <= MAX_COARSE_TRIANGLES {
            Arc::make_mut(&mut mesh).mark_non_ridges();
        }
        let pieces = MeshPieces::new(&mesh);
        let mut walls = Walls { pieces, heights, labels, sides: Vec::new() };
        walls.cut(&mesh, self.normal());
        for vertex in 0..walls.pieces.positions.len() {
            if walls.is_in_plane(vertex as u32) {
                let point = &mut walls.pieces.positions[vertex];
                *point += self.normal() * self.height(*point);
            }
        }
        let mut cut = self.with_caps(walls);
        cut.remove_unused_vertices();
        Arc::new(cut)
    }

    fn height(&self, point: DVec3) -> f64 {
        self.plane.dot(point.extend(1.0))
    }

    /// The direction in which the caps face.
    fn normal(&self) -> DVec3 {
        -self.plane.xyz()
    }

    fn with_caps(&self, Walls { mut pieces, mut sides, .. }: Walls) -> Mesh {
        let (first, mut rims) = (pieces.triangles().len(), Vec::new());
        sides.sort_by_key(|side| side.solid);
        for sides in sides.chunk_by(|a, b| a.solid == b.solid) {
            let cap = Cap::new(sides, &mut pieces.positions, self.normal());
            // As a piece of one corner of a wall, it gets the colour of a model.
            let Some(source) = cap.widest_wall(&pieces.positions) else { continue };
            for &vertices in &cap.triangles {
                let piece = Piece { source, vertices, weights: [Vec3::X; 3] };
                rims.push(piece.sides().map(|side| cap.is_on_rim(side)));
                pieces.push(piece);
            }
        }
        let mut mesh = pieces.finish();
        if rims.is_empty() {
            return mesh;
        }
        for (triangle, is_on_rim) in (first..).zip(rims) {
            mesh.creases.set(triangle, is_on_rim);
            mesh.diagonals.set(triangle, is_on_rim.map(|it| !it));
            mesh.non_ridges.set(triangle, [false; 3]);
        }
        mesh.object_ids.resize(mesh.triangles.len(), 0);
        mesh.object_ids[first..].fill(self.cap_part);
        mesh.deviation.iter_mut().skip(first).for_each(|deviation| *deviation = 0.0);
        if !mesh.normals.is_empty() {
            let normal = mesh.normals.push_value(self.normal().as_vec3());
            mesh.normals.corners[first..].fill([normal; 3]);
        }
        mesh
    }
}

/// What is kept of the triangles of a mesh.
struct Walls<'a> {
    pieces: MeshPieces<'a>,
    /// The height of each vertex of the mesh on the side that is kept.
    heights: Vec<f64>,
    /// The solid that each triangle of the mesh bounds.
    labels: Vec<Option<u32>>,
    sides: Vec<PlaneSide>,
}

impl Walls<'_> {
    fn is_in_plane(&self, vertex: u32) -> bool {
        // The vertices after those of the mesh were made by the cut.
        self.heights.get(vertex as usize).is_none_or(|&height| height == 0.0)
    }

    fn cut(&mut self, mesh: &Mesh, normal: DVec3) {
        let mut slivers = Vec::new();
        for triangle in 0..mesh.triangles.len() {
            let piece = Piece::whole(mesh, triangle);
            if self.labels[triangle].is_none()
                || !piece.vertices.iter().all(|&it| self.is_in_plane(it))
            {
                self.add(piece);
                continue;
            }
            // A face in the plane stays if its solid is on the side that is kept.
            let [a, b, c] = mesh.corners(triangle);
            let (area, size) = ((b - a).cross(c - a).dot(normal), (b - a).abs().max((c - a).abs()));
            let box_area = DVec3::new(size.y * size.z, size.z * size.x, size.x * size.y).length();
            if area.abs() <= SLIVER_ASPECT * box_area + f64::EPSILON * size.length_squared() {
                slivers.push(piece);
            } else if area > 0.0 {
                self.add(piece);
            }
        }
        self.add_slivers(slivers);
    }

    /// Adds the slivers in the plane that lie between kept triangles, and would leave slits.
    fn add_slivers(&mut self, mut slivers: Vec<Piece>) {
        if slivers.is_empty() {
            return;
        }
        let mut kept: HashSet<_> = self.sides.iter().map(|side| side.ends).collect();
        for _ in 0..MAX_SLIVER_DEPTH {
            slivers.retain(|&sliver| {
                let sides = sliver.sides();
                let is_between = sides.iter().filter(|&&[a, b]| kept.contains(&[b, a])).count() > 1;
                if is_between {
                    kept.extend(sides);
                    self.add(sliver);
                }
                !is_between
            });
        }
    }

    fn add(&mut self, piece: Piece) {
        let (first, heights) = (self.pieces.triangles().len(), &self.heights);
        let height = |vertex: u32| heights[vertex as usize];
        let is_kept = piece.vertices.map(|vertex| height(vertex) >= 0.0);
        self.pieces.push_cut(piece, is_kept, |_, [a, b]| height(a) / (height(a) - height(b)));
        let Some(solid) = self.labels[piece.source as usize] else { return };
        for &[a, b, c] in &self.pieces.triangles()[first..] {
            for ends in [[a, b], [b, c], [c, a]] {
                if ends.iter().all(|&vertex| self.is_in_plane(vertex)) {
                    self.sides.push(PlaneSide { solid, ends, source: piece.source });
                }
            }
        }
    }
}

#[test]
fn a_cut_keeps_the_ridges_of_a_mesh_and_makes_no_others() {
    use crate::base::unit_vector;
    use crate::geometry::mesh::CREASE_ANGLE;

    // Cuts the top off a wall between two polylines. Each vertex on a ridge has an extra normal.
    let extra_normals = |bottom: Vec<DVec3>, top: Vec<DVec3>| {
        let n = bottom.len() as u32;
        let triangles = (1..n).flat_map(|k| [[k - 1, k, n + k - 1], [k, n + k, n + k - 1]]);
        let wall = Arc::new(Mesh::new([bottom, top].concat(), triangles.collect()));
        let plane = DVec4::new(0.0, 0.0, -1.0, 0.7);
        let cut = PlaneCut { plane, tolerance: 0.0, cap_part: 1, is_inside_out: &|| false };
        let kept = cut.apply(wall);
        let normals = kept.smooth_normals(CREASE_ANGLE);
        let distinct: HashSet<_> = normals.corners.as_flattened().iter().collect();
        distinct.len() - kept.positions.len()
    };
    // The facets of a bore are twisted if its two rims are not divided at the same angles.
    let rim = |start: f64, z: f64| {
        Vec::from_iter((0..19).map(|k| unit_vector(start + 10.0 * f64::from(k)).extend(z)))
    };
    assert_eq!(extra_normals(rim(0.0, 0.0), rim(1.0, 1.0)), 0);
    let bent = |z| vec![DVec3::new(-1.0, 0.0, z), DVec3::Z * z, DVec3::new(1.0, 0.2, z)];
    assert_eq!(extra_normals(bent(0.0), bent(1.0)), 2);
}

//! The boolean of two meshes, by Manifold's algorithm (Smith 2009), whose result is always closed.
//!
//! This uses the crate's halfedge mesh directly. Its public type would copy and sort the mesh again
//! for each small move of the vertices.

use std::panic::{AssertUnwindSafe, catch_unwind};

use glam::DVec3;
use manifold_rust::boolean_result::boolean_result;
use manifold_rust::boolean3::Boolean3;
use manifold_rust::impl_mesh::ManifoldImpl;
use manifold_rust::linalg::{IVec3, Vec3};
use manifold_rust::robust::{rebuild_with_rule, soup::has_self_intersections};
use manifold_rust::types::{self, Halfedge, OpType, TriRef, WindingRule};
use manifold_rust::{edge_op, face_op, sort};

use super::source::Source;
use super::tree::Operation;
use crate::base::Bounds;
use crate::geometry::mesh::Mesh;

/// A larger shell is assumed not to pass through itself, since the search would take seconds.
const MAX_SEARCHED_TRIANGLES: usize = 200_000;

/// A closed mesh that knows the neighbours and the source of each triangle. Sides are numbered as
/// in a [`Mesh`].
#[derive(Default)]
pub struct HalfedgeMesh {
    inner: ManifoldImpl,
    /// Whether it has its BVH. Building that renumbers the triangles and the vertices.
    is_indexed: bool,
}

impl HalfedgeMesh {
    /// Copies the `triangles` of one shell of an operand's `mesh`. Returns `None` unless they are
    /// closed.
    pub fn new(mesh: &Mesh, triangles: &[u32], operand: usize, is_regular: bool) -> Option<Self> {
        let corners = || triangles.iter().map(|&triangle| mesh.triangles[triangle as usize]);
        let mut used = Vec::from_iter(corners().flatten());
        used.sort_unstable();
        used.dedup();
        let is_dense = used.last().is_some_and(|&last| last as usize + 1 == used.len());
        let renumber = |vertex: u32| {
            if is_dense { vertex as i32 } else { used.partition_point(|&it| it < vertex) as i32 }
        };
        let corners = corners().map(|it| it.map(renumber)).map(|[a, b, c]| IVec3::new(a, b, c));

        let mut inner = ManifoldImpl::new();
        inner.vert_pos = used.iter().map(|&it| to_kernel(mesh.positions[it as usize])).collect();
        inner.create_halfedges(&Vec::from_iter(corners), &[]);
        if !inner.is_manifold() || !inner.is_finite() {
            return None;
        }
        let source = |&it: &u32| Source { operand, triangle: it as usize, is_reversed: false };
        inner.mesh_relation.tri_ref = triangles.iter().map(source).map(reference).collect();
        inner.calculate_bbox();
        inner.set_epsilon(-1.0, false);
        if is_regular {
            let normal = |&triangle: &u32| {
                let [a, b, c] = mesh.corners(triangle as usize);
                to_kernel((b - a).cross(c - a).normalize_or(DVec3::Z))
            };
            inner.face_normal = triangles.iter().map(normal).collect();
            face_op::calculate_vert_normals(&mut inner);
            return Some(Self { inner, is_indexed: false });
        }
        // This also groups coplanar triangles, which must keep their own sources.
        let references = inner.mesh_relation.tri_ref.clone();
        inner.set_normals_and_coplanar();
        inner.mesh_relation.tri_ref = references;
        let shell = Self { inner, is_indexed: false }.without_degenerates(0.0)?;
        Some(shell.outer_surface().unwrap_or(shell))
    }

    /// If it passes through itself, returns the boundary of all that it encloses. This needs exact
    /// arithmetic (Zhou et al. 2016), which is too slow for the operations themselves.
    fn outer_surface(&self) -> Option<Self> {
        if self.triangle_count() > MAX_SEARCHED_TRIANGLES || !has_self_intersections(&self.inner) {
            return None;
        }
        let outer = guarded(|| rebuild_with_rule(&self.inner, WindingRule::Positive, None, None))?;
        (!outer.is_empty() && !outer.inner.is_soup).then_some(outer)
    }

    /// Returns the union of meshes that do not meet.
    pub fn concatenate(meshes: Vec<Self>) -> Self {
        let mut meshes = meshes.into_iter().filter(|mesh| !mesh.is_empty());
        let mut all = meshes.next().unwrap_or_default();
        for Self { inner: other, .. } in meshes {
            let inner = &mut all.inner;
            let (vertices, sides) = (inner.num_vert() as i32, inner.num_halfedge() as i32);
            inner.halfedge.extend(other.halfedge.iter().map(|side| Halfedge {
                start_vert: side.start_vert + vertices,
                end_vert: side.end_vert + vertices,
                paired_halfedge: side.paired_halfedge + sides,
                prop_vert: side.start_vert + vertices,
            }));
            inner.vert_pos.extend(other.vert_pos);
            inner.vert_normal.extend(other.vert_normal);
            inner.face_normal.extend(other.face_normal);
            inner.mesh_relation.tri_ref.extend(other.mesh_relation.tri_ref);
            inner.bbox.union_point(other.bbox.min);
            inner.bbox.union_point(other.bbox.max);
            inner.set_epsilon(-1.0, false);
            all.is_indexed = false;
        }
        all
    }

    /// Splits each triangle into four, at the midpoints of its sides.
    pub fn subdivide(&mut self) {
        let inner = &mut self.inner;
        let mut middles = vec![0; inner.num_halfedge()];
        for (index, side) in inner.halfedge.iter().enumerate() {
            if side.start_vert < side.end_vert {
                let [a, b] = [side.start_vert, side.end_vert].map(|it| inner.vert_pos[it as usize]);
                middles[index] = inner.vert_pos.len() as i32;
                middles[side.paired_halfedge as usize] = middles[index];
                inner.vert_pos.push((a + b) / 2.0);
            }
        }
        let quarters = |(sides, &[ab, bc, ca]): (&[Halfedge; 3], &[i32; 3])| {
            let [a, b, c] = sides.map(|side| side.start_vert);
            [[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]]
                .map(|[a, b, c]| IVec3::new(a, b, c))
        };
        let triangles = inner.halfedge.as_chunks().0.iter().zip(middles.as_chunks().0);
        let triangles = Vec::from_iter(triangles.flat_map(quarters));
        inner.create_halfedges(&triangles, &[]);
        inner.face_normal = inner.face_normal.iter().flat_map(|&normal| [normal; 4]).collect();
        let references = &mut inner.mesh_relation.tri_ref;
        *references = references.iter().flat_map(|&reference| [reference; 4]).collect();
        face_op::calculate_vert_normals(inner);
        self.is_indexed = false;
    }

    /// Builds the BVH, which [`Self::combine`] and [`Self::for_each_near`] need.
    pub fn build_index(&mut self) {
        if !std::mem::replace(&mut self.is_indexed, true) {
            self.inner.sort_geometry();
        }
    }

    /// Returns `None` if the kernel fails.
    pub fn combine(&self, mut other: Self, operation: Operation) -> Option<Self> {
        let kind = match operation {
            Operation::Union => OpType::Add,
            Operation::Difference => OpType::Subtract,
            Operation::Intersection => OpType::Intersect,
        };
        if operation == Operation::Difference {
            other.inner.mesh_relation.tri_ref.iter_mut().for_each(|it| it.original_id ^= 1);
        }
        guarded(|| {
            let crossings = Boolean3::new(&self.inner, &other.inner, kind);
            boolean_result(&self.inner, &other.inner, kind, &crossings)
        })
    }

    /// Collapses the edges that are shorter than `length`, or than the kernel's own tolerance, and
    /// flips those of triangles as narrow. Returns `None` if the kernel fails.
    pub fn without_degenerates(self, length: f64) -> Option<Self> {
        if self.is_empty() {
            return Some(self);
        }
        let Self { mut inner, .. } = self;
        guarded(move || {
            let tolerances = (inner.epsilon, inner.tolerance);
            inner.set_epsilon(length, false);
            edge_op::remove_degenerates(&mut inner, 0);
            (inner.epsilon, inner.tolerance) = tolerances;
            inner.remove_unreferenced_verts();
            inner.calculate_bbox();
            inner.sort_geometry();
            inner
        })
    }

    /// Moves each listed vertex by a small vector.
    pub fn displace(&mut self, moves: &[(usize, DVec3)]) {
        if moves.is_empty() {
            return;
        }
        for &(vertex, vector) in moves {
            self.inner.vert_pos[vertex] = to_kernel(self.position(vertex) + vector);
        }
        self.inner.calculate_bbox();
        let (boxes, _) = sort::get_face_box_morton(&self.inner);
        self.inner.collider.update_boxes(boxes);
    }

    /// Visits the triangles whose bounds touch `bounds`.
    pub fn for_each_near(&self, bounds: Bounds, mut visit: impl FnMut(usize)) {
        let query = types::Box { min: to_kernel(bounds.min), max: to_kernel(bounds.max) };
        self.inner.collider.collisions_one(&query, 0, |_, triangle| visit(triangle));
    }

    pub fn is_empty(&self) -> bool {
        self.inner.is_empty()
    }

    pub fn bounds(&self) -> Bounds {
        if self.is_empty() {
            return Bounds::EMPTY;
        }
        Bounds { min: from_kernel(self.inner.bbox.min), max: from_kernel(self.inner.bbox.max) }
    }

    /// The distance below which the kernel takes two points to be one.
    pub fn epsilon(&self) -> f64 {
        self.inner.epsilon.max(0.0)
    }

    pub fn triangle_count(&self) -> usize {
        self.inner.num_tri()
    }

    pub fn vertex_count(&self) -> usize {
        self.inner.num_vert()
    }

    pub fn position(&self, vertex: usize) -> DVec3 {
        from_kernel(self.inner.vert_pos[vertex])
    }

    pub fn vertices(&self, triangle: usize) -> [usize; 3] {
        let start = |k: usize| self.inner.halfedge[3 * triangle + k].start_vert as usize;
        [start(0), start(1), start(2)]
    }

    pub fn corners(&self, triangle: usize) -> [DVec3; 3] {
        let [a, b, c] = self.vertices(triangle);
        [self.position(a), self.position(b), self.position(c)]
    }

    /// Returns the unit normal of the plane that a triangle was cut from.
    pub fn normal(&self, triangle: usize) -> DVec3 {
        from_kernel(self.inner.face_normal[triangle])
    }

    pub fn source(&self, triangle: usize) -> Source {
        let TriRef { coplanar_id, face_id, original_id, .. } =
            self.inner.mesh_relation.tri_ref[triangle];
        let (operand, triangle) = (coplanar_id as usize, face_id as usize);
        Source { operand, triangle, is_reversed: original_id == 1 }
    }

    /// Returns the triangle across a side.
    pub fn neighbour(&self, side: usize) -> usize {
        self.inner.halfedge[side].paired_halfedge as usize / 3
    }

    /// Returns the triangles around the vertex at which `side` starts.
    pub fn fan(&self, side: usize) -> impl Iterator<Item = usize> {
        let next = move |&current: &usize| {
            let opposite = self.inner.halfedge[current].paired_halfedge as usize;
            Some(opposite - opposite % 3 + (opposite + 1) % 3).filter(|&next| next != side)
        };
        std::iter::successors(Some(side), next).map(|side| side / 3)
    }

    /// Returns each vertex of these triangles once, with a side that starts at it.
    pub fn vertices_of(&self, triangles: impl IntoIterator<Item = usize>) -> Vec<(usize, usize)> {
        let mut is_listed = vec![false; self.vertex_count()];
        let corners =
            triangles.into_iter().flat_map(|it| self.vertices(it).into_iter().zip(3 * it..));
        corners.filter(|&(vertex, _)| !std::mem::replace(&mut is_listed[vertex], true)).collect()
    }
}

/// The kernel copies a triangle's reference to its parts, and merges no triangles that differ in
/// `face_id` or `coplanar_id`.
fn reference(source: Source) -> TriRef {
    TriRef {
        mesh_id: 0,
        original_id: source.is_reversed.into(),
        face_id: source.triangle as i32,
        coplanar_id: source.operand as i32,
    }
}

/// Runs a step of the kernel, so that a fault in it on some odd model cannot end the program.
fn guarded(step: impl FnOnce() -> ManifoldImpl) -> Option<HalfedgeMesh> {
    let inner = catch_unwind(AssertUnwindSafe(step)).ok()?;
    (inner.status == types::Error::NoError).then_some(HalfedgeMesh { inner, is_indexed: true })
}

fn to_kernel(vector: DVec3) -> Vec3 {
    Vec3::new(vector.x, vector.y, vector.z)
}

fn from_kernel(vector: Vec3) -> DVec3 {
    DVec3::new(vector.x, vector.y, vector.z)
}

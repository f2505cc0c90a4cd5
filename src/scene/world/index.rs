//! The spatial index of a scene's solids.
//!
//! It has two levels: a BVH of solids, and for each solid a BVH of its triangles. A solid is
//! tessellated only when a query first reaches its box.

use std::sync::{Arc, OnceLock};

use glam::{DVec3, Vec3};

use super::solid::WorldSolid;
use crate::base::{Bounds, get_or_compute};
use crate::geometry::bvh::{Bvh, Ray};
use crate::geometry::mesh::Mesh;
use crate::scene::object::{CoordinateSpace, Object};

/// The bounds of a curved surface come from samples, and may miss a narrow peak. Its box is widened
/// on each side by this fraction of its size.
const CURVED_BOUNDS_MARGIN: f64 = 0.25;

const TRIANGLES_PER_LEAF: usize = 4;

/// The solids among some objects, as meshes in world coordinates with one tolerance.
#[derive(Debug)]
pub struct World {
    entries: Vec<Entry>,
    bvh: Bvh,
    /// How far a mesh may be from its surface, in world units.
    tolerance: f64,
}

#[derive(Debug)]
struct Entry {
    object_index: usize,
    solid: WorldSolid,
    mesh: OnceLock<(Mesh, Bvh)>,
}

/// Where a ray meets a solid.
#[derive(Clone, Copy, Debug)]
pub struct WorldHit {
    /// The solid's position among the objects given to [`World::new`].
    pub object_index: usize,
    pub distance: f64,
    /// The unit normal on the side that the ray came from.
    pub normal: DVec3,
}

impl World {
    /// Indexes the solids among `objects`, painted or not, except those in pixel space.
    ///
    /// `relative_tolerance` is a fraction of the longest side of the box around all of them.
    pub fn new<'a>(objects: impl Iterator<Item = &'a Object>, relative_tolerance: f64) -> Self {
        let entry = |(object_index, object): (usize, &Object)| {
            let solid = WorldSolid::new(object).filter(|solid| solid.hull.is_finite())?;
            Some(Entry { object_index, solid, mesh: OnceLock::new() })
        };
        let in_world = objects.enumerate().filter(|(_, it)| it.space == CoordinateSpace::World);
        let entries: Vec<_> = in_world.filter_map(entry).collect();
        let bounds = entries.iter().map(|it| it.solid.hull).fold(Bounds::EMPTY, Bounds::union);
        let bvh = Bvh::new(entries.iter().map(Entry::bounds), 1);
        Self { entries, bvh, tolerance: relative_tolerance * bounds.size().max_element() }
    }

    /// Returns the first point at which `ray` meets a solid.
    pub fn cast_ray(&self, ray: &Ray) -> Option<WorldHit> {
        let hit_solid = |index: usize, t_max: f64| {
            let (mesh, bvh) = self.entries[index].mesh(self.tolerance);
            bvh.nearest_hit(ray, t_max, |triangle, _| {
                let (t, weights) = ray.intersect_triangle(mesh.corners(triangle))?;
                Some((t, (mesh, triangle, weights)))
            })
        };
        let (distance, (mesh, triangle, weights)) =
            self.bvh.nearest_hit(ray, f64::INFINITY, hit_solid)?;
        let normal = facing_normal(mesh, triangle, weights, ray);
        Some(WorldHit { object_index: mesh.object_ids[triangle] as usize, distance, normal })
    }

    /// Counts the solids that have been tessellated so far.
    #[cfg(test)]
    pub fn mesh_count(&self) -> usize {
        self.entries.iter().filter(|entry| entry.mesh.get().is_some()).count()
    }
}

impl Entry {
    /// Returns a box around the mesh, without building the mesh.
    fn bounds(&self) -> Bounds {
        let WorldSolid { surface, hull, .. } = &self.solid;
        let margin = if surface.is_adaptive() { CURVED_BOUNDS_MARGIN } else { 0.0 } * hull.size();
        hull.expanded(margin)
    }

    /// Returns the mesh, in which each face has the index of its object, and the mesh's BVH.
    fn mesh(&self, tolerance: f64) -> &(Mesh, Bvh) {
        get_or_compute(&self.mesh, || {
            let mut mesh = Arc::unwrap_or_clone(self.solid.mesh(tolerance));
            mesh.object_ids.0 = vec![self.object_index as u32; mesh.triangles.len()];
            let triangles = 0..mesh.triangles.len();
            let bounds = triangles.map(|triangle| Bounds::from_iter(mesh.corners(triangle)));
            let bvh = Bvh::new(bounds, TRIANGLES_PER_LEAF);
            (mesh, bvh)
        })
    }
}

/// Returns the normal at barycentric `weights`, on the side of the triangle that `ray` came from.
fn facing_normal(mesh: &Mesh, triangle: usize, weights: DVec3, ray: &Ray) -> DVec3 {
    let [a, b, c] = mesh.corners(triangle);
    let face = (b - a).cross(c - a).normalize_or(ray.direction());
    let normal = if mesh.normals.is_empty() {
        face
    } else {
        let [a, b, c] = mesh.normals.triangle(triangle).map(Vec3::as_dvec3);
        (a * weights.x + b * weights.y + c * weights.z).normalize_or(face)
    };
    if face.dot(ray.direction()) > 0.0 { -normal } else { normal }
}

//! Clips a mesh to the part that is in front of the eye and near the page.
//!
//! Triangles are clipped in homogeneous coordinates by the Sutherland-Hodgman algorithm.
//! Cohen-Sutherland outcodes accept or reject most of them first.

use glam::{DVec3, DVec4, Vec3, Vec3Swizzles, Vec4Swizzles};
use rayon::prelude::*;

use super::origins::TriangleOrigins;
use super::triangle_mesh::Mesh;
use super::weld::ExactWelder;
use crate::base::clip_to_half_space;
use crate::geometry::camera::Projector;

/// The outcode of a point that is not finite.
const NOT_FINITE: u8 = u8::MAX;

/// The result of [`clip_mesh`].
pub struct ClippedMesh {
    /// What is left of the source, with all its attributes.
    pub mesh: Mesh,
    /// The page position and depth of each vertex.
    pub page: Vec<DVec3>,
    /// Where each triangle lay in the source.
    pub origins: TriangleOrigins,
}

/// Drops the triangles that are wholly outside `view`, and clips the others to `guard`.
///
/// The two projectors differ at most in their regions. Triangles with a vertex that is not finite
/// are dropped too. Neighbouring triangles still share their vertices afterward.
pub fn clip_mesh(source: &Mesh, view: &Projector, guard: &Projector) -> ClippedMesh {
    let outcodes = |&position: &DVec3| {
        let point = view.homogeneous(position);
        if point.is_finite() {
            [view.outcode(point), guard.outcode(point)]
        } else {
            [NOT_FINITE; 2]
        }
    };
    let outcodes: Vec<[u8; 2]> = source.positions.par_iter().map(outcodes).collect();
    let mut clipper = MeshClipper::new(source, guard);
    for (triangle, vertices) in source.triangles.iter().enumerate() {
        let [a, b, c] = vertices.map(|vertex| outcodes[vertex as usize]);
        if a[0] & b[0] & c[0] == 0 && a[1] | b[1] | c[1] != NOT_FINITE {
            clipper.add(triangle, a[1] | b[1] | c[1] != 0);
        }
    }
    let MeshClipper { positions, triangles, page, origins, .. } = clipper;
    ClippedMesh {
        mesh: Mesh { positions, triangles, ..origins.transfer_all(source) },
        page,
        origins,
    }
}

/// A corner of a partly clipped triangle.
#[derive(Clone, Copy)]
struct ClipVertex {
    homogeneous: DVec4,
    position: DVec3,
    /// Barycentric coordinates in the source triangle.
    weights: Vec3,
    /// Which corner of the source triangle this is, or `None` if a cut made it.
    original: Option<usize>,
}

impl ClipVertex {
    fn lerp(self, other: Self, t: f64) -> Self {
        Self {
            homogeneous: self.homogeneous + (other.homogeneous - self.homogeneous) * t,
            position: self.position + (other.position - self.position) * t,
            weights: self.weights + (other.weights - self.weights) * t as f32,
            original: None,
        }
    }
}

struct MeshClipper<'a> {
    source: &'a Mesh,
    guard: &'a Projector,
    positions: Vec<DVec3>,
    page: Vec<DVec3>,
    triangles: Vec<[u32; 3]>,
    origins: TriangleOrigins,
    /// The new index of each source vertex that is in use.
    kept_vertices: Vec<Option<u32>>,
    /// Numbers the points that cuts make, so that triangles on both sides of an edge share them.
    cut_points: ExactWelder,
    /// The new index of each of `cut_points`.
    cut_vertices: Vec<Option<u32>>,
}

impl<'a> MeshClipper<'a> {
    fn new(source: &'a Mesh, guard: &'a Projector) -> Self {
        Self {
            source,
            guard,
            positions: Vec::new(),
            page: Vec::new(),
            triangles: Vec::new(),
            origins: TriangleOrigins::default(),
            kept_vertices: vec![None; source.positions.len()],
            cut_points: ExactWelder::with_capacity(0),
            cut_vertices: Vec::new(),
        }
    }

    fn add(&mut self, triangle: usize, needs_cutting: bool) {
        let positions = self.source.corners(triangle);
        let corners = [0, 1, 2].map(|k| ClipVertex {
            homogeneous: self.guard.homogeneous(positions[k]),
            position: positions[k],
            weights: Vec3::AXES[k],
            original: Some(k),
        });
        if !needs_cutting {
            return self.add_part(triangle, corners);
        }
        // Clip at the eye plane last. It is the least accurate, and the four sides leave little for
        // it to cut.
        let polygon = (0..5).rev().fold(corners.to_vec(), |polygon, side| {
            let distance =
                |corner: ClipVertex| self.guard.plane_distances(corner.homogeneous)[side];
            clip_to_half_space(&polygon, distance, ClipVertex::lerp)
        });
        for k in 2..polygon.len() {
            self.add_part(triangle, [polygon[0], polygon[k - 1], polygon[k]]);
        }
    }

    fn add_part(&mut self, triangle: usize, corners: [ClipVertex; 3]) {
        let vertices = corners.map(|corner| self.vertex(triangle, corner));
        self.triangles.push(vertices);
        self.origins.push(triangle, corners.map(|corner| corner.weights));
    }

    /// Returns the new index of a corner of a part of `triangle`, adding the vertex if it is new.
    fn vertex(&mut self, triangle: usize, corner: ClipVertex) -> u32 {
        let index = match corner.original {
            Some(k) => &mut self.kept_vertices[self.source.triangles[triangle][k] as usize],
            None => {
                let point = self.cut_points.index_of(corner.position) as usize;
                self.cut_vertices.resize(self.cut_vertices.len().max(point + 1), None);
                &mut self.cut_vertices[point]
            }
        };
        *index.get_or_insert_with(|| {
            let point = corner.homogeneous.xyz() / corner.homogeneous.w.max(Projector::MIN_W);
            let region = self.guard.region;
            self.page.push(point.xy().max(region.min).min(region.max).extend(point.z));
            self.positions.push(corner.position);
            self.page.len() as u32 - 1
        })
    }
}

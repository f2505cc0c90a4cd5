//! Cutting a mesh down to what is in front of the eye and near the page.

use std::collections::HashMap;
use std::sync::Arc;

use glam::{DVec3, DVec4, Vec3, Vec3Swizzles, Vec4Swizzles};
use rayon::prelude::*;

use crate::base::clip_to_half_space;
use crate::geometry::camera::Projector;
use crate::geometry::mesh::{Mesh, Normals, Tessellation};

/// The outcode of a point that is not finite.
const NOT_FINITE: u8 = u8::MAX;

/// The part of `skin` that `view` can show, cut off at the sides of `guard`, and where each of its
/// vertices is on the page.
pub fn clip_mesh(
    tessellation: &Tessellation,
    view: &Projector,
    guard: &Projector,
) -> (Tessellation, Vec<DVec3>) {
    let outcodes = |&position: &DVec3| {
        let point = view.homogeneous(position);
        if point.is_finite() {
            [view.outcode(point), guard.outcode(point)]
        } else {
            [NOT_FINITE; 2]
        }
    };
    let outcodes: Vec<[u8; 2]> = tessellation.mesh.positions.par_iter().map(outcodes).collect();
    let mut clipper = MeshClipper::new(tessellation, guard);
    for (triangle, vertices) in tessellation.mesh.triangles.iter().enumerate() {
        let [a, b, c] = vertices.map(|vertex| outcodes[vertex as usize]);
        if a[0] & b[0] & c[0] == 0 && a[1] | b[1] | c[1] != NOT_FINITE {
            clipper.add(triangle, a[1] | b[1] | c[1] != 0);
        }
    }
    let MeshClipper { mesh, page, normals, deviation, .. } = clipper;
    let normals = tessellation.normals.is_some().then_some(normals);
    (Tessellation { mesh: Arc::new(mesh), normals, deviation }, page)
}

/// A corner of what is left of a triangle.
#[derive(Clone, Copy)]
struct ClipVertex {
    homogeneous: DVec4,
    position: DVec3,
    /// Its barycentric coordinates in the triangle.
    weights: Vec3,
    /// Which of the triangle's corners it is, unless a cut made it.
    original: Option<usize>,
}

impl ClipVertex {
    fn between(self, other: Self, t: f64) -> Self {
        Self {
            homogeneous: self.homogeneous + (other.homogeneous - self.homogeneous) * t,
            position: self.position + (other.position - self.position) * t,
            weights: self.weights + (other.weights - self.weights) * t as f32,
            original: None,
        }
    }

    fn mix(self, [a, b, c]: [Vec3; 3]) -> Vec3 {
        a * self.weights.x + b * self.weights.y + c * self.weights.z
    }
}

struct MeshClipper<'a> {
    source: &'a Tessellation,
    guard: &'a Projector,
    mesh: Mesh,
    page: Vec<DVec3>,
    normals: Normals,
    deviation: Vec<f32>,
    /// The new index of each old vertex that is in use.
    kept: Vec<Option<u32>>,
    /// The vertices that cuts made, by position, so that neighbours still share them.
    made: HashMap<[u64; 3], Option<u32>>,
}

impl<'a> MeshClipper<'a> {
    fn new(source: &'a Tessellation, guard: &'a Projector) -> Self {
        let vectors = source.normals.as_ref().map_or(Vec::new(), |normals| normals.vectors.clone());
        Self {
            source,
            guard,
            mesh: Mesh::default(),
            page: Vec::new(),
            normals: Normals { vectors, corners: Vec::new() },
            deviation: Vec::new(),
            kept: vec![None; source.mesh.positions.len()],
            made: HashMap::new(),
        }
    }

    fn add(&mut self, triangle: usize, needs_cutting: bool) {
        let positions = self.source.mesh.corners(triangle);
        let corners = [0, 1, 2].map(|k| ClipVertex {
            homogeneous: self.guard.homogeneous(positions[k]),
            position: positions[k],
            weights: Vec3::AXES[k],
            original: Some(k),
        });
        if !needs_cutting {
            return self.add_part(triangle, corners);
        }
        // The eye plane comes last: the sides leave little for it, and it is the least accurate.
        let polygon = (0..5).rev().fold(corners.to_vec(), |polygon, side| {
            let clearance =
                |corner: ClipVertex| self.guard.plane_distances(corner.homogeneous)[side];
            clip_to_half_space(&polygon, clearance, ClipVertex::between)
        });
        for k in 2..polygon.len() {
            self.add_part(triangle, [polygon[0], polygon[k - 1], polygon[k]]);
        }
    }

    fn add_part(&mut self, triangle: usize, corners: [ClipVertex; 3]) {
        let Tessellation { mesh, normals, deviation } = self.source;
        let vertices = corners.map(|corner| self.vertex(triangle, corner));
        self.mesh.triangles.push(vertices);
        self.deviation.extend(deviation.get(triangle));

        // A side is still an edge of the face only if it lies along one.
        let diagonals = mesh.diagonals.get(triangle).copied().unwrap_or(0);
        let is_edge = |side: usize| {
            let ends = [corners[side], corners[(side + 1) % 3]];
            let is_along = |old: usize| ends.iter().all(|end| end.weights[(old + 2) % 3] == 0.0);
            (0..3).any(|old| diagonals >> old & 1 == 0 && is_along(old))
        };
        self.mesh.diagonals.push((0..3).map(|side| u8::from(!is_edge(side)) << side).sum());

        if let Some(colors) = mesh.colors.get(triangle) {
            let colors = colors.map(|color| Vec3::from(color.map(f32::from)));
            let mixed = |corner: ClipVertex| corner.mix(colors).to_array().map(|c| (c + 0.5) as u8);
            self.mesh.colors.push(corners.map(mixed));
        }
        if let Some(normals) = normals {
            let (indices, vectors) = (normals.corners[triangle], &mut self.normals.vectors);
            self.normals.corners.push(corners.map(|corner| match corner.original {
                Some(k) => indices[k],
                None => {
                    // It is not made a unit vector, so that shading is as on the whole triangle.
                    vectors.push(corner.mix(indices.map(|index| vectors[index as usize])));
                    vectors.len() as u32 - 1
                }
            }));
        }
    }

    fn vertex(&mut self, triangle: usize, corner: ClipVertex) -> u32 {
        let index = match corner.original {
            Some(k) => &mut self.kept[self.source.mesh.triangles[triangle][k] as usize],
            None => self.made.entry(corner.position.to_array().map(f64::to_bits)).or_default(),
        };
        *index.get_or_insert_with(|| {
            let point = corner.homogeneous.xyz() / corner.homogeneous.w.max(Projector::MIN_W);
            let region = self.guard.region;
            self.page.push(point.xy().max(region.min).min(region.max).extend(point.z));
            self.mesh.positions.push(corner.position);
            self.page.len() as u32 - 1
        })
    }
}

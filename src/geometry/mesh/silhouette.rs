//! The silhouette of a smooth surface: the curve on which the interpolated normal is perpendicular
//! to the view direction.
//!
//! A silhouette made of triangle edges would zigzag in depth. This zero set crosses each triangle
//! at most once, and so forms clean loops (Hertzmann and Zorin 2000).

use std::collections::HashMap;

use glam::{DVec3, DVec4, Vec4Swizzles};

use super::chain::{self, EdgeChain};
use super::triangle_mesh::Mesh;
use crate::geometry::camera::Projector;

/// A cosine just above the error of a normal, so that a surface seen exactly edge-on counts as
/// back-facing.
const GRAZING_COSINE: f64 = 3e-5;

/// The most that a point is lifted, in tolerances. On a needle, the normals of a long thin triangle
/// imply a bulge that is not there.
const MAX_LIFT: f64 = 5.0;

/// The index of a vertex, and the index of one of the normals at it.
type VertexAndNormal = (u32, u32);

/// Traces the silhouette of a mesh that has normals.
pub struct SilhouetteTracer<'a> {
    mesh: &'a Mesh,
    eye: DVec4,
    /// In pixels. It is zero if points stay on their triangles.
    max_lift: f64,
    /// The factor on each axis that makes the space roughly isotropic on the page. Positions, `eye`
    /// and `vectors` are in that scaled space.
    scales: DVec3,
    /// The mesh's normals, scaled and normalised.
    vectors: Vec<DVec3>,
    points: Vec<DVec3>,
    /// The index in `points` of the crossing between two corners. A point at a vertex is keyed by
    /// that vertex twice.
    indices: HashMap<[VertexAndNormal; 2], u32>,
}

impl<'a> SilhouetteTracer<'a> {
    /// If `is_lifted`, each point is raised from its triangle to the curved surface that the
    /// normals imply.
    pub fn new(mesh: &'a Mesh, projector: &Projector, is_lifted: bool) -> Self {
        let scales = projector.axis_scales();
        let vectors =
            mesh.normals.values.iter().map(|n| (n.as_dvec3() / scales).normalize()).collect();
        let (eye, points, indices) =
            (projector.eye() * scales.extend(1.0), Vec::new(), HashMap::new());
        let max_lift = if is_lifted { MAX_LIFT * projector.tolerance } else { 0.0 };
        Self { mesh, eye, max_lift, scales, vectors, points, indices }
    }

    /// Traces the silhouette across `triangles` and along `seams`, which are pairs of sides whose
    /// normals differ.
    pub fn chains(&mut self, triangles: &[u32], seams: &[[u32; 2]]) -> Vec<EdgeChain> {
        let mut links = Vec::new();
        for first in triangles.iter().map(|triangle| 3 * triangle) {
            let [a, b, c] =
                [first, first + 1, first + 2].map(|k| self.facing(self.corner(k)) > 0.0);
            if a != b || b != c {
                let mut crossings = (first..first + 3).filter_map(|side| self.crossing(side));
                links.extend(crossings.next().zip(crossings.next()).map(|(a, b)| [a.1, b.1]));
            }
        }
        for &sides in seams {
            self.follow_seam(sides, &mut links);
        }
        chain::join_segments(&self.points, &links, true)
    }

    /// Adds the parts of a seam that are front-facing on one side and back-facing on the other.
    fn follow_seam(&mut self, sides: [u32; 2], links: &mut Vec<[u32; 2]>) {
        let [left, right] = sides.map(|side| self.mesh.ends_of(side).map(|k| self.corner(k)));
        let is_flipped = self.mesh.is_flipped_across(sides);
        let mut stops: Vec<_> = sides.into_iter().filter_map(|side| self.crossing(side)).collect();
        for end in 0..2 {
            let [a, b] = [left[end], right[end]].map(|corner| self.facing(corner) > 0.0);
            if a != (b != is_flipped) {
                let vertex = (left[end].0, 0);
                stops.push((end as f64, self.index([vertex; 2], self.position(vertex))));
            }
        }
        stops.sort_by(|a, b| a.0.total_cmp(&b.0));
        links.extend(stops.as_chunks().0.iter().map(|[a, b]| [a.1, b.1]));
    }

    /// Finds where the silhouette crosses a side. Returns the fraction of the way from the vertex
    /// with the lower index, and the index of the point.
    fn crossing(&mut self, side: u32) -> Option<(f64, u32)> {
        let ends = self.mesh.ends_of(side).map(|corner| self.corner(corner));
        let [from, to] = ends.map(|corner| self.facing(corner));
        if (from > 0.0) == (to > 0.0) {
            return None;
        }
        let t = from / (from - to);
        let ([a, b], [m, n]) =
            (ends.map(|end| self.position(end)), ends.map(|end| self.normal(end)));
        // The height of the parabola that has these normals at its ends.
        let height =
            (t * (1.0 - t) / 2.0 * (n - m).dot(b - a)).clamp(-self.max_lift, self.max_lift);
        Some((t, self.index(ends, a.lerp(b, t) + height * m.lerp(n, t).normalize_or_zero())))
    }

    fn index(&mut self, between: [VertexAndNormal; 2], point: DVec3) -> u32 {
        *self.indices.entry(between).or_insert_with(|| {
            self.points.push(point / self.scales);
            self.points.len() as u32 - 1
        })
    }

    fn corner(&self, corner: u32) -> VertexAndNormal {
        let of = |triangles: &[[u32; 3]]| triangles.as_flattened()[corner as usize];
        (of(&self.mesh.triangles), of(&self.mesh.normals.corners))
    }

    fn position(&self, (vertex, _): VertexAndNormal) -> DVec3 {
        self.mesh.positions[vertex as usize] * self.scales
    }

    fn normal(&self, (_, normal): VertexAndNormal) -> DVec3 {
        self.vectors[normal as usize]
    }

    /// Returns a value that is positive where the surface faces the eye.
    fn facing(&self, corner: VertexAndNormal) -> f64 {
        let (view, normal) =
            (self.eye.xyz() - self.position(corner) * self.eye.w, self.normal(corner));
        normal.dot(view) - GRAZING_COSINE * view.abs().max_element()
    }
}

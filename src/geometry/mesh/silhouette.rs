//! The outline of a smooth surface: where its interpolated normal is square to the line of sight.
//!
//! The triangles' own edges would zigzag in depth. The zero set crosses each triangle once, and
//! so forms clean loops (Hertzmann and Zorin 2000).

use std::collections::HashMap;

use glam::{DVec3, DVec4, Vec4Swizzles};

use super::chain::{self, EdgeChain};
use super::normals::Normals;
use super::triangle_mesh::Mesh;
use crate::geometry::camera::Projector;

/// A cosine just above the error of a normal. What is seen exactly edge on counts as turned away.
const GRAZING_COSINE: f64 = 3e-5;

/// A vertex and the index of a normal there.
type VertexAndNormal = (u32, u32);

pub struct SilhouetteTracer<'a> {
    mesh: &'a Mesh,
    normals: &'a Normals,
    eye: DVec4,
    is_lifted: bool,
    /// What each axis is multiplied by while normals are blended, and the normals after that.
    scales: DVec3,
    vectors: Vec<DVec3>,
    points: Vec<DVec3>,
    /// The index of the point between two corners. A vertex itself is between it and itself.
    indices: HashMap<[VertexAndNormal; 2], u32>,
}

impl<'a> SilhouetteTracer<'a> {
    /// If it `is_lifted`, its points rise from the triangles as their normals say the surface does.
    pub fn new(
        mesh: &'a Mesh,
        normals: &'a Normals,
        projector: &Projector,
        is_lifted: bool,
    ) -> Self {
        let scales = projector.axis_scales();
        let vectors = normals.vectors.iter().map(|n| (n.as_dvec3() / scales).normalize()).collect();
        let (eye, points, indices) =
            (projector.eye() * scales.extend(1.0), Vec::new(), HashMap::new());
        Self { mesh, normals, eye, is_lifted, scales, vectors, points, indices }
    }

    /// Follows it across the triangles, and along the `seams`: pairs of sides whose normals differ.
    pub fn chains(mut self, seams: &[[u32; 2]]) -> Vec<EdgeChain> {
        let mut links = Vec::new();
        for first in (0..3 * self.mesh.triangles.len() as u32).step_by(3) {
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

    /// Adds the stretches of a seam that have one side turned to the eye and the other away.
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

    /// How far along a side it crosses, from the lower vertex, and the index of that point.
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
        let height = if self.is_lifted { t * (1.0 - t) / 2.0 * (n - m).dot(b - a) } else { 0.0 };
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
        (of(&self.mesh.triangles), of(&self.normals.corners))
    }

    fn position(&self, (vertex, _): VertexAndNormal) -> DVec3 {
        self.mesh.positions[vertex as usize] * self.scales
    }

    fn normal(&self, (_, normal): VertexAndNormal) -> DVec3 {
        self.vectors[normal as usize]
    }

    /// Positive where the surface is turned to the eye.
    fn facing(&self, corner: VertexAndNormal) -> f64 {
        let (view, normal) =
            (self.eye.xyz() - self.position(corner) * self.eye.w, self.normal(corner));
        normal.dot(view) - GRAZING_COSINE * view.abs().max_element()
    }
}

//! Turns the refined cells of a lattice into a mesh with normals and deviations.

use std::sync::Arc;

use glam::{BVec2, DVec2, DVec3, Vec3};
use rayon::prelude::*;

use super::end_cap::EndCap;
use super::holes::PatchVertex;
use super::lattice::Lattice;
use super::refine::{LeafCell, MIN_CELLS_PER_JOB};
use super::trim::{TrimTarget, Trimmer};
use crate::geometry::mesh::{Creases, Mesh, Normals, PerFace, has_distinct_corners};

/// Unit normals at one vertex that differ by less than this, about half a degree, are merged.
const NORMAL_TOLERANCE: f32 = 0.01;

/// A vertex together with one patch and one (u, v), which determine a normal. A vertex on a seam,
/// crease or pole has several wedges.
struct Wedge {
    vertex: u32,
    root: u32,
    at: DVec2,
    /// The previous wedge of the same vertex, forming a linked list.
    earlier: Option<u32>,
}

struct Stitcher<'a> {
    lattice: Lattice<'a>,
    wedges: Vec<Wedge>,
    /// The most recent wedge of each vertex.
    latest: Vec<Option<u32>>,
    /// Indices of `wedges`.
    triangles: Vec<[u32; 3]>,
    deviation: Vec<f32>,
    creases: Creases,
    creased_borders: &'a [BVec2],
    trimmer: Trimmer<'a>,
    scales: DVec3,
}

/// Triangulates `leaves` and adds `caps`. The leaves' deviations were measured with the axes
/// multiplied by `scales`. `creased_borders` marks each patch's borders at its lowest u and v.
pub fn stitch(
    lattice: Lattice,
    leaves: &[LeafCell],
    caps: &[EndCap],
    creased_borders: &[BVec2],
    scales: DVec3,
) -> Arc<Mesh> {
    let mut stitcher = Stitcher {
        wedges: Vec::with_capacity(lattice.positions.len()),
        trimmer: Trimmer::new(lattice.survey, scales),
        lattice,
        latest: Vec::new(),
        triangles: Vec::with_capacity(2 * leaves.len()),
        deviation: Vec::with_capacity(2 * leaves.len()),
        creases: Creases::default(),
        creased_borders,
        scales,
    };
    let mut ring = Vec::new();
    for leaf in leaves {
        stitcher.lattice.ring(&leaf.cell, &mut ring);
        stitcher.add_leaf(leaf, &ring);
    }
    let outlines: Vec<_> = caps.iter().map(|cap| cap.outlines(&stitcher.lattice)).collect();
    let normals = stitcher.normals();
    let Stitcher { lattice, wedges, mut triangles, deviation, creases, .. } = stitcher;
    for corner in triangles.as_flattened_mut() {
        *corner = wedges[*corner as usize].vertex;
    }
    let (positions, deviation) = (lattice.positions, PerFace(deviation));
    let mut mesh = Mesh { positions, triangles, normals, creases, deviation, ..Mesh::default() };
    caps.iter().zip(outlines).for_each(|(cap, outlines)| cap.add_to(&mut mesh, &outlines));
    mesh.remove_unused_vertices();
    Arc::new(mesh)
}

impl Stitcher<'_> {
    fn position(&self, (vertex, _): PatchVertex) -> DVec3 {
        self.lattice.positions[vertex as usize]
    }

    fn add_leaf(&mut self, leaf: &LeafCell, ring: &[PatchVertex]) {
        if let &[a, b, c, d] = ring {
            let error =
                |p, q| self.position(p).midpoint(self.position(q)).distance_squared(leaf.center);
            let halves = if error(b, d) < 0.9 * error(a, c) {
                [[a, b, d], [b, c, d]]
            } else {
                [[a, b, c], [a, c, d]]
            };
            return halves.into_iter().for_each(|half| self.add_trimmed(leaf, half));
        }
        // The cell has T-junctions. A fan from its centre, unlike one from a corner, makes no
        // slivers between vertices on the same side.
        let center = (self.lattice.add_vertex(leaf.center), leaf.cell.rect.center());
        for (k, &corner) in ring.iter().enumerate() {
            self.add_trimmed(leaf, [center, corner, ring[(k + 1) % ring.len()]]);
        }
    }

    /// Adds the parts of a triangle that are in no hole and cross no break.
    fn add_trimmed(&mut self, leaf: &LeafCell, corners: [PatchVertex; 3]) {
        let is_kept = corners.map(|corner| self.position(corner).is_finite());
        if is_kept == [true; 3] && !leaf.may_break() {
            return self.add_triangle(leaf, corners);
        }
        let map = &*self.lattice.patch_of(leaf.cell.root).map;
        let (positions, may_break) = (&mut self.lattice.positions, leaf.may_break());
        for part in self.trimmer.trim(corners, TrimTarget { map, positions, may_break }) {
            self.add_triangle(leaf, part);
        }
    }

    fn add_triangle(&mut self, leaf: &LeafCell, corners: [PatchVertex; 3]) {
        if has_distinct_corners(corners.map(|(vertex, _)| vertex)) {
            let wedges = corners.map(|corner| self.wedge(leaf.cell.root, corner));
            self.mark_creases(leaf.cell.root, corners.map(|(_, at)| at));
            self.triangles.push(wedges);
            let [a, b, c] = corners.map(|corner| self.position(corner));
            let normal = (b - a).cross(c - a).normalize_or_zero();
            self.deviation.push((leaf.deviation * (normal / self.scales).length()) as f32);
        }
    }

    /// Marks the sides of the next triangle that lie on a creased border of its patch.
    fn mark_creases(&mut self, root: u32, corners: [DVec2; 3]) {
        let patch = self.lattice.roots[root as usize].patch;
        let Some(&is_creased) = self.creased_borders.get(patch) else { return };
        let start = self.lattice.patches[patch].domain().min;
        let [a, b, c] = corners.map(|at| at.cmpeq(start) & is_creased);
        self.creases.set(self.triangles.len(), [a & b, b & c, c & a].map(BVec2::any));
    }

    /// Returns the wedge for a vertex at given parameters in a root cell, adding it if it is new.
    fn wedge(&mut self, root: u32, (vertex, at): PatchVertex) -> u32 {
        self.latest.resize(self.lattice.positions.len(), None);
        let patch = |root: u32| self.lattice.roots[root as usize].patch;
        let earlier = self.latest[vertex as usize];
        let is_same = |&index: &u32| {
            let wedge = &self.wedges[index as usize];
            wedge.at == at && (wedge.root == root || patch(wedge.root) == patch(root))
        };
        let known = self.wedges_from(earlier).find(is_same);
        known.unwrap_or_else(|| {
            let index = self.wedges.len() as u32;
            self.wedges.push(Wedge { vertex, root, at, earlier });
            self.latest[vertex as usize] = Some(index);
            index
        })
    }

    /// Follows a vertex's list of wedges from `wedge`. It stops after 32, which is all of them
    /// except at a pole, where there may be thousands.
    fn wedges_from(&self, wedge: Option<u32>) -> impl Iterator<Item = u32> {
        std::iter::successors(wedge, |&wedge| self.wedges[wedge as usize].earlier).take(32)
    }

    fn normals(&self) -> Normals {
        let normal =
            |wedge: &Wedge| self.lattice.normal(wedge.root, wedge.at, self.scales).as_vec3();
        let found: Vec<Vec3> = if self.wedges.len() < 2 * MIN_CELLS_PER_JOB {
            self.wedges.iter().map(normal).collect()
        } else {
            self.wedges.par_iter().with_min_len(MIN_CELLS_PER_JOB).map(normal).collect()
        };
        let (mut vectors, mut indices) = (Vec::<Vec3>::new(), Vec::<u32>::new());
        for (wedge, normal) in self.wedges.iter().zip(found) {
            let mut others = self.wedges_from(wedge.earlier).map(|other| indices[other as usize]);
            let same =
                others.find(|&index| vectors[index as usize].distance(normal) < NORMAL_TOLERANCE);
            indices.push(same.unwrap_or(vectors.len() as u32));
            vectors.extend(same.is_none().then_some(normal));
        }
        let corners =
            self.triangles.iter().map(|wedges| wedges.map(|wedge| indices[wedge as usize]));
        let corners: Vec<[u32; 3]> = corners.collect();
        // Where the map is too degenerate to give a normal, use that of an adjacent triangle.
        for (wedges, &index) in
            self.triangles.iter().flat_map(|t| [t; 3]).zip(corners.as_flattened())
        {
            if vectors[index as usize] == Vec3::ZERO {
                let [a, b, c] = wedges.map(|wedge| {
                    self.lattice.positions[self.wedges[wedge as usize].vertex as usize]
                });
                vectors[index as usize] = (b - a).cross(c - a).normalize_or(DVec3::Z).as_vec3();
            }
        }
        Normals { values: vectors, corners }
    }
}

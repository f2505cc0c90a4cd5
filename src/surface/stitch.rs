//! From the cells of a lattice to triangles with normals.

use std::ops::Range;
use std::sync::Arc;

use glam::{DVec2, DVec3, Vec3};
use rayon::prelude::*;

use super::holes::{self, Borders, Corner};
use super::lattice::Lattice;
use super::mesh::{Mesh, is_proper};
use super::normals::Normals;
use super::refine::{BATCH, Leaf};
use super::skin::Skin;

/// Unit normals at one vertex that are nearer than this, half a degree, are one normal.
const SMOOTH: f32 = 0.01;

/// A flat face whose outline is the border of consecutive sheets at one end of v.
#[derive(Clone, Debug)]
pub struct Cap {
    pub sheets: Range<usize>,
    pub is_at_end: bool,
}

/// A vertex as one sheet sees it. On a seam, a crease or a pole, a vertex has several.
struct Node {
    vertex: u32,
    root: u32,
    at: DVec2,
    /// The node of the same vertex that was made before this one.
    earlier: Option<u32>,
}

struct Stitcher<'a> {
    lattice: Lattice<'a>,
    nodes: Vec<Node>,
    /// The last node of each vertex.
    latest: Vec<Option<u32>>,
    /// Of nodes.
    triangles: Vec<[u32; 3]>,
    deviation: Vec<f32>,
    borders: Borders,
    scales: DVec3,
}

/// The deviations of `leaves` were measured with the axes multiplied by `scales`.
pub fn stitch(lattice: Lattice, leaves: &[Leaf], caps: &[Cap], scales: DVec3) -> Skin {
    let mut stitcher = Stitcher {
        nodes: Vec::with_capacity(lattice.positions.len()),
        lattice,
        latest: Vec::new(),
        triangles: Vec::with_capacity(2 * leaves.len()),
        deviation: Vec::with_capacity(2 * leaves.len()),
        borders: Borders::default(),
        scales,
    };
    let mut ring = Vec::new();
    for leaf in leaves {
        stitcher.lattice.ring(&leaf.cell, &mut ring);
        stitcher.add_leaf(leaf, &ring);
    }
    let outlines: Vec<_> = caps.iter().map(|cap| outline(&stitcher.lattice, cap)).collect();
    let mut normals = stitcher.normals();
    let Stitcher { lattice, nodes, mut triangles, mut deviation, .. } = stitcher;
    for corner in triangles.as_flattened_mut() {
        *corner = nodes[*corner as usize].vertex;
    }
    let mut mesh = Mesh { positions: lattice.positions, triangles, ..Mesh::default() };
    outlines.iter().for_each(|outline| add_cap(&mut mesh, &mut normals, outline));
    mesh.diagonals = Vec::new();
    deviation.resize(mesh.triangles.len(), 0.0);
    holes::drop_unused(&mut mesh);
    Skin { mesh: Arc::new(mesh), normals: Some(normals), deviation }
}

impl Stitcher<'_> {
    fn position(&self, (vertex, _): Corner) -> DVec3 {
        self.lattice.positions[vertex as usize]
    }

    fn add_leaf(&mut self, leaf: &Leaf, ring: &[Corner]) {
        if let &[a, b, c, d] = ring {
            let miss =
                |p, q| self.position(p).midpoint(self.position(q)).distance_squared(leaf.center);
            let halves = if miss(b, d) < 0.9 * miss(a, c) {
                [[a, b, d], [b, c, d]]
            } else {
                [[a, b, c], [a, c, d]]
            };
            return halves.into_iter().for_each(|half| self.add_triangle(leaf, half));
        }
        // A fan from the centre has no slivers between vertices of one side.
        let center = (self.lattice.add_vertex(leaf.center), leaf.cell.rect.center());
        for (k, &corner) in ring.iter().enumerate() {
            self.add_triangle(leaf, [center, corner, ring[(k + 1) % ring.len()]]);
        }
    }

    fn add_triangle(&mut self, leaf: &Leaf, corners: [Corner; 3]) {
        let is_kept = corners.map(|corner| self.position(corner).is_finite());
        let root = leaf.cell.root;
        for part in holes::trim(corners, is_kept, |inside, outside| self.cut(root, inside, outside))
        {
            if is_proper(part.map(|(vertex, _)| vertex)) {
                let nodes = part.map(|corner| self.node(root, corner));
                self.triangles.push(nodes);
                let [a, b, c] = part.map(|corner| self.position(corner));
                let normal = (b - a).cross(c - a).normalize_or_zero();
                self.deviation.push((leaf.deviation * (normal / self.scales).length()) as f32);
            }
        }
    }

    fn cut(&mut self, root: u32, inside: Corner, outside: Corner) -> Corner {
        let map = &*self.lattice.sheet_of(root).map;
        self.borders.cut(map, &mut self.lattice.positions, inside, outside)
    }

    fn node(&mut self, root: u32, (vertex, at): Corner) -> u32 {
        self.latest.resize(self.lattice.positions.len(), None);
        let sheet = |root: u32| self.lattice.roots[root as usize].sheet;
        let earlier = self.latest[vertex as usize];
        let is_same = |&index: &u32| {
            let node = &self.nodes[index as usize];
            node.at == at && (node.root == root || sheet(node.root) == sheet(root))
        };
        let known = self.lineage(earlier).find(is_same);
        known.unwrap_or_else(|| {
            let index = self.nodes.len() as u32;
            self.nodes.push(Node { vertex, root, at, earlier });
            self.latest[vertex as usize] = Some(index);
            index
        })
    }

    /// A node and some before it at its vertex: enough for any but a pole, which may have thousands.
    fn lineage(&self, node: Option<u32>) -> impl Iterator<Item = u32> {
        std::iter::successors(node, |&node| self.nodes[node as usize].earlier).take(32)
    }

    fn normals(&self) -> Normals {
        let normal = |node: &Node| {
            let (sheet, root) =
                (self.lattice.sheet_of(node.root), &self.lattice.roots[node.root as usize]);
            sheet.normal(node.at, root.cell.rect, root.extent).as_vec3()
        };
        let found: Vec<Vec3> = if self.nodes.len() < 2 * BATCH {
            self.nodes.iter().map(normal).collect()
        } else {
            self.nodes.par_iter().with_min_len(BATCH).map(normal).collect()
        };
        let (mut vectors, mut indices) = (Vec::<Vec3>::new(), Vec::<u32>::new());
        for (node, normal) in self.nodes.iter().zip(found) {
            let mut others = self.lineage(node.earlier).map(|other| indices[other as usize]);
            let same = others.find(|&index| vectors[index as usize].distance(normal) < SMOOTH);
            indices.push(same.unwrap_or(vectors.len() as u32));
            vectors.extend(same.is_none().then_some(normal));
        }
        let corners = self.triangles.iter().map(|nodes| nodes.map(|node| indices[node as usize]));
        let corners: Vec<[u32; 3]> = corners.collect();
        // Where the map has no area to take a normal from, a triangle lends its own.
        for (nodes, &index) in
            self.triangles.iter().flat_map(|t| [t; 3]).zip(corners.as_flattened())
        {
            if vectors[index as usize] == Vec3::ZERO {
                let [a, b, c] = nodes
                    .map(|node| self.lattice.positions[self.nodes[node as usize].vertex as usize]);
                vectors[index as usize] = (b - a).cross(c - a).normalize_or(DVec3::Z).as_vec3();
            }
        }
        Normals { vectors, corners }
    }
}

/// The vertices round a cap, in the order that makes it wind as its sheets do.
fn outline(lattice: &Lattice, cap: &Cap) -> Vec<u32> {
    let [first, last] = [cap.sheets.start, cap.sheets.end]
        .map(|sheet| lattice.roots.partition_point(|root| root.sheet < sheet));
    let end = usize::from(cap.is_at_end);
    let mut path = Vec::new();
    for root in &lattice.roots[first..last] {
        let [own, whole] =
            [root.cell.rect, lattice.sheets[root.sheet].domain()].map(|r| [r.min, r.max][end].y);
        if own == whole {
            lattice.walk(root.cell.sides[0][end], [DVec2::ZERO; 2], &mut path);
        }
    }
    let mut vertices: Vec<u32> = path.into_iter().map(|(vertex, _)| vertex).collect();
    vertices.dedup();
    if !cap.is_at_end {
        vertices.reverse();
    }
    vertices
}

fn add_cap(mesh: &mut Mesh, normals: &mut Normals, outline: &[u32]) {
    if outline.len() < 3
        || outline.iter().any(|&vertex| !mesh.positions[vertex as usize].is_finite())
    {
        return;
    }
    let first = mesh.triangles.len();
    mesh.add_face(outline, &[]);
    let areas = (first..mesh.triangles.len()).map(|triangle| {
        let [a, b, c] = mesh.corners(triangle);
        (b - a).cross(c - a)
    });
    normals.corners.resize(mesh.triangles.len(), [normals.vectors.len() as u32; 3]);
    normals.vectors.push(areas.sum::<DVec3>().normalize_or(DVec3::Z).as_vec3());
}

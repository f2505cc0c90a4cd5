//! Builds a mesh from pieces of the triangles of another.

use std::collections::HashMap;

use glam::{DVec3, Vec3};

use super::origins::TriangleOrigins;
use super::triangle_mesh::{Mesh, has_distinct_corners};

/// A triangle that lies in one of the source mesh.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    /// The source triangle.
    pub source: u32,
    /// Indices of [`MeshPieces::positions`].
    pub vertices: [u32; 3],
    /// The barycentric coordinates of each corner in the source triangle.
    pub weights: [Vec3; 3],
}

impl Piece {
    pub fn whole(mesh: &Mesh, triangle: usize) -> Self {
        Self { source: triangle as u32, vertices: mesh.triangles[triangle], weights: Vec3::AXES }
    }

    /// Returns the vertices at the start and the end of each side.
    pub fn sides(&self) -> [[u32; 2]; 3] {
        let [a, b, c] = self.vertices;
        [[a, b], [b, c], [c, a]]
    }

    /// Splits the piece from the `midpoint` of a side to the opposite corner.
    pub fn bisect(self, side: usize, midpoint: u32) -> [Self; 2] {
        let ends = [side, (side + 1) % 3];
        let weights = self.weights_between(ends, 0.5);
        ends.map(|replaced| {
            let mut half = self;
            (half.vertices[replaced], half.weights[replaced]) = (midpoint, weights);
            half
        })
    }

    fn weights_between(&self, [from, to]: [usize; 2], t: f64) -> Vec3 {
        self.weights[from] * (1.0 - t) as f32 + self.weights[to] * t as f32
    }
}

/// Collects pieces, and then gives them the attributes of their source.
pub struct MeshPieces<'a> {
    source: &'a Mesh,
    /// The source's positions, and then the new ones.
    pub positions: Vec<DVec3>,
    triangles: Vec<[u32; 3]>,
    origins: TriangleOrigins,
    /// The vertex on each edge that has been cut, and its parameter from the end that is kept.
    cuts: HashMap<[u32; 2], (u32, f64)>,
}

impl<'a> MeshPieces<'a> {
    pub fn new(source: &'a Mesh) -> Self {
        Self {
            source,
            positions: source.positions.clone(),
            triangles: Vec::new(),
            origins: TriangleOrigins::default(),
            cuts: HashMap::new(),
        }
    }

    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    pub fn corners(&self, piece: &Piece) -> [DVec3; 3] {
        piece.vertices.map(|vertex| self.positions[vertex as usize])
    }

    /// Adds a vertex a fraction `t` of the way between two others.
    pub fn add_vertex_between(&mut self, ends: [u32; 2], t: f64) -> u32 {
        let [from, to] = ends.map(|vertex| self.positions[vertex as usize]);
        // Unlike `lerp`, this keeps a coordinate that the two ends share.
        self.positions.push(from + (to - from) * t);
        self.positions.len() as u32 - 1
    }

    /// Adds a piece, unless two of its corners are one vertex.
    pub fn push(&mut self, piece: Piece) {
        if has_distinct_corners(piece.vertices) {
            self.triangles.push(piece.vertices);
            self.origins.push(piece.source as usize, piece.weights);
        }
    }

    /// Cuts a piece along a straight line, and adds the part with the corners that are kept.
    ///
    /// `crossing` is given the positions and an edge from a kept vertex to a removed one, and says
    /// what fraction of it is kept. Exactly 0 or 1 puts the cut at that vertex.
    pub fn push_cut(
        &mut self,
        piece: Piece,
        is_kept: [bool; 3],
        crossing: impl Fn(&[DVec3], [u32; 2]) -> f64,
    ) {
        if !is_kept.contains(&false) {
            return self.push(piece);
        }
        let mut polygon = Vec::new();
        for (own, next) in [(0, 1), (1, 2), (2, 0)] {
            polygon.extend(is_kept[own].then_some((piece.vertices[own], piece.weights[own])));
            if is_kept[own] != is_kept[next] {
                let ends = if is_kept[own] { [own, next] } else { [next, own] };
                let (vertex, t) = self.cut_edge(ends.map(|end| piece.vertices[end]), &crossing);
                polygon.push((vertex, piece.weights_between(ends, t)));
            }
        }
        for k in 2..polygon.len() {
            let corners = [polygon[0], polygon[k - 1], polygon[k]];
            let (vertices, weights) = (corners.map(|it| it.0), corners.map(|it| it.1));
            self.push(Piece { vertices, weights, ..piece });
        }
    }

    fn cut_edge(
        &mut self,
        edge: [u32; 2],
        crossing: impl Fn(&[DVec3], [u32; 2]) -> f64,
    ) -> (u32, f64) {
        if let Some(&known) = self.cuts.get(&edge) {
            return known;
        }
        let cut = match crossing(&self.positions, edge) {
            0.0 => (edge[0], 0.0),
            1.0 => (edge[1], 1.0),
            t => (self.add_vertex_between(edge, t), t),
        };
        self.cuts.insert(edge, cut);
        cut
    }

    /// Returns the mesh of the pieces, in their order. It keeps the vertices that none of them uses.
    pub fn finish(self) -> Mesh {
        let Self { source, positions, triangles, origins, .. } = self;
        let mut mesh = Mesh { positions, triangles, ..origins.transfer_all(source) };
        // Each piece has interpolated its own normals. Sharing the equal ones tells the search for
        // edges that the pieces meet smoothly.
        let mut shared = HashMap::new();
        let corners = mesh.normals.corners.as_flattened_mut();
        for (index, &vertex) in corners.iter_mut().zip(mesh.triangles.as_flattened()) {
            if *index as usize >= source.normals.values.len() {
                let normal = mesh.normals.values[*index as usize] + Vec3::ZERO;
                *index =
                    *shared.entry((vertex, normal.to_array().map(f32::to_bits))).or_insert(*index);
            }
        }
        mesh
    }
}

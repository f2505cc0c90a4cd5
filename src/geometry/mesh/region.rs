//! Triangulation of a plane face that has holes.

use std::collections::HashSet;

use glam::{DVec2, DVec3};
use manifold_rust::linalg::Vec2;
use manifold_rust::polygon::triangulate_idx;
use manifold_rust::types::PolyVert;

use super::triangle_mesh::Mesh;

impl Mesh {
    /// Triangulates and adds the plane region that `loops` of vertices bound, keeping their winding.
    /// The loops must not cross, and holes run the other way from the outlines round them.
    pub fn add_region(&mut self, loops: &[Vec<u32>]) {
        let Some(&first) = loops.iter().flatten().next() else { return };
        let offset = |vertex: u32| self.positions[vertex as usize] - self.positions[first as usize];
        let sides = || {
            loops.iter().flat_map(|it| it.iter().copied().zip(it.iter().copied().cycle().skip(1)))
        };
        let area: DVec3 = sides().map(|(from, to)| offset(from).cross(offset(to))).sum();
        let (across, up) = area.normalize_or(DVec3::Z).any_orthonormal_pair();
        let flatten = |vertex| DVec2::new(offset(vertex).dot(across), offset(vertex).dot(up));
        let rim = HashSet::<_>::from_iter(sides());
        for [a, b, c] in triangulate_loops(loops, flatten, -1.0) {
            let is_diagonal = [(a, b), (b, c), (c, a)].map(|side| !rim.contains(&side));
            self.diagonals.set(self.triangles.len(), is_diagonal);
            self.triangles.push([a, b, c]);
        }
    }
}

/// Triangulates the area to the left of `loops`, whose points have errors up to `epsilon`. If
/// that is negative, it is found from their size.
///
/// Manifold's ear clipping, unlike `earcut`, uses every vertex and every side even if the loops
/// touch or cross, so the triangles always join the mesh around them.
pub fn triangulate_loops(
    loops: &[Vec<u32>],
    point: impl Fn(u32) -> DVec2,
    epsilon: f64,
) -> Vec<[u32; 3]> {
    let corner = |&vertex: &u32| {
        let DVec2 { x, y } = point(vertex);
        PolyVert { pos: Vec2::new(x, y), idx: vertex as i32 }
    };
    let polygons = loops.iter().filter(|vertices| vertices.len() > 2);
    let polygons = polygons.map(|vertices| vertices.iter().map(corner).collect()).collect();
    let triangles = triangulate_idx(&polygons, epsilon, false).into_iter();
    triangles.map(|it| [it.x, it.y, it.z].map(|vertex| vertex as u32)).collect()
}

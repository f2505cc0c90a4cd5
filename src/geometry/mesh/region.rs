//! Triangulation of a plane face that has holes.

use std::collections::HashSet;

use glam::DVec3;
use manifold_rust::linalg::Vec2;
use manifold_rust::polygon::triangulate_idx;
use manifold_rust::types::PolyVert;

use super::triangle_mesh::Mesh;

impl Mesh {
    /// Triangulates and adds the plane region that `loops` of vertices bound, keeping their winding.
    /// The loops must not cross, and holes run the other way from the outlines round them.
    ///
    /// Manifold's ear clipping is used because it keeps every vertex, even one in line with its
    /// neighbours, so the region meets the faces around it with no T-junction.
    pub fn add_region(&mut self, loops: &[Vec<u32>]) {
        let Some(&first) = loops.iter().flatten().next() else { return };
        let offset = |vertex: u32| self.positions[vertex as usize] - self.positions[first as usize];
        let sides = || {
            loops.iter().flat_map(|it| it.iter().copied().zip(it.iter().copied().cycle().skip(1)))
        };
        let area: DVec3 = sides().map(|(from, to)| offset(from).cross(offset(to))).sum();
        let (across, up) = area.normalize_or(DVec3::Z).any_orthonormal_pair();
        let flatten = |&vertex: &u32| PolyVert {
            pos: Vec2::new(offset(vertex).dot(across), offset(vertex).dot(up)),
            idx: vertex as i32,
        };
        let polygons = loops.iter().map(|it| it.iter().map(flatten).collect()).collect();
        let rim = HashSet::<_>::from_iter(sides());
        // A negative tolerance asks for one that suits the size of the region.
        for corners in triangulate_idx(&polygons, -1.0, false) {
            let [a, b, c] = [corners.x, corners.y, corners.z].map(|vertex| vertex as u32);
            let is_diagonal = [(a, b), (b, c), (c, a)].map(|side| !rim.contains(&side));
            self.diagonals.set(self.triangles.len(), is_diagonal);
            self.triangles.push([a, b, c]);
        }
    }
}

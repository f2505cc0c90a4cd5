//! Finds T-junctions: vertices that lie on a side of a triangle without being one of its corners.
//!
//! The triangles on either side of one share no edge, so the seam between them looks like a border.

use glam::DVec3;

use super::corners::next_corner;
use super::triangle_mesh::Mesh;
use crate::base::Bounds;
use crate::geometry::bvh::{Bvh, Ray};

/// How far a vertex may be from a side, relative to the size of the mesh. This allows for
/// coordinates that were written with few digits.
const MAX_GAP: f64 = 2e-4;

/// The same, relative to the height of the side's triangle. This keeps the two borders of a narrow
/// ribbon apart.
const MAX_GAP_TO_HEIGHT: f64 = 0.05;

/// A mesh with more border vertices is a heap of separate triangles, and is not searched.
const MAX_BORDER_VERTICES: usize = 1 << 18;

/// The search stops after testing this many vertices for each side, on average.
const MAX_MEAN_TESTS: usize = 256;

/// A triangle with no area that joins a side to the vertices on it.
pub struct Filler {
    /// Wound consistently with `host`.
    pub vertices: [u32; 3],
    /// The triangle whose side it lies along.
    pub host: usize,
}

/// Returns the triangles that close the T-junctions of a welded mesh.
pub fn find_fillers(mesh: &Mesh) -> Vec<Filler> {
    let is_on_border = mesh.border_vertices();
    let vertices = Vec::from_iter((0..is_on_border.len()).filter(|&it| is_on_border[it]));
    if vertices.is_empty() || vertices.len() > MAX_BORDER_VERTICES {
        return Vec::new();
    }
    let sides = mesh.sides_between(&is_on_border);
    let borders = sides.chunk_by(|a, b| a.0 == b.0).filter(|edge| edge.len() == 1);
    let max_gap = MAX_GAP * Bounds::from_iter(mesh.positions.iter().copied()).size().length();
    let around = |point: DVec3| Bounds { min: point - max_gap, max: point + max_gap };
    let bvh = Bvh::new(vertices.iter().map(|&vertex| around(mesh.positions[vertex])), 4);

    let (mut fillers, mut stops, mut tests) = (Vec::new(), Vec::new(), 0);
    for side in borders.map(|edge| edge[0].1) {
        let corners = [side, next_corner(side), next_corner(next_corner(side))];
        let own @ [from, to, _] = corners.map(|it| mesh.triangles.as_flattened()[it as usize]);
        let [start, end, apex] = own.map(|vertex| mesh.positions[vertex as usize]);
        let Some(ray) = Ray::new(start, end - start) else { continue };
        let distance = |point: DVec3| (point - start).cross(ray.direction()).length();
        let (length, gap) = (start.distance(end), max_gap.min(MAX_GAP_TO_HEIGHT * distance(apex)));
        // No hit is reported, so that the traversal visits every vertex near the side.
        bvh.nearest_hit(&ray, length, |index, _| {
            let (vertex, point) = (vertices[index] as u32, mesh.positions[vertices[index]]);
            let along = (point - start).dot(ray.direction());
            if along > gap && along < length - gap && distance(point) <= gap {
                stops.push((along, vertex));
            }
            tests += 1;
            None::<(f64, ())>
        });
        stops.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let mut previous = from;
        for (_, vertex) in stops.drain(..).filter(|stop| !own.contains(&stop.1)) {
            fillers.push(Filler { vertices: [to, previous, vertex], host: side as usize / 3 });
            previous = vertex;
        }
        if tests > MAX_MEAN_TESTS * sides.len() {
            break;
        }
    }
    fillers
}

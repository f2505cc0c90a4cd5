//! Closes the cracks that rounding leaves in an exactly welded mesh.
//!
//! A script that goes once around a sphere ends at sin(2π), which is not quite 0, so its seam stays
//! open. Only border vertices can be affected, so a closed mesh costs one quick pass. They are
//! sorted along one direction, and each is compared with the few before it (sweep and prune).
//!
//! [`ToleranceWelder`](super::ToleranceWelder) does not suit models. It has one tolerance for a
//! whole surface and allocates a list for each point, but a model may have small details far apart,
//! and a border of millions of vertices.

use std::collections::VecDeque;

use glam::DVec3;
use rayon::prelude::*;

use crate::geometry::mesh::Mesh;

/// The error of a few roundings in single precision, relative to the largest coordinate.
const ROUNDING_ERROR: f64 = 1e-6;

/// The farthest that a vertex may move, relative to its longest edge. This preserves small details
/// far from the origin.
const MAX_RELATIVE_MOVE: f64 = 1e-4;

/// The direction of the sweep. It is oblique, so that the planes and rows of an ordinary model do
/// not give many vertices the same key.
const SWEEP_DIRECTION: DVec3 = DVec3::new(0.4301, 0.7549, 0.4951);

/// How many preceding vertices in the sweep each vertex is compared with.
const MAX_CANDIDATES: usize = 16;
/// Vertices are gathered this many at a time, so that their cache misses overlap.
const BATCH: usize = 1 << 10;

/// Moves each border vertex onto another that differs from it only by rounding, if there is one.
/// Returns whether any vertex moved.
pub fn close_seams(mesh: &mut Mesh) -> bool {
    let is_on_border = mesh.border_vertices();
    if !is_on_border.contains(&true) {
        return false;
    }
    let tolerances = tolerances(mesh, &is_on_border);
    let vertices = (0..mesh.positions.len()).filter(|&vertex| is_on_border[vertex]);
    let mut order: Vec<_> =
        vertices.map(|it| (mesh.positions[it].dot(SWEEP_DIRECTION), it)).collect();
    order.par_sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));

    let (mut recent, mut has_moved) = (VecDeque::<SeamVertex>::new(), false);
    for batch in order.chunks(BATCH) {
        let candidate = |&(sweep_key, vertex): &(f64, usize)| SeamVertex {
            sweep_key,
            position: mesh.positions[vertex],
            tolerance: tolerances[vertex],
        };
        for (own, &(_, vertex)) in
            Vec::from_iter(batch.iter().map(candidate)).into_iter().zip(batch)
        {
            let mut near =
                recent.iter().take_while(|other| own.sweep_key - other.sweep_key <= own.tolerance);
            if let Some(coincident) = near.find(|other| own.coincides_with(other)) {
                (mesh.positions[vertex], has_moved) = (coincident.position, true);
            } else {
                recent.truncate(MAX_CANDIDATES - 1);
                recent.push_front(own);
            }
        }
    }
    has_moved
}

struct SeamVertex {
    /// The position's component along [`SWEEP_DIRECTION`].
    sweep_key: f64,
    position: DVec3,
    tolerance: f64,
}

impl SeamVertex {
    fn coincides_with(&self, other: &Self) -> bool {
        let tolerance = self.tolerance.min(other.tolerance);
        self.position.distance_squared(other.position) <= tolerance * tolerance
    }
}

/// Returns how far each border vertex may move.
fn tolerances(mesh: &Mesh, is_on_border: &[bool]) -> Vec<f64> {
    let largest = mesh.positions.iter().map(|point| point.abs().max_element()).fold(0.0, f64::max);
    let mut tolerances = vec![0.0_f64; mesh.positions.len()];
    for (index, triangle) in mesh.triangles.iter().enumerate() {
        if triangle.iter().any(|&vertex| is_on_border[vertex as usize]) {
            let [a, b, c] = mesh.corners(index);
            let (ab, bc, ca) = (a.distance(b), b.distance(c), c.distance(a));
            for (&vertex, longest) in triangle.iter().zip([ca.max(ab), ab.max(bc), bc.max(ca)]) {
                let tolerance = &mut tolerances[vertex as usize];
                *tolerance =
                    tolerance.max((MAX_RELATIVE_MOVE * longest).min(ROUNDING_ERROR * largest));
            }
        }
    }
    tolerances
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::geometry::mesh::weld;

    #[test]
    fn the_seam_and_poles_of_a_uv_sphere_are_closed() {
        let at = |index: u32| {
            let [across, down] = [index % 9, index / 9].map(|step| f64::from(step) * PI / 4.0);
            let ((y, x), (radius, z)) = (libm::sincos(across), libm::sincos(down));
            DVec3::new(radius * x, radius * y, z)
        };
        let mut mesh = Mesh { positions: (0..45).map(at).collect(), ..Mesh::default() };
        for corner in (0..36).filter(|corner| corner % 9 < 8) {
            mesh.triangles.extend([[0, 1, 10], [0, 10, 9]].map(|half| half.map(|k| corner + k)));
        }
        let mesh = weld(mesh);
        assert_eq!((mesh.positions.len(), mesh.triangles.len()), (3 * 8 + 2, 6 * 8));
        assert!(!mesh.border_vertices().contains(&true));
    }

    #[test]
    fn small_distant_parts_and_thin_gaps_are_preserved() {
        let triangle = [DVec3::ZERO, DVec3::X, DVec3::Y];
        for other in [triangle.map(|p| p + 1e9), triangle.map(|p| p.with_z(1e-5))] {
            let (positions, triangles) = ([triangle, other].concat(), vec![[0, 1, 2], [3, 4, 5]]);
            assert!(!close_seams(&mut Mesh::new(positions, triangles)));
        }
    }
}

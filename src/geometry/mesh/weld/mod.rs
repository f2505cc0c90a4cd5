//! Welding: merging coincident vertices, so that triangles know their neighbours.
//!
//! Smooth shading and feature edges need that connectivity, and STL files and texture seams both
//! lose it. "Coincident" has three meanings, each with its own search:
//!
//! | Search | Coincident means | Used for |
//! |---|---|---|
//! | [`ExactWelder`] | Equal | Models, and the vertices that clipping makes |
//! | [`seams`] | Within a tolerance that follows the nearby triangles | The borders of a model |
//! | [`ToleranceWelder`] | Within one tolerance per axis | Patch borders, before triangles exist |
//!
//! Vertices of a finished mesh are merged in one place, [`weld_exactly`]: closing a seam only makes
//! positions equal. Attributes are addressed by triangle, so merging vertices never changes them.

mod exact;
mod seams;
mod tolerance;

use std::mem::take;

pub use exact::ExactWelder;
use seams::close_seams;
pub use tolerance::ToleranceWelder;

use super::triangle_mesh::{Mesh, has_distinct_corners};

/// Merges the vertices whose positions differ only by rounding.
///
/// Triangles that collapse and vertices that no triangle uses are removed. The remaining vertices
/// are numbered in order of first use.
pub fn weld(mesh: Mesh) -> Mesh {
    weld_seams(weld_exactly(mesh))
}

/// Finishes [`weld`] for a mesh whose exactly equal positions are already merged.
pub fn weld_seams(mut mesh: Mesh) -> Mesh {
    if close_seams(&mut mesh) { weld_exactly(mesh) } else { mesh }
}

fn weld_exactly(mut mesh: Mesh) -> Mesh {
    let triangles = 0..mesh.triangles.len() as u32;
    let is_kept = |&triangle: &u32| has_distinct_corners(mesh.corners(triangle as usize));
    if !triangles.clone().all(|triangle| is_kept(&triangle)) {
        let kept = Vec::from_iter(triangles.filter(is_kept));
        let positions = take(&mut mesh.positions);
        mesh = mesh.select_triangles(&kept, positions);
    }
    let mut welder = ExactWelder::with_capacity(mesh.positions.len());
    let mut renumbered = vec![None; mesh.positions.len()];
    for vertex in mesh.triangles.as_flattened_mut() {
        let old = *vertex as usize;
        *vertex = *renumbered[old].get_or_insert_with(|| welder.index_of(mesh.positions[old]));
    }
    Mesh { positions: welder.into_positions(), ..mesh }
}

impl Mesh {
    /// Removes the vertices that no triangle uses. The others keep their order.
    pub fn remove_unused_vertices(&mut self) {
        let mut is_used = vec![false; self.positions.len()];
        self.triangles.as_flattened().iter().for_each(|&vertex| is_used[vertex as usize] = true);
        if !is_used.contains(&false) {
            return;
        }
        let (mut renumbered, mut count) = (vec![0; is_used.len()], 0);
        for vertex in (0..is_used.len()).filter(|&vertex| is_used[vertex]) {
            self.positions[count] = self.positions[vertex];
            renumbered[vertex] = count as u32;
            count += 1;
        }
        self.positions.truncate(count);
        for vertex in self.triangles.as_flattened_mut() {
            *vertex = renumbered[*vertex as usize];
        }
    }
}

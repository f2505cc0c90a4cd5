//! Splits a closed mesh into solids and cavities, and winds each of them outward.
//!
//! A model may be inside out, have some faces reversed, or be a heap of overlapping solids. The
//! kernel can take none of those.

use crate::base::Bounds;
use crate::geometry::camera::Projector;
use crate::geometry::mesh::Mesh;
use crate::geometry::surface::Surface;

/// A connected closed surface, wound anticlockwise seen from outside.
pub struct Shell {
    pub triangles: Vec<u32>,
    /// Whether it is the wall of a hollow in a larger shell.
    pub is_cavity: bool,
}

/// Whether a closed surface has an inside. A Klein bottle has none, nor has a model with a wall
/// across it.
pub fn is_orientable(surface: &Surface) -> bool {
    if surface.exact_measures().is_some() || surface.bounds().is_empty() {
        return true;
    }
    let mesh = surface.tessellate(&Projector::around(surface.bounds(), 1e-2));
    !mesh.find_shells().is_closed.contains(&false)
}

/// Winds every shell outward, and returns them from the largest to the smallest. Returns `None` if
/// one has no inside.
pub fn orient_shells(mesh: &mut Mesh) -> Option<Vec<Shell>> {
    let mut found = mesh.find_shells();
    if found.is_closed.contains(&false) {
        return None;
    }
    let mut groups = vec![Vec::new(); found.is_closed.len()];
    (0..).zip(found.labels).for_each(|(triangle, label)| groups[label as usize].push(triangle));
    let measured =
        groups.into_iter().map(|group| (measure(mesh, &group, &found.is_reversed), group));
    let mut measured = Vec::from_iter(measured.filter(|((volume, _), _)| *volume != 0.0));
    measured.sort_by(|((a, _), _), ((b, _), _)| b.abs().total_cmp(&a.abs()));

    // A cavity is wound against the largest shell, and lies within one that is not.
    let outward = measured.first().map_or(1.0, |((volume, _), _)| volume.signum());
    let (mut shells, mut solids) = (Vec::new(), Vec::<Bounds>::new());
    for ((volume, bounds), triangles) in measured {
        let encloses =
            |outer: &Bounds| (outer.min.cmplt(bounds.min) & outer.max.cmpgt(bounds.max)).all();
        let is_cavity = volume * outward < 0.0 && solids.iter().any(encloses);
        solids.extend((!is_cavity).then_some(bounds));
        triangles.iter().for_each(|&triangle| found.is_reversed[triangle as usize] ^= volume < 0.0);
        shells.push(Shell { triangles, is_cavity });
    }
    if found.is_reversed.contains(&true) {
        mesh.turn_over(&found.is_reversed);
    }
    Some(shells)
}

/// Returns six times the signed volume of a shell, and its bounds.
fn measure(mesh: &Mesh, triangles: &[u32], is_reversed: &[bool]) -> (f64, Bounds) {
    let (mut volume, mut bounds, mut apex) = (0.0, Bounds::EMPTY, None);
    for &triangle in triangles {
        let [a, b, c] = mesh.corners(triangle as usize);
        let sign = if is_reversed[triangle as usize] { -1.0 } else { 1.0 };
        volume += sign * (b - a).cross(c - a).dot(a - *apex.get_or_insert(a));
        bounds = bounds.including(a).including(b).including(c);
    }
    (volume, bounds)
}

//! The junction of two spheres, which a model of a molecule has thousands of.

use glam::{DVec2, DVec3};

use super::view::View;
use crate::base::unit_vector;
use crate::geometry::mesh::EdgeChain;

/// A circle that needs more chords is mostly out of view, and is left to the meshes.
const MAX_CHORDS: f64 = 1024.0;

/// A centre and a radius.
pub type Sphere = (DVec3, f64);

/// Returns the circle in which two spheres meet, without the chords that are inside one of the
/// `opaque` ones. Returns `None` if it is too large on the page.
pub fn circle(
    [(center, radius), (other, other_radius)]: [Sphere; 2],
    opaque: &[Sphere],
    view: &View,
) -> Option<Vec<EdgeChain>> {
    let (distance, tolerance) = (center.distance(other), view.tolerance(center));
    let depth = (radius + other_radius - distance).min(distance - (radius - other_radius).abs());
    if depth <= tolerance / 4.0 {
        return Some(Vec::new());
    }
    let axis = (other - center) / distance;
    let offset = (distance + (radius - other_radius) * (radius + other_radius) / distance) / 2.0;
    let (middle, ring) = (center + offset * axis, ((radius - offset) * (radius + offset)).sqrt());
    // The tolerance is least on the side that is nearest to the eye.
    let toward_eye = view.toward_eye(middle);
    let nearest = middle + ring * toward_eye.normalize_or_zero();
    let count = (std::f64::consts::PI * (ring / (2.0 * view.tolerance(nearest))).sqrt()).ceil();
    if !(0.0..=MAX_CHORDS).contains(&count) || view.eye_is_within(2.0 * ring, middle) {
        return None;
    }
    let (count, (x, y)) = (count.max(6.0) as usize, axis.any_orthonormal_pair());
    let turn = unit_vector(360.0 / count as f64);
    let directions = std::iter::successors(Some(DVec2::X), |it| Some(turn.rotate(*it)));
    let points =
        Vec::from_iter(directions.take(count).map(|it| middle + ring * (it.x * x + it.y * y)));

    let mut chords = Vec::from_iter(0..count);
    for &(center, radius) in opaque {
        let radius = radius - 4.0 * tolerance;
        if radius > 0.0 && center.distance_squared(middle) < (radius + ring) * (radius + ring) {
            let is_outside = |end: usize| points[end].distance_squared(center) > radius * radius;
            chords.retain(|&it| {
                is_outside(it) || is_outside(if it + 1 < count { it + 1 } else { 0 })
            });
            if chords.is_empty() {
                return Some(Vec::new());
            }
        }
    }
    if chords.len() == count {
        return Some(vec![EdgeChain { points, is_closed: true, is_silhouette: false }]);
    }
    // Start after a gap, so that no arc is split where the circle starts.
    let start = (0..chords.len()).find(|&index| chords[index] != index).unwrap_or(0);
    chords.rotate_left(start);
    let arc = |run: &[usize]| {
        let points = (0..=run.len()).map(|step| points[(run[0] + step) % count]).collect();
        EdgeChain { points, is_closed: false, is_silhouette: false }
    };
    Some(chords.chunk_by(|a, b| (a + 1) % count == *b).map(arc).collect())
}

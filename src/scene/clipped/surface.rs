//! Measures the part of a surface that is in a volume, on a coarse tessellation.

use glam::{DAffine3, DMat4, DVec2, DVec3};

use crate::base::{Bounds, Rect};
use crate::geometry::camera::Projector;
use crate::geometry::surface::{ClipVolume, Surface};

/// The error in the extent of a part, as a fraction of its size.
pub const ACCURACY: f64 = 1e-3;

/// The most times that a surface is tessellated, each time at the scale of the last result.
const MAX_TESSELLATIONS: usize = 3;

/// Returns points that span the part of `surface` in `volume`. That part lies in the box `frame`,
/// once `transform` is applied.
pub fn surface_within(
    surface: &Surface,
    transform: DAffine3,
    volume: &ClipVolume,
    mut frame: Bounds,
) -> Vec<DVec3> {
    let mut points = Vec::new();
    for _ in 0..MAX_TESSELLATIONS {
        if frame.is_empty() {
            break;
        }
        let scales =
            frame.size().map(|size| if size > 0.0 { (ACCURACY * size).recip() } else { 1.0 });
        let projector = Projector {
            matrix: DMat4::from_scale(scales)
                * DMat4::from_translation(-frame.center())
                * DMat4::from(transform),
            region: Rect::new(DVec2::ZERO, DVec2::ZERO).expanded(ACCURACY.recip()),
            tolerance: 1.0,
            measures_depth: true,
        };
        points.clone_from(
            &volume.clip_mesh(surface.tessellate_within(&projector, volume).mesh).positions,
        );
        let found = Bounds::from_iter(points.iter().map(|&it| transform.transform_point3(it)));
        let found = found.expanded(2.0 * ACCURACY * frame.size());
        if !surface.is_adaptive() || found.size().cmpge(frame.size() / 4.0).all() {
            break;
        }
        frame = found;
    }
    // These hold the exact extremes of the whole surface, which a mesh may just miss.
    if !surface.has_poles() {
        points.extend(surface.framing_points().iter().filter(|&&point| volume.contains(point)));
    }
    points
}

//! The polygons on the page that a filled outline covers.

use glam::DVec3;

use super::outlines::OutlineFlattener;
use crate::geometry::camera::Projector;
use crate::layout::clip_box::ClipBox;
use crate::scene::Outline;

/// Flattens, projects and clips a filled outline, and returns its polygons on the page.
pub fn polygons(
    outline: &Outline,
    projector: &Projector,
    clip_box: Option<ClipBox>,
    flattener: &mut OutlineFlattener,
) -> Vec<Vec<DVec3>> {
    let mut polygons = Vec::new();
    flattener.for_each_polygon(outline, projector, false, |corners| {
        polygons.push(match clip_box {
            Some(clip_box) => projector.clip_polygon(&clip_box.clip_polygon(corners.to_vec())),
            None => projector.clip_polygon(corners),
        });
    });
    polygons.retain(|polygon| polygon.len() > 2);
    polygons
}

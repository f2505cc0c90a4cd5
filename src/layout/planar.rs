//! Plots that are seen along an axis, and so have 2D axes.

use glam::Vec3Swizzles;

use crate::base::Bounds;
use crate::geometry::camera::{Camera, Projection, SceneExtent, ViewTransform};
use crate::scene::Axes;

/// Returns the world axes that run across and up the page, if any do.
pub fn page_axes(view: &ViewTransform, camera: &Camera, is_flat: bool) -> Option<[usize; 2]> {
    let [across, up] = [0, 1].map(|row| {
        let direction = view.to_view.row(row).truncate().normalize().abs();
        (0..3).find(|&axis| direction[axis] > 1.0 - 1e-12)
    });
    let page_axes = [across?, up?];
    (camera.projection == Projection::Orthographic || (is_flat && !page_axes.contains(&2)))
        .then_some(page_axes)
}

/// Adapts `ranges` to a plot that is seen along an axis. They get no depth, and automatic ones fill
/// the window if there is one.
pub fn planar_ranges(
    mut ranges: Bounds,
    page_axes: [usize; 2],
    axes: &Axes,
    view: &ViewTransform,
    extent: SceneExtent,
) -> Bounds {
    let depth = 3 - page_axes[0] - page_axes[1];
    let level = if extent.bounds.is_empty() { 0.0 } else { extent.bounds.center()[depth] };
    (ranges.min[depth], ranges.max[depth]) = (level, level);
    let weight = (view.to_plane * ranges.center().extend(1.0)).w;
    let shown = view.window.zip(view.project_to_plane(ranges.center()));
    for (side, &axis) in
        page_axes.iter().enumerate().filter(|&(_, &axis)| axes.axes[axis].range.is_none())
    {
        if let Some((window, middle)) = shown {
            let (center, scale) =
                (ranges.center()[axis], view.to_plane.col(axis).truncate().xy()[side] / weight);
            let [a, b] =
                [window.min, window.max].map(|corner| center + (corner - middle)[side] / scale);
            (ranges.min[axis], ranges.max[axis]) = (a.min(b), a.max(b));
        }
    }
    ranges
}

//! How much of the world a panel shows.

use rayon::prelude::*;

use super::planar::page_axes;
use super::ranges::{clip_region, shown_bounds};
use crate::base::Bounds;
use crate::geometry::camera::{Lens, SceneExtent, ViewTransform};
use crate::scene::{Axes, BoundsAccuracy, CoordinateSpace, Object, Panel, ResolvedScene, Shape};

pub fn in_world<'a>(objects: &'a [&Object]) -> impl ParallelIterator<Item = &'a Object> {
    objects
        .par_iter()
        .with_min_len(256)
        .copied()
        .filter(|object| object.space == CoordinateSpace::World)
}

pub fn find_axes<'a>(mut objects: impl DoubleEndedIterator<Item = &'a Object>) -> Option<&'a Axes> {
    objects
        .find_map(|object| if let Shape::Axes(axes) = &object.shape { Some(&**axes) } else { None })
}

/// Returns the extent of the objects that a panel shows through its camera, less what the given
/// ranges of its axes cut off.
pub fn extent(scene: &ResolvedScene, panel: &Panel) -> SceneExtent {
    let objects: Vec<_> = scene.panel_objects(panel).collect();
    let axes = find_axes(objects.iter().copied().rev());
    let has_window = matches!(panel.camera.lens, Some(Lens::Window(_) | Lens::FieldOfView(_)));
    let accuracy =
        if has_window && axes.is_none() { BoundsAccuracy::Hull } else { BoundsAccuracy::Framing };
    let bounds = in_world(&objects).map(|object| object.bounds(accuracy));
    let bounds = bounds.reduce(|| Bounds::EMPTY, Bounds::union);
    let has_z_axis =
        axes.is_some_and(|Axes { axes: [.., z], .. }| z.range.is_some() || z.label.is_some());
    let is_flat = bounds.is_empty() || (bounds.min.z == 0.0 && bounds.max.z == 0.0);
    let whole = SceneExtent { bounds, is_flat: is_flat && !has_z_axis };
    let Some(axes) = axes.filter(|it| it.axes.iter().any(|axis| axis.range.is_some())) else {
        return whole;
    };
    let view = ViewTransform::new(&panel.camera, whole, 1.0);
    let page_axes = page_axes(&view, &panel.camera, whole.is_flat);
    let objects: Vec<_> = in_world(&objects).collect();
    let bounds = shown_bounds(&objects, bounds, clip_region(axes, page_axes), page_axes);
    SceneExtent { bounds, ..whole }
}

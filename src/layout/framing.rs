//! Framing: the scale and position of each panel's content, chosen so that nothing is cropped.
//!
//! Labels keep their size while geometry scales, and the ticks of the axes both depend on the scale
//! and limit it. So the objects are fitted first, and the fit is repeated with the space that their
//! guides then need.

use glam::DVec2;
use rayon::prelude::*;

use super::guides;
use super::panel_grid::panel_cells;
use super::plot::{Plot, extent, page_axes};
use crate::base::Rect;
use crate::geometry::camera::{
    Aspect, PaddedBounds, Projection, SceneExtent, Viewpoint, ViewportMapping,
};
use crate::scene::{Object, ResolvedScene, Shape};

/// The most times that the fit is repeated to make space for the guides.
const MAX_GUIDE_FITS: usize = 3;

/// The part of the layout that stays the same in every frame of an animation.
#[derive(Clone, Debug)]
pub struct Framing {
    extents: Vec<SceneExtent>,
    bounds: Vec<PanelBounds>,
    /// The part of the canvas that is kept, if it is trimmed.
    pub(super) crop: Option<Rect>,
}

/// The space that one panel's content needs.
#[derive(Clone, Debug)]
struct PanelBounds {
    /// The bounds of the objects and their guides, over all frames.
    all: Vec<PaddedBounds>,
    /// The [`Plot::content_bounds`], kept for drawing if there is only one frame.
    content: Option<Vec<PaddedBounds>>,
}

impl PanelBounds {
    fn measure(plot: &Plot) -> Self {
        let mut all = plot.content_bounds().to_vec();
        for _ in 0..MAX_GUIDE_FITS {
            let more = guides::guide_bounds(plot, &fit(plot, &all));
            if more.is_empty() {
                break;
            }
            all.extend(more);
        }
        Self { all, content: Some(plot.content_bounds().to_vec()) }
    }

    fn union(mut self, other: Self) -> Self {
        self.all.extend(other.all);
        PaddedBounds::merge(&mut self.all);
        Self { content: None, ..self }
    }
}

impl Framing {
    /// Returns the framing that fits all `count` frames. To save memory, `frame` is called again
    /// whenever a frame is needed.
    pub(super) fn untrimmed<S: AsRef<ResolvedScene>, E: Send>(
        count: u32,
        frame: &(impl Fn(u32) -> Result<S, E> + Sync),
    ) -> Result<Self, E> {
        let extents = merge_over_frames(count, frame, SceneExtent::union, |scene| {
            scene.panels.iter().map(|panel| extent(scene, panel)).collect()
        })?;
        let bounds = merge_over_frames(count, frame, PanelBounds::union, |scene| {
            new_plots(scene, &extents).map(|plot| PanelBounds::measure(&plot)).collect()
        })?;
        Ok(Self { extents, bounds, crop: None })
    }

    pub(super) fn plots<'a>(&self, scene: &'a ResolvedScene) -> Vec<Plot<'a>> {
        let plots = new_plots(scene, &self.extents).zip(&self.bounds);
        plots.map(|(plot, bounds)| plot.with_content_bounds(bounds.content.clone())).collect()
    }

    /// Returns each plot's mapping, and the part of the page that it occupies.
    ///
    /// As in a technical drawing, parallel views of the same objects share one scale. Views along
    /// an axis are also centred on the objects, so that they line up whatever dimensions surround
    /// them.
    pub(super) fn mappings(
        &self,
        scene: &ResolvedScene,
        plots: &[Plot],
    ) -> Vec<(ViewportMapping, Rect)> {
        let shares_scale = |index: &usize| {
            let Plot { camera, view, .. } = &plots[*index];
            let is_parallel = !matches!(camera.projection, Projection::Perspective { .. });
            let has_own_scale = view.window.is_some()
                || camera.viewport.is_some()
                || camera.aspect == Aspect::Stretch;
            let is_annotation = |it: &Object| {
                it.kind.is_none() || matches!(it.shape, Shape::Label(_) | Shape::Annotation(_))
            };
            plots.len() > 1
                && is_parallel
                && !has_own_scale
                && scene.panels[*index].objects.iter().all(is_annotation)
        };
        let padded_bounds = |index: usize| {
            let (Plot { camera, view, axes, .. }, bounds) =
                (&plots[index], &self.bounds[index].all);
            let is_axis_aligned = axes.is_none()
                && camera.target.is_none()
                && matches!(camera.viewpoint, Some(Viewpoint::Angles { .. }))
                && page_axes(view, camera, false).is_some();
            let mirrored = bounds
                .iter()
                .filter(|_| is_axis_aligned && shares_scale(&index))
                .map(|padded| padded.mirrored());
            bounds.iter().copied().chain(mirrored).collect::<Vec<_>>()
        };
        let fitted = |index: usize| fit(&plots[index], &padded_bounds(index));
        let shared = (0..plots.len())
            .filter(shares_scale)
            .map(|index| fitted(index).scale)
            .reduce(DVec2::min);
        let mapping = |index: usize| {
            let mapping = match shared.filter(|_| shares_scale(&index)) {
                Some(scale) => {
                    ViewportMapping::centered(&padded_bounds(index), plots[index].area, scale)
                }
                None => fitted(index),
            };
            (mapping, mapping.page_bounds(&self.bounds[index].all))
        };
        (0..plots.len()).map(mapping).collect()
    }
}

/// Measures one value per panel in each frame, and merges each panel's values in frame order.
pub(super) fn merge_over_frames<S: AsRef<ResolvedScene>, E: Send, T: Send>(
    count: u32,
    frame: &(impl Fn(u32) -> Result<S, E> + Sync),
    merge: impl Fn(T, T) -> T,
    measure: impl Fn(&ResolvedScene) -> Vec<T> + Sync,
) -> Result<Vec<T>, E> {
    let measure = |index| frame(index).map(|scene| measure(scene.as_ref()));
    let mut frames = (0..count).into_par_iter().map(measure).collect::<Vec<_>>().into_iter();
    let first = frames.next().unwrap_or(Ok(Vec::new()))?;
    frames.try_fold(first, |all, next| {
        Ok(all.into_iter().zip(next?).map(|(a, b)| merge(a, b)).collect())
    })
}

fn fit(plot: &Plot, padded_bounds: &[PaddedBounds]) -> ViewportMapping {
    ViewportMapping::fit(padded_bounds, plot.area, plot.camera.aspect)
}

fn new_plots<'a>(
    scene: &'a ResolvedScene,
    extents: &[SceneExtent],
) -> impl Iterator<Item = Plot<'a>> {
    let panels = scene.panels.iter().zip(panel_cells(scene)).zip(extents);
    panels.map(|((panel, cell), &extent)| Plot::new(scene, panel, cell, extent))
}

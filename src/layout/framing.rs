//! Framing: the scale and position of each panel's content, chosen so that nothing is cropped.

use glam::DVec2;
use rayon::prelude::*;

use super::guide_fit::{GuideFit, fit};
use super::guides::TextFit;
use super::panel_grid::{PanelGrid, heading_height};
use super::plot::{Plot, extent};
use super::shared_scale::{PanelAdditions, ScaleSharing};
use crate::base::Rect;
use crate::geometry::camera::{PaddedBounds, SceneExtent, ViewportMapping};
use crate::scene::ResolvedScene;

/// The part of the layout that stays the same in every frame of an animation.
#[derive(Clone, Debug)]
pub struct Framing {
    contents: Vec<PanelContent>,
    bounds: Vec<PanelBounds>,
    /// The part of the canvas that is kept, if it is trimmed.
    pub(super) crop: Option<Rect>,
}

/// Where a panel's plot goes on the page.
pub struct PanelPlacement {
    pub mapping: ViewportMapping,
    /// The part of the page that the objects and their guides take.
    pub occupied: Rect,
    pub text_fit: TextFit,
}

/// What is known of one panel before its camera is placed.
#[derive(Clone, Copy, Debug)]
struct PanelContent {
    extent: SceneExtent,
    /// The height of the band that holds the title.
    heading: f64,
    additions: PanelAdditions,
}

impl PanelContent {
    fn measure_all(scene: &ResolvedScene) -> Vec<Self> {
        let heading = heading_height(scene);
        let panels = scene.panels.iter().zip(PanelAdditions::measure_all(scene));
        let measure =
            |(panel, additions)| Self { extent: extent(scene, panel), heading, additions };
        panels.map(measure).collect()
    }

    fn union(self, other: Self) -> Self {
        Self {
            extent: self.extent.union(other.extent),
            heading: self.heading.max(other.heading),
            additions: self.additions.union(other.additions),
        }
    }
}

/// The space that one panel's content needs.
#[derive(Clone, Debug)]
struct PanelBounds {
    /// The bounds of the objects and their guides, over all frames.
    all: Vec<PaddedBounds>,
    /// The [`Plot::content_bounds`], kept for drawing if there is only one frame.
    content: Option<Vec<PaddedBounds>>,
    text_fit: TextFit,
}

impl PanelBounds {
    fn new(plot: &Plot, GuideFit { bounds, text_fit, .. }: GuideFit) -> Self {
        Self { all: bounds, content: Some(plot.content_bounds().to_vec()), text_fit }
    }

    fn union(mut self, other: Self) -> Self {
        self.all.extend(other.all);
        PaddedBounds::merge(&mut self.all);
        Self { content: None, text_fit: self.text_fit.stricter(other.text_fit), ..self }
    }
}

impl Framing {
    /// Returns the framing that fits all `count` frames. To save memory, `frame` is called again
    /// whenever a frame is needed.
    pub(super) fn untrimmed<S: AsRef<ResolvedScene>, E: Send>(
        count: u32,
        frame: &(impl Fn(u32) -> Result<S, E> + Sync),
    ) -> Result<Self, E> {
        let contents =
            merge_over_frames(count, frame, PanelContent::union, PanelContent::measure_all)?;
        let fit_frames = |fit_panel: &(dyn Fn(usize, &Plot) -> GuideFit + Sync)| {
            merge_over_frames(count, frame, PanelBounds::union, |scene| {
                let plots = new_plots(scene, &contents).enumerate();
                plots
                    .map(|(index, plot)| PanelBounds::new(&plot, fit_panel(index, &plot)))
                    .collect()
            })
        };
        let mut bounds = fit_frames(&|_, plot| GuideFit::best(plot))?;
        if count > 1 && bounds.iter().any(|panel| panel.text_fit != TextFit::NATURAL) {
            // All frames must treat their text alike. Together they then need more space than any
            // one, and on the shorter axes that result a title may take another line.
            let separate = fit_frames(&|index, plot| {
                GuideFit::new(plot, bounds[index].text_fit, plot.content_bounds())
            })?;
            bounds = fit_frames(&|index, plot| {
                GuideFit::new(plot, separate[index].text_fit, &separate[index].all)
            })?;
        }
        Ok(Self { contents, bounds, crop: None })
    }

    pub(super) fn plots<'a>(&self, scene: &'a ResolvedScene) -> Vec<Plot<'a>> {
        let plots = new_plots(scene, &self.contents).zip(&self.bounds);
        plots.map(|(plot, bounds)| plot.with_content_bounds(bounds.content.clone())).collect()
    }

    pub(super) fn placements(&self, plots: &[Plot]) -> Vec<PanelPlacement> {
        let sharing = ScaleSharing::new(plots, self.contents.iter().map(|it| it.additions));
        let padded_bounds =
            |index: usize| sharing.centered_bounds(index, &plots[index], &self.bounds[index].all);
        let fitted = |index: usize| fit(&plots[index], &padded_bounds(index));
        let shared = (0..plots.len())
            .filter(|&index| sharing.includes(index))
            .map(|index| fitted(index).scale)
            .reduce(DVec2::min);
        let placement = |index: usize| {
            let mapping = match shared.filter(|_| sharing.includes(index)) {
                Some(scale) => {
                    ViewportMapping::centered(&padded_bounds(index), plots[index].area, scale)
                }
                None => fitted(index),
            };
            let PanelBounds { all, text_fit, .. } = &self.bounds[index];
            PanelPlacement { mapping, occupied: mapping.page_bounds(all), text_fit: *text_fit }
        };
        (0..plots.len()).map(placement).collect()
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

fn new_plots<'a>(
    scene: &'a ResolvedScene,
    contents: &[PanelContent],
) -> impl Iterator<Item = Plot<'a>> {
    let grid = PanelGrid::new(scene);
    scene.panels.iter().zip(contents).enumerate().map(move |(index, (panel, content))| {
        Plot::new(scene, panel, grid.cell(index, content.heading), content.extent)
    })
}

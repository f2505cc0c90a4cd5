//! Framing: the scale and position of each panel's content, chosen so that nothing is cropped.

use glam::DVec2;
use rayon::prelude::*;

use super::alignment::{aligned_mappings, first_matches};
use super::extent::extent;
use super::guide_fit::GuideFit;
use super::guides::{TextFit, plot_rect};
use super::panel_grid::{PanelCell, PanelGrid, TextBands};
use super::plot::Plot;
use super::shared_scale::{PanelAdditions, ScaleSharing};
use crate::base::Rect;
use crate::geometry::camera::{Camera, Lens, PaddedBounds, SceneExtent, ViewportMapping};
use crate::scene::{Fit, Panel, ResolvedScene};

/// The part of the layout that stays the same in every frame of an animation.
#[derive(Clone, Debug)]
pub struct Framing {
    contents: Vec<PanelContent>,
    /// For each panel that is not a detail.
    bounds: Vec<PanelBounds>,
    /// The part of the canvas that is kept, if it is trimmed.
    pub(super) crop: Option<Rect>,
}

/// A panel's plot, and where it goes on the page.
pub struct PlacedPanel<'a> {
    pub plot: Plot<'a>,
    pub mapping: ViewportMapping,
    /// The part of the page that the objects and their guides take.
    pub occupied: Rect,
    /// The part of the projection plane that the objects take, over all frames.
    pub subject: Rect,
    pub text_fit: TextFit,
}

impl PlacedPanel<'_> {
    /// Returns the part of the page that its title and its caption stand beside.
    pub fn occupied_or_area(&self) -> Rect {
        if self.occupied.is_empty() { self.plot.area } else { self.occupied }
    }

    /// Returns the x of the middle of its axes or objects, whatever dimensions stand round them.
    pub fn subject_center(&self) -> f64 {
        let Self { plot, mapping, subject, .. } = self;
        let objects = (!subject.is_empty()).then(|| mapping.map_rect(*subject));
        plot_rect(plot, mapping).or(objects).unwrap_or(plot.area).center().x
    }
}

/// What is known of one panel before its camera is placed.
#[derive(Clone, Copy, Debug)]
struct PanelContent {
    extent: SceneExtent,
    bands: TextBands,
    additions: PanelAdditions,
}

impl PanelContent {
    fn measure_all(scene: &ResolvedScene) -> Vec<Self> {
        let mut extents: Vec<_> = scene.panels.iter().map(|panel| extent(scene, panel)).collect();
        if scene.canvas.fit == Fit::Shared {
            share_extents(&scene.panels, &mut extents);
        }
        let parts = extents.into_iter().zip(TextBands::measure_all(scene));
        let parts = parts.zip(PanelAdditions::measure_all(scene));
        parts.map(|((extent, bands), additions)| Self { extent, bands, additions }).collect()
    }

    fn union(self, other: Self) -> Self {
        Self {
            extent: self.extent.union(other.extent),
            bands: self.bands.union(other.bands),
            additions: self.additions.union(other.additions),
        }
    }
}

/// The space that one panel's content needs.
#[derive(Clone, Debug)]
struct PanelBounds {
    /// The bounds of the objects and their guides, over all frames.
    all: Vec<PaddedBounds>,
    /// The part of the projection plane that the objects alone take, over all frames.
    subject: Rect,
    /// The [`Plot::content_bounds`], kept for drawing if there is only one frame.
    content: Option<Vec<PaddedBounds>>,
    text_fit: TextFit,
}

impl PanelBounds {
    fn new(plot: &Plot, GuideFit { bounds, text_fit, .. }: GuideFit) -> Self {
        let content = plot.content_bounds().to_vec();
        let subject = content.iter().map(|it| it.plane).fold(Rect::EMPTY, Rect::union);
        Self { all: bounds, subject, content: Some(content), text_fit }
    }

    fn union(mut self, other: Self) -> Self {
        self.all.extend(other.all);
        PaddedBounds::merge(&mut self.all);
        self.subject = self.subject.union(other.subject);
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

    pub(super) fn cell(&self, grid: &PanelGrid, index: usize) -> PanelCell {
        grid.cell(index, self.contents[index].bands)
    }

    /// Places the panels that are not details, and returns them in order.
    pub(super) fn place_views<'a>(&self, scene: &'a ResolvedScene) -> Vec<PlacedPanel<'a>> {
        let plots = new_plots(scene, &self.contents).zip(&self.bounds);
        let plots: Vec<_> =
            plots.map(|(plot, bounds)| plot.with_content_bounds(bounds.content.clone())).collect();
        let mappings = self.mappings(&plots, scene.canvas.fit);
        let placed = |((plot, mapping), bounds): ((_, ViewportMapping), &PanelBounds)| {
            let occupied = mapping.page_bounds(&bounds.all);
            PlacedPanel {
                plot,
                mapping,
                occupied,
                subject: bounds.subject,
                text_fit: bounds.text_fit,
            }
        };
        plots.into_iter().zip(mappings).zip(&self.bounds).map(placed).collect()
    }

    fn mappings(&self, plots: &[Plot], fit: Fit) -> Vec<ViewportMapping> {
        let aligned = aligned_mappings(plots, |index| &self.bounds[index].all, fit);
        let sharing = ScaleSharing::new(plots, |plot| self.contents[plot.index].additions, fit);
        let padded_bounds =
            |index: usize| sharing.centered_bounds(index, &plots[index], &self.bounds[index].all);
        let fitted = |index: usize| plots[index].fit(&padded_bounds(index));
        let shared = (0..plots.len())
            .filter(|&index| sharing.includes(index))
            .map(|index| fitted(index).scale)
            .reduce(DVec2::min);
        let mapping = |(index, plot): (usize, &Plot)| match (
            plot.camera.lens,
            shared.filter(|_| sharing.includes(index)),
        ) {
            (Some(Lens::Fit(plane)), _) => plot.fit(&[PaddedBounds::uniform(plane, 0.0)]),
            (_, Some(scale)) => ViewportMapping::centered(&padded_bounds(index), plot.area, scale),
            (_, None) => aligned[index].unwrap_or_else(|| fitted(index)),
        };
        plots.iter().enumerate().map(mapping).collect()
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

/// Returns the plots of the panels that are not details.
fn new_plots<'a>(
    scene: &'a ResolvedScene,
    contents: &[PanelContent],
) -> impl Iterator<Item = Plot<'a>> {
    let grid = PanelGrid::new(scene);
    let views =
        contents.iter().enumerate().filter(|&(index, _)| scene.panels[index].detail.is_none());
    views.map(move |(index, it)| Plot::new(scene, index, grid.cell(index, it.bands), it.extent))
}

/// Gives all panels with the same view the extent of them all, and so the same ranges for their
/// axes and the same eye.
fn share_extents(panels: &[Panel], extents: &mut [SceneExtent]) {
    let view = |(panel, extent): (&Panel, &SceneExtent)| {
        let is_fitted =
            panel.detail.is_none() && !matches!(panel.camera.lens, Some(Lens::Window(_)));
        // With no viewpoint, a flat scene is seen from above.
        let is_from_above = extent.is_flat && panel.camera.viewpoint.is_none();
        is_fitted.then_some((Camera { lens: None, viewport: None, ..panel.camera }, is_from_above))
    };
    let views: Vec<_> = panels.iter().zip(&*extents).map(view).collect();
    let firsts = first_matches(&views, |a, b| a.is_some() && a == b);
    for (index, &first) in firsts.iter().enumerate() {
        extents[first] = extents[first].union(extents[index]);
    }
    firsts.iter().enumerate().for_each(|(index, &first)| extents[index] = extents[first]);
}

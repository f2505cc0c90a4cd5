//! The passes of one panel.

use glam::{DMat4, DVec2};

use super::page_geometry::PageGeometry;
use crate::base::Rect;
use crate::geometry::camera::ViewportMapping;
use crate::layout::axes_order::DrawOrder;
use crate::layout::clip_box::ClipBox;
use crate::layout::context::{OutputKind, PassContext};
use crate::layout::detail_marks::{DetailMarks, backing};
use crate::layout::framing::PlacedPanel;
use crate::layout::guides::{self, Guides};
use crate::layout::item::{Billboard, BillboardContent, PageItemKind};
use crate::layout::occupancy::OccupancyGrid;
use crate::layout::pass::{Pass, painters_order};
use crate::layout::plot::Plot;
use crate::scene::{Anchor, CoordinateSpace, Object};

/// What it costs a legend to stand under an inset. It outweighs covering any part of the plot.
const COVERED_LEGEND_COST: f64 = 1e9;

impl PageGeometry {
    /// Returns the passes of one of the `panels`, from back to front, with its legend and labels
    /// placed.
    pub fn panel_passes(
        &self,
        placed: &PlacedPanel,
        panels: &[PlacedPanel],
        skips_overlays: bool,
    ) -> Vec<Pass> {
        let PlacedPanel { plot, mapping, text_fit, .. } = placed;
        let backing = inset_backing(placed, &panels[..plot.index]);
        let details = panels.iter().filter_map(DetailMarks::new);
        let details: Vec<_> = details.filter(|it| it.detail.parent == plot.index).collect();
        // Box axes are a frame already.
        let framed = DetailMarks::new(placed).filter(|_| plot.axes.is_none());
        let marks = details.iter().map(DetailMarks::mark_line);
        let marks: Vec<_> = marks.chain(framed.map(|it| it.frame_line())).collect();
        let connectors: Vec<_> = details.iter().flat_map(DetailMarks::connectors).collect();
        let guides = Guides::new(plot, mapping, *text_fit);
        let legend = guides.legend();
        let order = DrawOrder::new(plot, mapping, &guides.axes, skips_overlays);
        let project = |page: &Self| {
            let mut passes = vec![page.canvas_pass(&backing, plot.cell.outer)];
            passes.extend(page.object_passes(plot, mapping, order.under_axes.clone()));
            let over_axes = page.object_passes(plot, mapping, order.over_axes.clone());
            let [labels_behind, labels_in_front] =
                order.anchored_labels(&over_axes, page.matrix() * mapping.matrix());
            passes.push(
                page.canvas_pass(guides.axes.behind.iter().chain(&labels_behind), plot.cell.outer),
            );
            passes.extend(over_axes);
            passes.push(
                page.canvas_pass(labels_in_front.iter().chain(guides.in_front()), plot.cell.outer),
            );
            passes.push(page.canvas_pass(&marks, plot.cell.outer));
            passes.push(page.canvas_pass(&connectors, page.crop));
            passes
        };
        let mut passes = project(self);
        let has_auto_placement = legend.as_ref().is_some_and(|it| it.has_auto_position())
            || has_auto_labels(&passes)
            || details.iter().any(|it| it.detail.letter.is_some());
        // Vector output flattens curves more finely, which could change a close choice of position.
        // Placing by the raster passes keeps all formats alike.
        let mut raster_passes = (has_auto_placement && self.output == OutputKind::Vector)
            .then(|| project(&Self { output: OutputKind::Raster, ..*self }));
        for detail in details.iter().filter(|it| it.detail.letter.is_some()) {
            let occupancy = self.occupancy(raster_passes.as_ref().unwrap_or(&passes), plot);
            let letter = detail.letter(plot.cell.outer, |it| occupancy.cost(self.pixel_rect(it)));
            for passes in raster_passes.iter_mut().chain([&mut passes]) {
                passes.push(self.canvas_pass(&letter, plot.cell.outer));
            }
        }
        if let Some(legend) = legend {
            let reference = raster_passes.as_ref().unwrap_or(&passes);
            let occupancy = legend.has_auto_position().then(|| self.occupancy(reference, plot));
            let insets =
                panels[plot.index + 1..].iter().filter(|it| it.plot.panel.viewport.is_some());
            let cost = |rect: Rect| {
                let is_covered = insets.clone().any(|inset| inset.occupied.overlaps(rect));
                let cost = occupancy.as_ref().map_or(0.0, |grid| grid.cost(self.pixel_rect(rect)));
                cost + if is_covered { COVERED_LEGEND_COST } else { 0.0 }
            };
            let placed = legend.place(cost);
            for passes in raster_passes.iter_mut().chain([&mut passes]) {
                passes.push(self.canvas_pass(&placed, plot.cell.outer));
            }
        }
        self.place_labels(&mut passes, raster_passes.as_deref(), plot);
        passes
    }

    /// Returns the passes of a plot's objects.
    ///
    /// In a flat scene, objects in pixel space are drawn in file order. Otherwise, those before the
    /// first world object go under everything, and the rest go on top.
    pub fn object_passes(
        &self,
        plot: &Plot,
        mapping: &ViewportMapping,
        objects: Vec<&Object>,
    ) -> Vec<Pass> {
        let clip_rect =
            plot.clip_on_plane().map_or(plot.cell.outer, |plane| mapping.map_rect(plane));
        let world = PassContext {
            to_view: plot.view.to_view,
            eye: plot.view.eye,
            ..self.context(
                mapping.matrix() * plot.view.to_plane,
                clip_rect.intersection(plot.cell.outer),
            )
        };
        let clip_box = plot.clip_box().map(|bounds| ClipBox::new(bounds, world.to_page));
        let round_clip =
            plot.magnified.filter(|part| part.is_round).map(|_| self.to_pixels(clip_rect));
        let world = PassContext { round_clip, clip_box, limits: plot.limits(), ..world };
        let to_pixel_centers = DMat4::from_translation(DVec2::splat(0.5).extend(0.0));
        let context = |space| {
            if space == CoordinateSpace::World {
                world
            } else {
                self.context(to_pixel_centers, self.crop)
            }
        };
        let (unclipped, mut objects): (Vec<_>, Vec<_>) =
            objects.into_iter().partition(|it| plot.is_unclipped(it));

        let first =
            objects.iter().position(|object| object.space == CoordinateSpace::World).unwrap_or(0);
        if objects[first..].iter().any(|object| object.space == CoordinateSpace::Pixel) {
            let in_world: Vec<_> =
                objects.iter().copied().filter(|it| it.space == CoordinateSpace::World).collect();
            if painters_order(&in_world, &world).is_none() {
                objects[first..].sort_by_key(|object| object.space == CoordinateSpace::Pixel);
            }
        }
        let mut passes = Vec::new();
        let mut drawn = guides::annotations(plot, mapping, &objects).into_iter();
        for run in objects.chunk_by(|a, b| a.space == b.space) {
            let context = context(run[0].space);
            passes.push(Pass::new(run, context));
            let annotations: Vec<_> = drawn.by_ref().take(run.len()).flatten().collect();
            if !annotations.is_empty() {
                let clip = if plot.view.window.is_some() {
                    context.clip
                } else {
                    self.pixel_rect(self.crop)
                };
                passes.push(Pass::new(
                    &annotations.iter().collect::<Vec<_>>(),
                    PassContext { clip, ..self.context(DMat4::IDENTITY, self.crop) },
                ));
            }
        }
        passes.push(Pass::new(
            &unclipped,
            PassContext { clip: self.pixel_rect(plot.cell.outer), round_clip: None, ..world },
        ));
        passes
    }

    /// Places the automatic labels of `passes` away from what `reference` draws, or by default from
    /// what `passes` draw.
    pub fn place_labels(&self, passes: &mut [Pass], reference: Option<&[Pass]>, plot: &Plot) {
        if has_auto_labels(passes) {
            let mut occupancy = self.occupancy(reference.unwrap_or(passes), plot);
            occupancy.place_labels(passes, self.pixel_rect(plot.area.expanded(1.0)));
        }
    }

    fn occupancy(&self, passes: &[Pass], plot: &Plot) -> OccupancyGrid {
        OccupancyGrid::new(passes, self.pixel_rect(plot.cell.outer), self.pixel_ratio)
    }
}

/// Returns the blank area under a plot or a detail that stands over one of the `earlier` panels.
fn inset_backing(placed: &PlacedPanel, earlier: &[PlacedPanel]) -> Option<Object> {
    let PlacedPanel { plot, mapping, .. } = placed;
    let (plane, is_round) = match plot.magnified {
        Some(part) => (part.frame, part.is_round),
        None => (plot.axes.as_ref()?.page_axes.and(plot.axes_on_plane())?, false),
    };
    let bounds = mapping.map_rect(plane);
    let overlaps = |other: &PlacedPanel| other.plot.cell.outer.overlaps(bounds);
    (plot.panel.viewport.is_some() && earlier.iter().any(overlaps))
        .then(|| backing(bounds, is_round, plot.canvas.opaque_background()))
}

fn has_auto_labels(passes: &[Pass]) -> bool {
    passes.iter().flat_map(Pass::items).any(|item| match &item.kind {
        PageItemKind::Billboard(Billboard { content: BillboardContent::Label(label), .. }) => {
            label.anchor == Anchor::Auto
        }
        _ => false,
    })
}

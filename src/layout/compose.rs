//! Composition of panels, passes and pixel zoom into one display list.

use std::collections::BTreeSet;

use glam::{DMat4, DVec2, DVec4, UVec2};
use rayon::prelude::*;

use super::axes_order::DrawOrder;
use super::clip_box::ClipBox;
use super::context::{OutputKind, PassContext};
use super::detail_marks::{DetailMarks, backing};
use super::framing::{Framing, PlacedPanel};
use super::guides::{self, Guides};
use super::item::{Billboard, BillboardContent, PageItemKind};
use super::layers::build_layers;
use super::limits::PlotLimits;
use super::occupancy::OccupancyGrid;
use super::panel_captions::place_captions;
use super::panel_grid::PanelGrid;
use super::panel_titles::place_titles;
use super::pass::{Pass, painters_order};
use super::plot::Plot;
use super::zoom;
use crate::base::Rect;
use crate::base::color::Color;
use crate::base::error::{Diagnostic, NodeId};
use crate::base::memory;
use crate::geometry::camera::ViewportMapping;
use crate::render::display_list::{DisplayList, Layer, LayerContent, Light};
use crate::scene::{Anchor, Canvas, CoordinateSpace, Mode, Object, ResolvedScene};

/// What it costs a legend to stand under an inset. It outweighs covering any part of the plot.
const COVERED_LEGEND_COST: f64 = 1e9;

/// One frame, laid out.
pub struct Page {
    pub display_list: DisplayList,
    /// The objects that are drawn coarsely, because they ran out of their sampling budget.
    pub undersampled: BTreeSet<NodeId>,
    /// About how many bytes its objects take to draw.
    pub memory: u64,
}

/// Fails only for want of memory.
pub fn build_page(
    scene: &ResolvedScene,
    framing: &Framing,
    output: OutputKind,
) -> Result<Page, Diagnostic> {
    let canvas = &scene.canvas;
    let crop = framing.crop.unwrap_or(Rect::new(DVec2::ZERO, canvas.size));
    let size = Canvas { size: crop.size(), ..canvas.clone() }.pixel_size().max(UVec2::ONE);
    // A page is stretched to fill its whole pixels, and a vector file stretches it back. An image
    // that is drawn to scale gains or loses a part of a pixel at its sides instead.
    let crop = match output == OutputKind::Raster && scene.has_true_scale() {
        true => {
            let half = size.as_dvec2() / canvas.scale() / 2.0;
            Rect::new(crop.center() - half, crop.center() + half)
        }
        false => crop,
    };
    let is_aliased = canvas.mode == Mode::Pixel;
    let is_vector = output == OutputKind::Vector;
    let has_overlay = || scene.all_objects().any(|object| object.is_overlay);
    // Zoomed or aliased pixels become an embedded image, with anything smooth drawn over it.
    let is_magnified = canvas.zoom > 1 || (is_aliased && (is_vector || has_overlay()));

    let panels = framing.arrange(scene);
    let page = PageGeometry { crop, size, pixel_ratio: canvas.scale(), output, is_aliased };
    let display_list = |page: &PageGeometry, layers| DisplayList {
        size: page.size,
        inches: crop.size() * (page.size.as_dvec2() / size.as_dvec2()) / Canvas::CSS_DPI,
        background: canvas.background,
        antialias: !page.is_aliased,
        title: scene.title.clone(),
        description: scene.description.clone(),
        layers,
    };
    let (mut undersampled, mut memory) = (BTreeSet::new(), 0);
    let mut to_layers = |passes: Vec<Pass>| -> Result<Vec<_>, Diagnostic> {
        let bytes: u64 = passes.iter().map(|pass| pass.memory.clone()).sum::<Result<u64, _>>()?;
        memory += bytes;
        memory::check_growth(memory, bytes)?;
        undersampled.extend(passes.iter().flat_map(|pass| &pass.undersampled));
        let passes = passes
            .into_par_iter()
            .filter(|pass| pass.items().next().is_some() && !pass.context.clip.is_empty());
        Ok(passes.flat_map_iter(|pass| clipped_layers(pass, &scene.lights)).collect())
    };
    let base =
        PageGeometry { output: if is_magnified { OutputKind::Raster } else { output }, ..page };
    let mut passes: Vec<_> = panels
        .par_iter()
        .flat_map_iter(|it| base.panel_passes(it, &panels, is_magnified))
        .collect();
    let grid = PanelGrid::new(scene);
    let (titles, captions) = (place_titles(&grid, &panels), place_captions(&grid, &panels));
    passes.push(base.canvas_pass(titles.iter().chain(&captions), crop));
    let pixels = display_list(&base, to_layers(passes)?);
    if !is_magnified {
        return Ok(Page { display_list: pixels, undersampled, memory });
    }

    let zoomed = PageGeometry { size: size * canvas.zoom, is_aliased: false, ..page };
    let mut passes = vec![zoomed.canvas_pass(&zoom::pixel_grid(canvas, crop, size), crop)];
    for PlacedPanel { plot, mapping, .. } in &panels {
        let ideals = zoom::ideal_outlines(canvas, &plot.objects);
        let overlays = plot.objects.iter().copied().filter(|object| object.is_overlay);
        let mut overlay_passes =
            zoomed.object_passes(plot, mapping, ideals.iter().chain(overlays).collect());
        zoomed.place_labels(&mut overlay_passes, None, plot);
        passes.extend(overlay_passes);
    }
    let content = LayerContent::Magnified { display_list: Box::new(pixels), zoom: canvas.zoom };
    let layers = [Layer { clip: zoomed.pixel_rect(crop), content }]
        .into_iter()
        .chain(to_layers(passes)?)
        .collect();
    let display_list =
        DisplayList { background: Color::TRANSPARENT, ..display_list(&zoomed, layers) };
    Ok(Page { display_list, undersampled, memory })
}

fn clipped_layers(pass: Pass, lights: &[Light]) -> impl Iterator<Item = Layer> + use<> {
    let round_clip = pass.context.round_clip;
    build_layers(pass, lights).into_iter().map(move |layer| match round_clip {
        Some(bounds) => {
            let content = LayerContent::RoundClip { bounds, content: Box::new(layer.content) };
            Layer { content, ..layer }
        }
        None => layer,
    })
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

/// The mapping from a part of the canvas to a grid of pixels.
#[derive(Clone, Copy)]
struct PageGeometry {
    /// In CSS pixels.
    crop: Rect,
    size: UVec2,
    pixel_ratio: f64,
    output: OutputKind,
    is_aliased: bool,
}

impl PageGeometry {
    /// Returns the passes of one of the `panels`, from back to front, with its legend and labels
    /// placed.
    fn panel_passes(
        &self,
        placed: &PlacedPanel,
        panels: &[PlacedPanel],
        skips_overlays: bool,
    ) -> Vec<Pass> {
        let PlacedPanel { plot, mapping, text_fit, .. } = placed;
        let backing = inset_backing(placed, &panels[..plot.index]);
        let frame =
            DetailMarks::new(placed).filter(|_| plot.axes.is_none()).map(|it| it.frame_line());
        let details = panels.iter().filter_map(DetailMarks::new);
        let details: Vec<_> = details.filter(|it| it.detail.parent == plot.index).collect();
        let marks: Vec<_> = details.iter().map(DetailMarks::mark_line).chain(frame).collect();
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
            || !details.is_empty();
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
    fn object_passes(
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
    fn place_labels(&self, passes: &mut [Pass], reference: Option<&[Pass]>, plot: &Plot) {
        if has_auto_labels(passes) {
            let mut occupancy = self.occupancy(reference.unwrap_or(passes), plot);
            occupancy.place_labels(passes, self.pixel_rect(plot.area.expanded(1.0)));
        }
    }

    fn occupancy(&self, passes: &[Pass], plot: &Plot) -> OccupancyGrid {
        OccupancyGrid::new(passes, self.pixel_rect(plot.cell.outer), self.pixel_ratio)
    }

    /// Makes a pass of objects whose coordinates are CSS pixels.
    fn canvas_pass<'a>(&self, objects: impl IntoIterator<Item = &'a Object>, clip: Rect) -> Pass {
        Pass::new(&Vec::from_iter(objects), self.context(DMat4::IDENTITY, clip))
    }

    fn context(&self, to_canvas: DMat4, clip: Rect) -> PassContext {
        let Self { pixel_ratio, output, is_aliased, .. } = *self;
        let (to_page, clip) = (self.matrix() * to_canvas, self.pixel_rect(clip));
        PassContext {
            to_page,
            to_view: DMat4::IDENTITY,
            eye: DVec4::Z,
            clip,
            round_clip: None,
            clip_box: None,
            limits: PlotLimits::NONE,
            pixel_ratio,
            output,
            is_aliased,
        }
    }

    fn scale(&self) -> DVec2 {
        self.size.as_dvec2() / self.crop.size()
    }

    /// Returns the transform from CSS pixels to output pixels.
    fn matrix(&self) -> DMat4 {
        DMat4::from_scale(self.scale().extend(self.scale().x))
            * DMat4::from_translation(-self.crop.min.extend(0.0))
    }

    fn to_pixels(self, rect: Rect) -> Rect {
        let Rect { min, max } = rect.translated(-self.crop.min);
        Rect::new(min * self.scale(), max * self.scale())
    }

    /// Converts a part of the canvas to output pixels, cropped and rounded to whole numbers.
    fn pixel_rect(&self, rect: Rect) -> Rect {
        let Rect { min, max } = self.to_pixels(rect.intersection(self.crop));
        Rect::new(min.round(), max.round())
    }
}

//! Panels, passes and zoom, put together as one drawing.

use glam::{DMat4, DVec2, DVec4, UVec2};
use rayon::prelude::*;

use super::clip_box::ClipBox;
use super::context::{OutputKind, PassContext};
use super::framing::Framing;
use super::guides::{self, Guides};
use super::item::{Billboard, BillboardContent, PageItemKind};
use super::layers::build_layers;
use super::occupancy::OccupancyGrid;
use super::panel_grid::TITLE_GAP;
use super::pass::{Pass, painters_order};
use super::plot::Plot;
use super::zoom;
use crate::base::Rect;
use crate::base::color::Color;
use crate::geometry::camera::ViewportMapping;
use crate::render::display_list::{DisplayList, Layer, LayerContent};
use crate::scene::{Anchor, Canvas, CoordinateSpace, Label, Mode, Object, ResolvedScene, Shape};

/// Draws one frame.
pub fn build_display_list(
    scene: &ResolvedScene,
    framing: &Framing,
    output: OutputKind,
) -> DisplayList {
    let canvas = &scene.canvas;
    let crop = framing.crop.unwrap_or(Rect::new(DVec2::ZERO, canvas.size));
    let size = Canvas { size: crop.size(), ..canvas.clone() }.pixel_size().max(UVec2::ONE);
    let is_aliased = canvas.mode == Mode::Pixel;
    let is_vector = output == OutputKind::Vector;
    let has_overlay = || scene.all_objects().any(|object| object.is_overlay);
    let has_cells = canvas.zoom > 1 || (is_aliased && (is_vector || has_overlay()));

    let plots = framing.plots(scene);
    let mappings = framing.mappings(scene, &plots);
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
    let painted = |passes: Vec<Pass>| -> Vec<_> {
        let passes = passes
            .into_par_iter()
            .filter(|pass| pass.items().next().is_some() && !pass.context.clip.is_empty());
        passes.flat_map_iter(|pass| build_layers(pass, &scene.lights)).collect()
    };
    let base = PageGeometry { output: if has_cells { OutputKind::Raster } else { output }, ..page };
    let mut passes: Vec<_> = (plots.par_iter().zip(&mappings))
        .flat_map_iter(|(plot, (mapping, _))| base.panel_passes(plot, mapping, has_cells))
        .collect();
    passes.push(base.canvas_pass(&titles(scene, &plots, &mappings), crop));
    let pixels = display_list(&base, painted(passes));
    if !has_cells {
        return pixels;
    }

    let over = PageGeometry { size: size * canvas.zoom, is_aliased: false, ..page };
    let mut passes = vec![over.canvas_pass(&zoom::pixel_grid(canvas, crop, size), crop)];
    for (plot, (mapping, _)) in plots.iter().zip(&mappings) {
        let ideals = zoom::ideal_outlines(canvas, &plot.objects);
        let overlays = plot.objects.iter().copied().filter(|object| object.is_overlay);
        let mut own = over.object_passes(plot, mapping, ideals.iter().chain(overlays).collect());
        over.place_labels(&mut own, None, plot);
        passes.extend(own);
    }
    let content = LayerContent::Magnified { display_list: Box::new(pixels), zoom: canvas.zoom };
    let layers = [Layer { clip: over.pixel_rect(crop), content }]
        .into_iter()
        .chain(painted(passes))
        .collect();
    DisplayList { background: Color::TRANSPARENT, ..display_list(&over, layers) }
}

fn has_auto_labels(passes: &[Pass]) -> bool {
    passes.iter().flat_map(Pass::items).any(|item| match &item.kind {
        PageItemKind::Billboard(Billboard { content: BillboardContent::Label(label), .. }) => {
            label.anchor == Anchor::Auto
        }
        _ => false,
    })
}

/// The pixels that a part of the canvas is drawn on.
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
    fn panel_passes(&self, plot: &Plot, mapping: &ViewportMapping, has_overlay: bool) -> Vec<Pass> {
        let Guides { behind, in_world: within, in_front, legend } =
            guides::build_guides(plot, mapping);
        let own = plot.objects.iter().copied().filter(|object| !(has_overlay && object.is_overlay));
        let project = |page: &Self| {
            let mut passes = vec![page.canvas_pass(&behind, plot.cell.outer)];
            passes.extend(page.object_passes(
                plot,
                mapping,
                within.iter().chain(own.clone()).collect(),
            ));
            passes.push(page.canvas_pass(&in_front, plot.cell.outer));
            passes
        };
        let mut passes = project(self);
        let has_auto_placement =
            legend.as_ref().is_some_and(|it| it.has_auto_position()) || has_auto_labels(&passes);
        // Finer curves can tip a close choice, so vectors go by the ink that pixels would have.
        let mut guide = (has_auto_placement && self.output == OutputKind::Vector)
            .then(|| project(&Self { output: OutputKind::Raster, ..*self }));
        if let Some(legend) = legend {
            let inked = guide.as_ref().unwrap_or(&passes);
            let occupancy = legend.has_auto_position().then(|| self.occupancy(inked, plot));
            let ink = |rect| occupancy.as_ref().map_or(0.0, |map| map.cost(self.pixel_rect(rect)));
            let placed = legend.place(ink);
            for passes in guide.iter_mut().chain([&mut passes]) {
                passes.push(self.canvas_pass(&placed, plot.cell.outer));
            }
        }
        self.place_labels(&mut passes, guide.as_deref(), plot);
        passes
    }

    /// The passes of a plot's own objects. Those in pixel space keep their turn in a flat scene,
    /// and otherwise go under all the others if they come first, or else over them.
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
        let world = PassContext { clip_box, ..world };
        let centers = DMat4::from_translation(DVec2::splat(0.5).extend(0.0));
        let context = |space| {
            if space == CoordinateSpace::World { world } else { self.context(centers, self.crop) }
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
        for run in objects.chunk_by(|a, b| a.space == b.space) {
            let context = context(run[0].space);
            passes.push(Pass::new(run, context));
            let to_canvas = self.matrix().inverse() * context.to_page;
            let marks: Vec<_> =
                run.iter().flat_map(|object| guides::annotation(object, to_canvas)).collect();
            if !marks.is_empty() {
                let clip = if plot.view.window.is_some() {
                    context.clip
                } else {
                    self.pixel_rect(self.crop)
                };
                passes.push(Pass::new(
                    &marks.iter().collect::<Vec<_>>(),
                    PassContext { clip, ..self.context(DMat4::IDENTITY, self.crop) },
                ));
            }
        }
        passes.push(Pass::new(
            &unclipped,
            PassContext { clip: self.pixel_rect(plot.cell.outer), ..world },
        ));
        passes
    }

    /// Keeps the automatic labels clear of the ink of `guide`, or else of `passes` themselves.
    fn place_labels(&self, passes: &mut [Pass], guide: Option<&[Pass]>, plot: &Plot) {
        if has_auto_labels(passes) {
            let mut occupancy = self.occupancy(guide.unwrap_or(passes), plot);
            occupancy.place_labels(passes, self.pixel_rect(plot.area.expanded(1.0)));
        }
    }

    fn occupancy(&self, passes: &[Pass], plot: &Plot) -> OccupancyGrid {
        OccupancyGrid::new(passes, self.pixel_rect(plot.cell.outer), self.pixel_ratio)
    }

    /// A pass of objects whose coordinates are CSS pixels.
    fn canvas_pass(&self, objects: &[Object], clip: Rect) -> Pass {
        Pass::new(&objects.iter().collect::<Vec<_>>(), self.context(DMat4::IDENTITY, clip))
    }

    fn context(&self, to_canvas: DMat4, clip: Rect) -> PassContext {
        let Self { pixel_ratio, output, is_aliased, .. } = *self;
        let (to_page, clip) = (self.matrix() * to_canvas, self.pixel_rect(clip));
        PassContext {
            to_page,
            to_view: DMat4::IDENTITY,
            eye: DVec4::Z,
            clip,
            clip_box: None,
            pixel_ratio,
            output,
            is_aliased,
        }
    }

    fn scale(&self) -> DVec2 {
        self.size.as_dvec2() / self.crop.size()
    }

    /// From CSS pixels to the page's.
    fn matrix(&self) -> DMat4 {
        DMat4::from_scale(self.scale().extend(self.scale().x))
            * DMat4::from_translation(-self.crop.min.extend(0.0))
    }

    /// The whole pixels that best stand for a part of the canvas.
    fn pixel_rect(&self, rect: Rect) -> Rect {
        let Rect { min, max } = rect.intersection(self.crop).translated(-self.crop.min);
        Rect::new((min * self.scale()).round(), (max * self.scale()).round())
    }
}

/// The titles of a row stand on one line, just above the tallest of its plots.
fn titles(
    scene: &ResolvedScene,
    plots: &[Plot],
    mappings: &[(ViewportMapping, Rect)],
) -> Vec<Object> {
    let title = |(index, plot): (usize, &Plot)| {
        let title = scene.panels[index].title.clone()?;
        let row = plots.iter().zip(mappings).filter(|(other, _)| other.cell.row == plot.cell.row);
        let top = row
            .map(|(plot, (_, taken))| if taken.is_empty() { plot.area.max.y } else { taken.max.y });
        let top = top.fold(f64::MIN, f64::max).min(plot.cell.body.max.y);
        let inner = guides::plot_rect(plot, &mappings[index].0).unwrap_or(plot.cell.outer);
        let at = DVec2::new(inner.center().x, top + TITLE_GAP * title.size).extend(0.0);
        Some(
            Shape::Label(Box::new(Label {
                position: at,
                anchor: Anchor::At(DVec2::new(0.5, 0.0)),
                ..title
            }))
            .into(),
        )
    };
    plots.iter().enumerate().filter_map(title).collect()
}

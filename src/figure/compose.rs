//! Panels, passes and zoom, put together as one drawing.

use glam::{DMat4, DVec2, DVec4, UVec2};
use rayon::prelude::*;

use super::framing::Framing;
use super::furniture::{self, Furniture};
use super::item::{Art, Part, Stamp};
use super::layout::TITLE_GAP;
use super::occupancy::Occupancy;
use super::paint::paint;
use super::pass::{Pass, painters_order};
use super::plot::Plot;
use super::stage::{Stage, Target};
use super::volume::Volume;
use super::zoom;
use crate::camera::Mapping;
use crate::color::Color;
use crate::drawing::{Content, Drawing, Layer};
use crate::geometry::Rect;
use crate::scene::{Anchor, Canvas, Label, Mode, Object, Shape, Space, Still};

/// Draws one frame.
pub fn draw(still: &Still, framing: &Framing, target: Target) -> Drawing {
    let canvas = &still.canvas;
    let crop = framing.crop.unwrap_or(Rect::new(DVec2::ZERO, canvas.size));
    let size = Canvas { size: crop.size(), ..canvas.clone() }.pixels().max(UVec2::ONE);
    let is_aliased = canvas.mode == Mode::Pixel;
    let is_vector = target == Target::Vectors;
    let has_overlay = || still.all_objects().any(|object| object.is_overlay);
    let has_cells = canvas.zoom > 1 || (is_aliased && (is_vector || has_overlay()));

    let plots = framing.plots(still);
    let mappings = framing.mappings(still, &plots);
    let page = Page { crop, size, unit: canvas.scale(), target, is_aliased };
    let drawing = |page: &Page, layers| Drawing {
        size: page.size,
        inches: crop.size() * (page.size.as_dvec2() / size.as_dvec2()) / Canvas::CSS_DPI,
        background: canvas.background,
        antialias: !page.is_aliased,
        title: still.title.clone(),
        description: still.description.clone(),
        layers,
    };
    let painted = |passes: Vec<Pass>| -> Vec<_> {
        let passes = passes
            .into_par_iter()
            .filter(|pass| pass.items().next().is_some() && !pass.stage.clip.is_empty());
        passes.flat_map_iter(|pass| paint(pass, &still.lights)).collect()
    };
    let base = Page { target: if has_cells { Target::Pixels } else { target }, ..page };
    let mut passes: Vec<_> = (plots.par_iter().zip(&mappings))
        .flat_map_iter(|(plot, (mapping, _))| base.panel(plot, mapping, has_cells))
        .collect();
    passes.push(base.flat(&titles(still, &plots, &mappings), crop));
    let pixels = drawing(&base, painted(passes));
    if !has_cells {
        return pixels;
    }

    let over = Page { size: size * canvas.zoom, is_aliased: false, ..page };
    let mut passes = vec![over.flat(&zoom::grid(canvas, crop, size), crop)];
    for (plot, (mapping, _)) in plots.iter().zip(&mappings) {
        let ideals = zoom::ideals(canvas, &plot.objects);
        let overlays = plot.objects.iter().copied().filter(|object| object.is_overlay);
        let mut own = over.scene(plot, mapping, ideals.iter().chain(overlays).collect());
        over.place_labels(&mut own, None, plot);
        passes.extend(own);
    }
    let content = Content::Cells { drawing: Box::new(pixels), zoom: canvas.zoom };
    let layers =
        [Layer { clip: over.pixels(crop), content }].into_iter().chain(painted(passes)).collect();
    Drawing { background: Color::CLEAR, ..drawing(&over, layers) }
}

fn has_loose_labels(passes: &[Pass]) -> bool {
    passes.iter().flat_map(Pass::items).any(|item| match &item.part {
        Part::Stamp(Stamp { art: Art::Label(label), .. }) => label.anchor == Anchor::Auto,
        _ => false,
    })
}

/// The pixels that a part of the canvas is drawn on.
#[derive(Clone, Copy)]
struct Page {
    /// In CSS pixels.
    crop: Rect,
    size: UVec2,
    unit: f64,
    target: Target,
    is_aliased: bool,
}

impl Page {
    fn panel(&self, plot: &Plot, mapping: &Mapping, has_overlay: bool) -> Vec<Pass> {
        let Furniture { behind, within, in_front, legend } = furniture::furnish(plot, mapping);
        let own = plot.objects.iter().copied().filter(|object| !(has_overlay && object.is_overlay));
        let sketch = |page: &Self| {
            let mut passes = vec![page.flat(&behind, plot.cell.whole)];
            passes.extend(page.scene(plot, mapping, within.iter().chain(own.clone()).collect()));
            passes.push(page.flat(&in_front, plot.cell.whole));
            passes
        };
        let mut passes = sketch(self);
        let is_loose = legend.as_ref().is_some_and(|it| it.is_loose()) || has_loose_labels(&passes);
        // Finer curves can tip a close choice, so vectors go by the ink that pixels would have.
        let mut guide = (is_loose && self.target == Target::Vectors)
            .then(|| sketch(&Self { target: Target::Pixels, ..*self }));
        if let Some(legend) = legend {
            let inked = guide.as_ref().unwrap_or(&passes);
            let occupancy = legend.is_loose().then(|| self.occupancy(inked, plot));
            let ink = |rect| occupancy.as_ref().map_or(0.0, |map| map.ink(self.pixels(rect)));
            let placed = legend.place(ink);
            for passes in guide.iter_mut().chain([&mut passes]) {
                passes.push(self.flat(&placed, plot.cell.whole));
            }
        }
        self.place_labels(&mut passes, guide.as_deref(), plot);
        passes
    }

    /// The passes of a plot's own objects. Those in pixel space keep their turn in a flat scene,
    /// and otherwise go under all the others if they come first, or else over them.
    fn scene(&self, plot: &Plot, mapping: &Mapping, objects: Vec<&Object>) -> Vec<Pass> {
        let sight = plot.bounds_of_sight().map_or(plot.cell.whole, |plane| mapping.rect(plane));
        let world = Stage {
            to_view: plot.view.to_view,
            eye: plot.view.eye,
            ..self.stage(mapping.matrix() * plot.view.to_plane, sight.intersection(plot.cell.whole))
        };
        let volume = plot.volume().map(|bounds| Volume::new(bounds, world.to_page));
        let world = Stage { volume, ..world };
        let centers = DMat4::from_translation(DVec2::splat(0.5).extend(0.0));
        let stage =
            |space| if space == Space::World { world } else { self.stage(centers, self.crop) };
        let (unclipped, mut objects): (Vec<_>, Vec<_>) =
            objects.into_iter().partition(|it| plot.is_unclipped(it));

        let first = objects.iter().position(|object| object.space == Space::World).unwrap_or(0);
        if objects[first..].iter().any(|object| object.space == Space::Pixel) {
            let in_world: Vec<_> =
                objects.iter().copied().filter(|it| it.space == Space::World).collect();
            if painters_order(&in_world, &world).is_none() {
                objects[first..].sort_by_key(|object| object.space == Space::Pixel);
            }
        }
        let mut passes = Vec::new();
        for run in objects.chunk_by(|a, b| a.space == b.space) {
            let stage = stage(run[0].space);
            passes.push(Pass::new(run, stage));
            let to_canvas = self.matrix().inverse() * stage.to_page;
            let marks: Vec<_> =
                run.iter().flat_map(|object| furniture::annotation(object, to_canvas)).collect();
            if !marks.is_empty() {
                let clip =
                    if plot.view.window.is_some() { stage.clip } else { self.pixels(self.crop) };
                passes.push(Pass::new(
                    &marks.iter().collect::<Vec<_>>(),
                    Stage { clip, ..self.stage(DMat4::IDENTITY, self.crop) },
                ));
            }
        }
        passes.push(Pass::new(&unclipped, Stage { clip: self.pixels(plot.cell.whole), ..world }));
        passes
    }

    /// Keeps the automatic labels clear of the ink of `guide`, or else of `passes` themselves.
    fn place_labels(&self, passes: &mut [Pass], guide: Option<&[Pass]>, plot: &Plot) {
        if has_loose_labels(passes) {
            let mut occupancy = self.occupancy(guide.unwrap_or(passes), plot);
            occupancy.place_labels(passes, self.pixels(plot.area.expanded(1.0)));
        }
    }

    fn occupancy(&self, passes: &[Pass], plot: &Plot) -> Occupancy {
        Occupancy::of(passes, self.pixels(plot.cell.whole), self.unit)
    }

    /// A pass of objects whose coordinates are CSS pixels.
    fn flat(&self, objects: &[Object], clip: Rect) -> Pass {
        Pass::new(&objects.iter().collect::<Vec<_>>(), self.stage(DMat4::IDENTITY, clip))
    }

    fn stage(&self, to_canvas: DMat4, clip: Rect) -> Stage {
        let Self { unit, target, is_aliased, .. } = *self;
        let (to_page, clip) = (self.matrix() * to_canvas, self.pixels(clip));
        Stage {
            to_page,
            to_view: DMat4::IDENTITY,
            eye: DVec4::Z,
            clip,
            volume: None,
            unit,
            target,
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
    fn pixels(&self, rect: Rect) -> Rect {
        let Rect { min, max } = rect.intersection(self.crop).translated(-self.crop.min);
        Rect::new((min * self.scale()).round(), (max * self.scale()).round())
    }
}

/// The titles of a row stand on one line, just above the tallest of its plots.
fn titles(still: &Still, plots: &[Plot], mappings: &[(Mapping, Rect)]) -> Vec<Object> {
    let title = |(index, plot): (usize, &Plot)| {
        let title = still.panels[index].title.clone()?;
        let row = plots.iter().zip(mappings).filter(|(other, _)| other.cell.row == plot.cell.row);
        let top = row
            .map(|(plot, (_, taken))| if taken.is_empty() { plot.area.max.y } else { taken.max.y });
        let top = top.fold(f64::MIN, f64::max).min(plot.cell.body.max.y);
        let inner = furniture::heart(plot, &mappings[index].0).unwrap_or(plot.cell.whole);
        let at = DVec2::new(inner.center().x, top + TITLE_GAP * title.size).extend(0.0);
        Some(
            Shape::Label(Box::new(Label { at, anchor: Anchor::At(DVec2::new(0.5, 0.0)), ..title }))
                .into(),
        )
    };
    plots.iter().enumerate().filter_map(title).collect()
}

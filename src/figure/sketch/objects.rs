use glam::{DMat4, Vec3Swizzles};
use rayon::prelude::*;

use super::lines::{Line, Liner};
use super::strokes::Stroker;
use super::{areas, bresenham, solids};
use crate::camera::{Projector, Stretch};
use crate::color::Color;
use crate::drawing::Pen;
use crate::figure::item::{Art, Item, Part, Stamp};
use crate::figure::stage::Stage;
use crate::scene::{Flat, Ink, Label, Markers, Object, Outline, Shape, Solid};
use crate::surface::Chain;

/// A mesh's silhouette zigzags along its edges, a little behind the faces beside it.
const SILHOUETTE_SLACK: f64 = 0.5;

/// Up to this many objects are shared out singly, since one may be most of the work, and make one batch.
const FEW: usize = 512;

/// The items of `objects` in order, in batches. Unless the pass `is_spatial`, fills are for the painter.
pub fn sketch(objects: &[&Object], stage: &Stage, is_spatial: bool) -> Vec<Vec<Item>> {
    let size = if objects.len() <= FEW { 1 } else { (objects.len() / 32).min(1024) };
    let batch = |(index, objects): (usize, &[&Object])| {
        let items = Vec::with_capacity(objects.len());
        let mut sketch =
            Sketch { stage, is_spatial, liner: Liner::default(), parts: Vec::new(), items };
        for (rank, object) in (index * size..).zip(objects) {
            match &object.shape {
                Shape::Flat(flat) => sketch.flat(flat, object, rank),
                Shape::Markers(markers) => sketch.markers(markers, object, rank),
                Shape::Solid(solid) => sketch.solid(solid, object, rank),
                Shape::Label(label) => sketch.label(label, object, rank),
                _ => {}
            }
        }
        sketch.items
    };
    let batches = objects.par_chunks(size).with_max_len(1).enumerate().map(batch);
    if size == 1 { vec![batches.flatten_iter().collect()] } else { batches.collect() }
}

struct Sketch<'a> {
    stage: &'a Stage,
    is_spatial: bool,
    liner: Liner,
    parts: Vec<Stretch>,
    items: Vec<Item>,
}

impl Sketch<'_> {
    fn flat(&mut self, Flat { outline, ink, fill }: &Flat, object: &Object, rank: usize) {
        let stage = self.stage;
        if let &Some((color, rule)) = fill {
            let projector =
                Projector { tolerance: Stage::FINE, ..stage.projector(object, 0.0, false) };
            let polygons = areas::polygons(outline, &projector, stage.volume, &mut self.liner);
            let part = match self.is_spatial {
                true => areas::in_depth(&polygons, color, rule, &projector),
                false => areas::painted(&polygons, color, rule),
            };
            self.items.extend((!polygons.is_empty()).then_some(Item { rank, part }));
            // A disc of pixels reaches out to Bresenham's circle, as it would if it were outlined.
            let is_disc = matches!(outline, Outline::Ellipse(ellipse) if ellipse.is_whole());
            if stage.is_aliased && is_disc && ink.is_none() && color.alpha >= 1.0 {
                self.stroke(outline, &Ink::plain(color, stage.unit.recip()), object, rank);
            }
        }
        if let Some(ink) = ink {
            self.stroke(outline, ink, object, rank);
        }
    }

    fn stroke(&mut self, outline: &Outline, ink: &Ink, object: &Object, rank: usize) {
        let stage = self.stage;
        let mut projector = stage.projector(object, ink.reach() + ink.halo, self.is_spatial);
        // A head needs the true tangent, and a wide stroke magnifies the turn from chord to chord.
        if ink.arrow.is_some() || ink.pen.width * stage.unit > 6.0 {
            projector.tolerance = Stage::FINE / if ink.arrow.is_some() { 4.0 } else { 1.0 };
        }
        let slack =
            if matches!(outline, Outline::Polyline { .. }) { 0.0 } else { projector.tolerance };
        let stroker = Stroker { stage, projector: &projector, ink, rank, slack };
        if let (Outline::Ellipse(ellipse), true, None) = (outline, stroker.is_thin(), ink.arrow)
            && let Some(wires) = bresenham::conic(ellipse, &projector)
        {
            let stroker = Stroker { slack: 0.75, ..stroker };
            return self.items.extend(wires.into_iter().map(|wire| stroker.strand(wire, false)));
        }
        let Self { liner, parts, items, .. } = self;
        liner.each(outline, &projector, ink.pen.dash.is_some(), |line| {
            stroker.stroke(&line, parts, items)
        });
    }

    fn solid(&mut self, solid: &Solid, object: &Object, rank: usize) {
        let stage = self.stage;
        let has_lines = solid.edges.is_some() || solid.isolines != [0; 2];
        let ink = solid.ink.as_ref().filter(|_| has_lines);
        let projector = stage.projector(object, ink.map_or(0.0, Ink::reach), true);
        let skin = solid.surface.tessellate(&projector);
        let edges = solid
            .edges
            .filter(|_| ink.is_some())
            .map(|which| solid.surface.edges(&skin, &projector, which));
        if let Some(coat) = &solid.coat {
            let transform = DMat4::from(object.transform());
            let skin = stage.volume.iter().fold(skin, |skin, volume| volume.skin(skin, transform));
            let sheet = solids::sheet(skin, coat, &projector, stage.to_view * transform);
            self.items.push(Item { rank, part: Part::Sheet(Box::new((sheet, projector))) });
        }
        let Some(ink) = ink else { return };
        let fine = Ink { pen: Pen { width: ink.pen.width / 2.0, ..ink.pen.clone() }, ..*ink };
        let isolines = solid.surface.isolines(&projector, solid.isolines);
        let lines = isolines
            .iter()
            .map(|chain| (chain, &fine))
            .chain(edges.iter().flatten().map(|chain| (chain, ink)));
        for (Chain { points, is_closed, is_silhouette }, ink) in lines {
            let slack = match (solid.surface.is_faceted(), is_silhouette) {
                (false, _) => projector.tolerance,
                (true, true) => SILHOUETTE_SLACK * stage.unit,
                (true, false) => 0.0,
            };
            let points = self.liner.lift(points, *is_closed, &projector);
            let line = Line { points, closed: *is_closed, is_terminal: [false; 2] };
            Stroker { stage, projector: &projector, ink, rank, slack }.stroke(
                &line,
                &mut self.parts,
                &mut self.items,
            );
        }
    }

    fn markers(&mut self, markers: &Markers, object: &Object, rank: usize) {
        let stage = self.stage;
        let projector = stage.projector(object, markers.reach(), false);
        let outline = markers.outline.as_ref().map(|pen| stage.pen(pen));
        let (size, radius) = (markers.size * stage.unit, markers.reach() * stage.unit);
        for (index, &point) in markers.points.iter().enumerate() {
            let is_in_sight = |anchor: &glam::DVec3| {
                projector.region.contains(anchor.xy())
                    && anchor.is_finite()
                    && stage.volume.is_none_or(|it| it.holds(projector.homogeneous(point)))
            };
            let Some(anchor) = projector.page(point).filter(is_in_sight) else { continue };
            let own = |fill: Color| {
                markers
                    .colors
                    .get(index)
                    .map_or(fill, |&own| Color { alpha: fill.alpha, ..Color::from_bytes(own) })
            };
            let art = Art::Marker {
                marker: markers.marker,
                size,
                fill: markers.fill.map(own),
                outline: outline.clone(),
            };
            self.items.push(Item {
                rank,
                part: Part::Stamp(Stamp { anchor, radius, hidden: markers.hidden, art }),
            });
        }
    }

    fn label(&mut self, label: &Label, object: &Object, rank: usize) {
        let (unit, footprint) = (self.stage.unit, label.footprint());
        let reach = footprint.min.abs().max(footprint.max.abs()).max_element();
        let projector = self.stage.projector(object, reach, false);
        let anchor = projector
            .page(label.at)
            .filter(|at| projector.region.contains(at.xy()) && at.is_finite());
        let Some(anchor) = anchor else { return };
        let art = Art::Label(Box::new(Label {
            size: label.size * unit,
            offset: label.offset * unit,
            ..label.clone()
        }));
        self.items.push(Item {
            rank,
            part: Part::Stamp(Stamp { anchor, radius: reach * unit, hidden: label.hidden, art }),
        });
    }
}

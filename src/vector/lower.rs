//! Turns a drawing's layers into items.

use glam::DVec2;

use super::item::{self, Effect, Fill, Glyphs, Item};
use super::path::Path;
use super::{cells, fit, strokes, surfaces};
use crate::color::Color;
use crate::drawing::{Content, Drawing, Label, Mark, Marks};
use crate::geometry::Rect;
use crate::text;

/// Everything on the page, the background included, in painting order.
pub fn lower(drawing: &Drawing) -> Vec<Item<'_>> {
    let page = Rect::new(DVec2::ZERO, drawing.size.as_dvec2());
    let paper = Some(drawing.background).filter(|color| color.alpha >= 1.0);
    let cover = |color| Item::fill(Path::rect(page), color);
    if !drawing.antialias {
        return paper.map(cover).into_iter().chain([cells::lower(drawing, 1, paper)]).collect();
    }
    let mut items =
        Vec::from_iter((drawing.background.alpha > 0.0).then(|| cover(drawing.background)));
    let dpi = (page.size() / drawing.inches).min_element();
    let mut painted = Rect::EMPTY;
    for layer in drawing.layers.iter().filter(|layer| layer.clip.has_area()) {
        let backdrop = paper.filter(|_| !painted.intersection(layer.clip).has_area());
        let content = match &layer.content {
            Content::Marks(marks) => lower_marks(marks, layer.clip),
            Content::Cells { drawing, zoom } => vec![cells::lower(drawing, *zoom, backdrop)],
            Content::Surfaces(all) => surfaces::lower(all, layer.clip, dpi, backdrop),
        };
        let bounds = item::bounds(&content);
        let shown = bounds.intersection(layer.clip);
        if !shown.has_area() {
            continue;
        }
        painted = painted.union(shown);
        if shown == bounds || layer.clip == page {
            items.extend(content);
        } else {
            items.push(Item::Group(Effect::Clip(Path::rect(layer.clip)), content));
        }
    }
    items
}

fn lower_marks(marks: &Marks, clip: Rect) -> Vec<Item<'_>> {
    let mut items = Vec::new();
    for mark in &marks.items {
        match mark {
            Mark::Stroke(stroke) => strokes::lower(stroke, marks, &mut items),
            Mark::Fill(fill) => {
                let path = fit::polygons(fill.contours.iter());
                let fill = Fill { path, rule: fill.rule, color: fill.color };
                items.extend((!fill.path.0.is_empty()).then_some(Item::Fill(fill)));
            }
            Mark::Label(label) => items.extend(lower_label(label, clip)),
            Mark::Pixels(pixels) => items.push(cells::lower_spans(pixels)),
        }
    }
    items
}

/// Nothing for a label that is blank or out of sight.
fn lower_label(Label { block, transform, color }: &Label, clip: Rect) -> Option<Item<'_>> {
    let transform = *transform;
    let corners = block.ink.corners().map(|corner| transform.transform_point2(corner));
    let bounds = Rect::from_iter(corners);
    if block.ink.is_empty() || !bounds.intersection(clip).has_area() {
        return None;
    }
    let mut items = Vec::new();
    for marks in block.marks.chunk_by(|a, b| a.color() == b.color()) {
        let own = marks[0].color().unwrap_or(Color { alpha: 1.0, ..*color });
        let opaque = Color { alpha: 1.0, ..own };
        let parts = marks.iter().map(|mark| match mark {
            text::Mark::Run(run) => Item::Glyphs(Glyphs { run, transform, color: opaque, bounds }),
            text::Mark::Shape(shape) => {
                Item::fill(Path::from_outline(&shape.path, transform), opaque)
            }
        });
        items.extend(Item::faded(parts.collect(), own.alpha * color.alpha));
    }
    Some(Item::Group(Effect::Label(&block.text), items))
}

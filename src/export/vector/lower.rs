//! Lowering: converts the layers of a display list to [`VectorItem`]s.

use glam::DVec2;

use super::item::{self, GroupEffect, VectorFill, VectorGlyphs, VectorItem};
use super::path::VectorPath;
use super::{fit, pixels, strokes, surfaces};
use crate::base::Rect;
use crate::base::color::Color;
use crate::render::display_list::{DisplayList, LabelMark, LayerContent, Mark, Marks};
use crate::text::TextElement;

/// Returns the items of the whole page in painting order, starting with the background.
pub fn lower(list: &DisplayList) -> Vec<VectorItem<'_>> {
    let page = Rect::new(DVec2::ZERO, list.size.as_dvec2());
    let opaque_background = Some(list.background).filter(|color| color.alpha >= 1.0);
    let fill_page = |color| VectorItem::fill(VectorPath::rect(page), color);
    if !list.antialias {
        // Aliased output is defined by its pixels, so export those instead of the geometry.
        let pixels = pixels::lower(list, 1, opaque_background);
        return opaque_background.map(fill_page).into_iter().chain([pixels]).collect();
    }
    let mut items =
        Vec::from_iter((list.background.alpha > 0.0).then(|| fill_page(list.background)));
    let dpi = (page.size() / list.inches).min_element();
    let mut painted = Rect::EMPTY;
    for layer in list.layers.iter().filter(|layer| layer.clip.has_area()) {
        // The colour under this layer is known only if no earlier layer has painted there.
        let backdrop = opaque_background.filter(|_| !painted.intersection(layer.clip).has_area());
        let content = match &layer.content {
            LayerContent::Marks(marks) => lower_marks(marks, layer.clip),
            LayerContent::Magnified { display_list, zoom } => {
                vec![pixels::lower(display_list, *zoom, backdrop)]
            }
            LayerContent::Surfaces(meshes) => surfaces::lower(meshes, layer.clip, dpi, backdrop),
        };
        let bounds = item::bounds(&content);
        let visible = bounds.intersection(layer.clip);
        if !visible.has_area() {
            continue;
        }
        painted = painted.union(visible);
        if visible == bounds || layer.clip == page {
            items.extend(content);
        } else {
            items.push(VectorItem::Group(GroupEffect::Clip(VectorPath::rect(layer.clip)), content));
        }
    }
    items
}

fn lower_marks(marks: &Marks, clip: Rect) -> Vec<VectorItem<'_>> {
    let mut items = Vec::new();
    for mark in &marks.items {
        match mark {
            Mark::Stroke(stroke) => strokes::lower(stroke, marks, &mut items),
            Mark::Fill(fill) => {
                let path = fit::polygons(fill.contours.iter());
                let fill = VectorFill { path, rule: fill.rule, color: fill.color };
                items.extend((!fill.path.0.is_empty()).then_some(VectorItem::Fill(fill)));
            }
            Mark::Label(label) => items.extend(lower_label(label, clip)),
            Mark::Pixels(pixels) => items.push(pixels::lower_spans(pixels)),
        }
    }
    items
}

/// Returns `None` if the label is blank or lies outside `clip`.
fn lower_label(
    LabelMark { block, transform, color }: &LabelMark,
    clip: Rect,
) -> Option<VectorItem<'_>> {
    let transform = *transform;
    let corners = block.ink_bounds.corners().map(|corner| transform.transform_point2(corner));
    let bounds = Rect::from_iter(corners);
    if block.ink_bounds.is_empty() || !bounds.intersection(clip).has_area() {
        return None;
    }
    let mut items = Vec::new();
    for elements in block.elements.chunk_by(|a, b| a.color() == b.color()) {
        let run_color = elements[0].color().unwrap_or(Color { alpha: 1.0, ..*color });
        let opaque = Color { alpha: 1.0, ..run_color };
        let parts = elements.iter().map(|element| match element {
            TextElement::Run(run) => {
                VectorItem::Glyphs(VectorGlyphs { run, transform, color: opaque, bounds })
            }
            TextElement::Shape(shape) => {
                VectorItem::fill(VectorPath::from_outline(&shape.path, transform), opaque)
            }
        });
        items.extend(VectorItem::with_opacity(parts.collect(), run_color.alpha * color.alpha));
    }
    Some(VectorItem::Group(GroupEffect::Label(&block.text), items))
}

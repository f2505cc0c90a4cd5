//! Lowers labels to glyphs and fills, in groups that carry their text.

use std::sync::Arc;

use super::item::{GroupEffect, VectorGlyphs, VectorItem};
use super::path::VectorPath;
use crate::base::Rect;
use crate::base::color::Color;
use crate::render::display_list::LabelMark;
use crate::text::TextElement;

/// Returns `None` if the label is blank or lies outside `clip`.
pub fn lower<'a>(label: &'a LabelMark, clip: Rect) -> Option<VectorItem<'a>> {
    let (block, transform) = (&label.block, label.transform);
    let corners = block.ink_bounds.corners().map(|corner| transform.transform_point2(corner));
    let bounds = Rect::from_iter(corners);
    if block.ink_bounds.is_empty() || !bounds.intersection(clip).has_area() {
        return None;
    }
    let opaque_item = |element: &'a TextElement| {
        let color = Color { alpha: 1.0, ..element.color().unwrap_or(label.color) };
        match element {
            TextElement::Run(run) => {
                VectorItem::Glyphs(VectorGlyphs { run, transform, color, bounds })
            }
            TextElement::Shape(shape) => {
                VectorItem::fill(VectorPath::from_outline(&shape.path, transform), color)
            }
        }
    };
    let alpha = |it: &TextElement| it.color().map_or(1.0, |own| own.alpha) * label.color.alpha;
    let shares_layer =
        |a: &TextElement, b: &TextElement| a.color() == b.color() || alpha(a).min(alpha(b)) >= 1.0;
    let formula = |element: &TextElement| element.transcript().map(Arc::as_ptr);

    let (mut items, mut previous_formula) = (Vec::new(), None);
    for layer in block.elements.chunk_by(shares_layer) {
        let mut parts = Vec::new();
        for span in layer.chunk_by(|a, b| formula(a) == formula(b)) {
            let span_items = span.iter().map(opaque_item);
            let Some(transcript) = span[0].transcript() else {
                parts.extend(span_items);
                continue;
            };
            // A formula that is spread over several layers has all its text in the first.
            let is_continued = previous_formula == formula(&span[0]);
            let text = if is_continued { "" } else { &**transcript };
            parts.push(VectorItem::Group(GroupEffect::ActualText(text), span_items.collect()));
            previous_formula = formula(&span[0]);
        }
        items.extend(VectorItem::with_opacity(parts, alpha(&layer[0])));
    }
    Some(VectorItem::Group(GroupEffect::Label(&block.text), items))
}

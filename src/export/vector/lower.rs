//! Lowering: converts the layers of a display list to [`VectorItem`]s.

use glam::DVec2;

use super::item::{self, GroupEffect, VectorFill, VectorItem};
use super::path::VectorPath;
use super::{batch, fit, labels, pixels, strokes, surfaces};
use crate::base::Rect;
use crate::base::color::Color;
use crate::base::error::Diagnostic;
use crate::base::memory::Reservation;
use crate::render::display_list::{DisplayList, LayerContent, Mark, Marks};

/// The marks of a layer are batched if they make more items than this. Fewer keep an element each,
/// in their order, which suits a drawing program.
const MAX_UNBATCHED_ITEMS: usize = 1000;

/// Returns the items of the whole page in painting order, starting with the background.
///
/// `memory` grows by what it takes to rasterize and to write any images, which can fail.
pub fn lower<'a>(
    list: &'a DisplayList,
    memory: &mut Reservation,
) -> Result<Vec<VectorItem<'a>>, Diagnostic> {
    if !list.antialias {
        // Aliased output is defined by its pixels, so export those instead of the geometry.
        return pixels::lower(list, 1, memory);
    }
    let page = Rect::new(DVec2::ZERO, list.size.as_dvec2());
    let opaque_background = Some(list.background).filter(|color| color.alpha >= 1.0);
    let fill_page = |color| VectorItem::fill(VectorPath::rect(page), color);
    let mut items =
        Vec::from_iter((list.background.alpha > 0.0).then(|| fill_page(list.background)));
    let dpi = (page.size() / list.inches).min_element();
    let mut painted = Rect::EMPTY;
    for layer in list.layers.iter().filter(|layer| layer.clip.has_area()) {
        // The colour under this layer is known only if no earlier layer has painted there.
        let backdrop = opaque_background.filter(|_| !painted.intersection(layer.clip).has_area());
        let content = lower_content(&layer.content, layer.clip, dpi, backdrop, memory)?;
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
    Ok(items)
}

fn lower_content<'a>(
    content: &'a LayerContent,
    clip: Rect,
    dpi: f64,
    backdrop: Option<Color>,
    memory: &mut Reservation,
) -> Result<Vec<VectorItem<'a>>, Diagnostic> {
    match content {
        LayerContent::Marks(marks) => Ok(lower_marks(marks, clip)),
        LayerContent::Surfaces(meshes) => surfaces::lower(meshes, clip, dpi, backdrop, memory),
        LayerContent::RoundClip { bounds, content } => {
            let items = lower_content(content, clip, dpi, backdrop, memory)?;
            Ok(vec![VectorItem::Group(GroupEffect::Clip(VectorPath::ellipse(*bounds)), items)])
        }
        LayerContent::Magnified { display_list, zoom } => {
            pixels::lower(display_list, *zoom, memory)
        }
    }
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
            Mark::Label(label) => items.extend(labels::lower(label, clip)),
            Mark::Pixels(pixels) => items.extend(pixels::lower_spans(pixels)),
        }
    }
    if items.len() > MAX_UNBATCHED_ITEMS { batch::merge(items, clip) } else { items }
}

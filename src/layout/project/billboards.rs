//! Projects markers and labels, which keep their size on the page.

use glam::{DVec3, Vec3Swizzles};

use super::object_projector::ObjectProjector;
use crate::base::color::Color;
use crate::layout::item::{Billboard, BillboardContent, PageItem, PageItemKind};
use crate::scene::{Label, Markers, Object};

impl ObjectProjector<'_> {
    pub fn project_markers(&mut self, markers: &Markers, object: &Object, object_index: usize) {
        let context = self.context;
        let projector = context.projector(object, markers.outset(), false);
        let outline = markers.outline.as_ref().map(|pen| context.scaled_pen(pen));
        let (size, radius) =
            (markers.size * context.pixel_ratio, markers.outset() * context.pixel_ratio);
        for (index, &point) in markers.points.iter().enumerate() {
            let is_visible = |anchor: &DVec3| {
                projector.region.contains(anchor.xy())
                    && anchor.is_finite()
                    && context.clip_box.is_none_or(|it| it.contains(projector.homogeneous(point)))
            };
            let Some(anchor) = projector.project(point).filter(is_visible) else { continue };
            let point_color = |fill: Color| {
                markers
                    .colors
                    .get(index)
                    .map_or(fill, |&bytes| Color { alpha: fill.alpha, ..Color::from_bytes(bytes) })
            };
            let content = BillboardContent::Marker {
                marker: markers.marker,
                size,
                fill: markers.fill.map(point_color),
                outline: outline.clone(),
            };
            self.items.push(PageItem {
                object_index,
                kind: PageItemKind::Billboard(Billboard {
                    anchor,
                    radius,
                    hidden: markers.hidden,
                    content,
                }),
            });
        }
    }

    pub fn project_label(&mut self, label: &Label, object: &Object, object_index: usize) {
        let (pixel_ratio, footprint) = (self.context.pixel_ratio, label.page_bounds());
        let outset = footprint.min.abs().max(footprint.max.abs()).max_element();
        let projector = self.context.projector(object, outset, false);
        let anchor = projector
            .project(label.position)
            .filter(|at| projector.region.contains(at.xy()) && at.is_finite());
        let Some(anchor) = anchor else { return };
        let content = BillboardContent::Label(Box::new(Label {
            size: label.size * pixel_ratio,
            offset: label.offset * pixel_ratio,
            ..label.clone()
        }));
        self.items.push(PageItem {
            object_index,
            kind: PageItemKind::Billboard(Billboard {
                anchor,
                radius: outset * pixel_ratio,
                hidden: label.hidden,
                content,
            }),
        });
    }
}

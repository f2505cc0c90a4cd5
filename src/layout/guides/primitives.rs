//! Small objects in CSS pixels.

use glam::DVec2;

use crate::base::Rect;
use crate::base::color::Color;
use crate::layout::plot::padding;
use crate::render::display_list::{FillRule, LineCap, LineJoin, Pen};
use crate::scene::{
    Anchor, BoundsAccuracy, HiddenStyle, Label, Object, Outline, Outlined, Shape, StrokeStyle,
};

pub fn line(points: impl IntoIterator<Item = DVec2>, style: &StrokeStyle) -> Object {
    let points: Vec<_> = points.into_iter().map(|point| point.extend(0.0)).collect();
    Shape::stroked(
        Outline::line(points),
        StrokeStyle { hidden: HiddenStyle::Hide, ..style.clone() },
    )
    .into()
}

/// Separate strokes as one object, with no heads.
pub fn segments(ends: impl IntoIterator<Item = [DVec2; 2]>, style: &StrokeStyle) -> Object {
    let points = ends.into_iter().flat_map(|[from, to]| [from, to, DVec2::NAN]);
    line(
        points,
        &StrokeStyle {
            arrow: None,
            pen: Pen { cap: LineCap::Butt, ..style.pen.clone() },
            ..*style
        },
    )
}

pub fn rectangle(rect: Rect, style: Option<&StrokeStyle>, fill: Option<Color>) -> Object {
    let outline =
        Outline::Polyline { points: rect.corners().map(|it| it.extend(0.0)).into(), closed: true };
    let pixel_center = |style: &StrokeStyle| StrokeStyle {
        pen: Pen { join: LineJoin::Miter, ..style.pen.clone() },
        ..StrokeStyle::solid(style.pen.color, 0.0)
    };
    Shape::Outlined(Outlined {
        outline,
        stroke: style.map(pixel_center),
        fill: fill.map(|color| (color, FillRule::NonZero)),
    })
    .into()
}

/// `label`, just touching `point` from the side that `outward` points to.
pub fn label_beside(label: Label, point: DVec2, outward: DVec2) -> Label {
    let half = label.box_size() / 2.0;
    let offset = half * outward / outward.abs().max_element();
    Label { position: point.extend(0.0), anchor: Anchor::CENTER, offset, ..label }
}

pub fn text(label: Label) -> Object {
    Shape::Label(Box::new(label)).into()
}

/// The part of the page that a label takes.
pub fn label_bounds(label: &Label) -> Rect {
    label.page_bounds().translated(label.position.truncate())
}

/// The middle of the pixel that a point is in, where a thin upright line is sharp.
pub fn pixel_center(point: DVec2) -> DVec2 {
    (point + 1e-6).floor() + 0.5
}

/// The part of the page that objects take.
pub fn objects_bounds<'a>(objects: impl IntoIterator<Item = &'a Object>) -> Rect {
    let objects_bounds = |object: &Object| {
        let (bounds, padding) = (object.bounds(BoundsAccuracy::Framing), padding(object));
        Rect::new(bounds.min.truncate() + padding.min, bounds.max.truncate() + padding.max)
    };
    objects.into_iter().map(objects_bounds).fold(Rect::EMPTY, Rect::union)
}

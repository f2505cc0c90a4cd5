//! Lines, rectangles and labels in CSS pixels, from which guides are built.

use glam::{DVec2, DVec3};

use crate::base::Rect;
use crate::base::color::Color;
use crate::layout::plot::padding;
use crate::render::display_list::{LineCap, LineJoin, Pen};
use crate::scene::{
    Anchor, BoundsAccuracy, HiddenStyle, Label, Object, Outline, Outlined, Shape, StrokeStyle,
};

pub fn line(points: impl IntoIterator<Item = DVec2>, style: &StrokeStyle) -> Object {
    line_in_space(points.into_iter().map(|point| point.extend(0.0)), style)
}

pub fn line_in_space(points: impl IntoIterator<Item = DVec3>, style: &StrokeStyle) -> Object {
    Shape::stroked(
        Outline::line(Vec::from_iter(points)),
        StrokeStyle { hidden: HiddenStyle::Hide, ..style.clone() },
    )
    .into()
}

/// Makes one object of separate segments, with butt caps and no arrowheads.
pub fn segments(ends: impl IntoIterator<Item = [DVec2; 2]>, style: &StrokeStyle) -> Object {
    segments_in_space(ends.into_iter().map(|ends| ends.map(|end| end.extend(0.0))), style)
}

pub fn segments_in_space(
    ends: impl IntoIterator<Item = [DVec3; 2]>,
    style: &StrokeStyle,
) -> Object {
    let points = ends.into_iter().flat_map(|[from, to]| [from, to, DVec3::NAN]);
    line_in_space(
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
    let mitered = |style: &StrokeStyle| StrokeStyle {
        pen: Pen { join: LineJoin::Miter, ..style.pen.clone() },
        ..StrokeStyle::solid(style.pen.color, 0.0)
    };
    Shape::Outlined(Outlined::plain(outline, style.map(mitered), fill)).into()
}

/// Positions `label` so that it touches `point`, on the side that `outward` points to.
pub fn label_beside(label: Label, point: DVec2, outward: DVec2) -> Label {
    let half = label.box_size() / 2.0;
    let offset = half * outward / outward.abs().max_element();
    Label { position: point.extend(0.0), anchor: Anchor::CENTER, offset, ..label }
}

pub fn text(label: Label) -> Object {
    Shape::Label(Box::new(label)).into()
}

/// Returns a label's bounds on the page.
pub fn label_bounds(label: &Label) -> Rect {
    label.page_bounds().translated(label.position.truncate())
}

/// Returns the shift that brings `rect` between the sides of `limits`, or centres it on them if it
/// is wider.
pub fn shift_between(rect: Rect, limits: Rect) -> f64 {
    let [least, most] = [limits.min.x - rect.min.x, limits.max.x - rect.max.x];
    if least <= most { 0.0_f64.clamp(least, most) } else { least.midpoint(most) }
}

/// Returns the centre of the pixel that contains `point`, where a thin axis-aligned line is sharp.
pub fn pixel_center(point: DVec2) -> DVec2 {
    (point + 1e-6).floor() + 0.5
}

/// Returns the bounds of objects on the page, including stroke widths and labels.
pub fn objects_bounds<'a>(objects: impl IntoIterator<Item = &'a Object>) -> Rect {
    let object_bounds = |object: &Object| {
        let (bounds, padding) = (object.bounds(BoundsAccuracy::Framing), padding(object));
        Rect::new(bounds.min.truncate() + padding.min, bounds.max.truncate() + padding.max)
    };
    objects.into_iter().map(object_bounds).fold(Rect::EMPTY, Rect::union)
}

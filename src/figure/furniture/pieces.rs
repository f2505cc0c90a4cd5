//! Small objects in CSS pixels.

use glam::DVec2;

use crate::color::Color;
use crate::drawing::{Cap, FillRule, Join, Pen};
use crate::figure::plot::padding;
use crate::geometry::Rect;
use crate::scene::{Anchor, Detail, Flat, Hidden, Ink, Label, Object, Outline, Shape};

pub fn line(points: impl IntoIterator<Item = DVec2>, ink: &Ink) -> Object {
    let points: Vec<_> = points.into_iter().map(|point| point.extend(0.0)).collect();
    Shape::stroked(Outline::line(points), Ink { hidden: Hidden::Hide, ..ink.clone() }).into()
}

/// Separate strokes as one object, with no heads.
pub fn strokes(ends: impl IntoIterator<Item = [DVec2; 2]>, ink: &Ink) -> Object {
    let points = ends.into_iter().flat_map(|[from, to]| [from, to, DVec2::NAN]);
    line(points, &Ink { arrow: None, pen: Pen { cap: Cap::Butt, ..ink.pen.clone() }, ..*ink })
}

pub fn rectangle(rect: Rect, ink: Option<&Ink>, fill: Option<Color>) -> Object {
    let outline =
        Outline::Polyline { points: rect.corners().map(|it| it.extend(0.0)).into(), closed: true };
    let sharp = |ink: &Ink| Ink {
        pen: Pen { join: Join::Miter, ..ink.pen.clone() },
        ..Ink::plain(ink.pen.color, 0.0)
    };
    Shape::Flat(Flat {
        outline,
        ink: ink.map(sharp),
        fill: fill.map(|color| (color, FillRule::NonZero)),
    })
    .into()
}

/// `label`, just touching `point` from the side that `outward` points to.
pub fn beyond(label: Label, point: DVec2, outward: DVec2) -> Label {
    let half = label.box_size() / 2.0;
    let offset = half * outward / outward.abs().max_element();
    Label { at: point.extend(0.0), anchor: Anchor::CENTER, offset, ..label }
}

pub fn text(label: Label) -> Object {
    Shape::Label(Box::new(label)).into()
}

/// The part of the page that a label takes.
pub fn room(label: &Label) -> Rect {
    label.footprint().translated(label.at.truncate())
}

/// The middle of the pixel that a point is in, where a thin upright line is sharp.
pub fn sharp(point: DVec2) -> DVec2 {
    (point + 1e-6).floor() + 0.5
}

/// The part of the page that objects take.
pub fn extent<'a>(objects: impl IntoIterator<Item = &'a Object>) -> Rect {
    let extent = |object: &Object| {
        let (bounds, padding) = (object.bounds(Detail::Framing), padding(object));
        Rect::new(bounds.min.truncate() + padding.min, bounds.max.truncate() + padding.max)
    };
    objects.into_iter().map(extent).fold(Rect::EMPTY, Rect::union)
}

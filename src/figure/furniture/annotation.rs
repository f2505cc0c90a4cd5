//! Angle marks and dimension lines. They lie in the scene, but keep their size on the page.

use glam::{DMat4, DVec2, DVec3, Vec4Swizzles};

use super::pieces::{beyond, line, strokes, text};
use crate::camera::Projector;
use crate::geometry::direction;
use crate::scene::{Annotation, Arrow, Ink, Label, Measure, Object, Shape};

/// The objects in CSS pixels that draw `object`, if it is an annotation and can be seen.
pub fn annotation(object: &Object, to_canvas: DMat4) -> Vec<Object> {
    let Shape::Annotation(mark) = &object.shape else { return Vec::new() };
    let sight = Sight(to_canvas * DMat4::from(object.transform()));
    let drawn = match mark.measure {
        Measure::Angle { points, radius, is_square } => {
            angle(mark, points, radius, is_square, sight)
        }
        Measure::Length { points, offset, direction } => {
            dimension(mark, points, offset, direction, sight)
        }
    };
    drawn.unwrap_or_default()
}

#[derive(Clone, Copy)]
struct Sight(DMat4);

impl Sight {
    fn point(self, point: DVec3) -> Option<DVec2> {
        let point = self.0 * point.extend(1.0);
        Some(point.xy() / point.w)
            .filter(|at| point.w >= Projector::NEAR && at.abs().max_element() < 1e9)
    }

    /// What a small step from `point` along `vector` becomes, in proportion.
    fn vector(self, point: DVec3, vector: DVec3) -> DVec2 {
        let (point, vector) = (self.0 * point.extend(1.0), self.0 * vector.extend(0.0));
        (vector.xy() - point.xy() * vector.w / point.w) / point.w
    }
}

fn angle(
    mark: &Annotation,
    [first, vertex, last]: [DVec3; 3],
    radius: f64,
    is_square: bool,
    sight: Sight,
) -> Option<Vec<Object>> {
    let (center, from, to) =
        (sight.point(vertex)?, (first - vertex).normalize(), (last - vertex).normalize());
    let aside =
        (to - from * to.dot(from)).try_normalize().or(DVec3::Z.cross(from).try_normalize())?;
    let degrees = libm::atan2(to.dot(aside), to.dot(from)).abs().to_degrees();
    // The arc lies in the angle's own plane, and its longest radius on the page is `radius`.
    let seen = |degrees: f64| {
        sight.vector(vertex, from * direction(degrees).x + aside * direction(degrees).y)
    };
    let scale =
        radius / (0..12).map(|turn| seen(15.0 * f64::from(turn)).length()).fold(1e-300, f64::max);
    let points: Vec<_> = if is_square {
        let [a, b] = [0.0, degrees].map(|arm| seen(arm) * scale * 0.45);
        vec![a, a + b, b]
    } else {
        (0..=64).map(|step| seen(degrees * f64::from(step) / 64.0) * scale).collect()
    };
    let middle = points[points.len() / 2];
    let label = mark.text.as_ref().map(|block| {
        let (label, outward) = (mark.lettering.label(block), middle.normalize_or(DVec2::Y));
        let gap = 3.0 + (label.box_size() / 2.0).dot(outward.abs());
        text(Label { at: (center + middle + outward * gap).extend(0.0), ..label })
    });
    let arc = mark.ink.as_ref().map(|ink| line(points.iter().map(|&point| center + point), ink));
    Some(arc.into_iter().chain(label).collect())
}

fn dimension(
    mark: &Annotation,
    points: [DVec3; 2],
    offset: f64,
    direction: Option<DVec3>,
    sight: Sight,
) -> Option<Vec<Object>> {
    let feet = [sight.point(points[0])?, sight.point(points[1])?];
    // Seen end on, there is no length to show.
    let along = Some(feet[1] - feet[0]).filter(|it| it.length() > 1.0)?.normalize();
    let given =
        direction.and_then(|way| sight.vector(points[0].midpoint(points[1]), way).try_normalize());
    let way = given.unwrap_or(along.perp()) * offset.signum();
    let ends = feet.map(|foot| foot + way * offset.abs());
    let mut objects = Vec::new();
    if let Some(ink) = &mark.ink {
        if offset.abs() > 3.0 {
            objects.push(strokes(
                [0, 1].map(|end| [feet[end] + way * 3.0, ends[end] + way * 5.0]),
                ink,
            ));
        }
        match ink.arrow.filter(|arrow| 2.6 * arrow.length > ends[0].distance(ends[1])) {
            // With no room between the extension lines, the arrows point in from outside.
            Some(arrow) => {
                let inward =
                    Ink { arrow: Some(Arrow { ends: [false, true], ..arrow }), ..ink.clone() };
                let tail = along * 2.0 * arrow.length;
                objects.extend([
                    line([ends[0] - tail, ends[0]], &inward),
                    line([ends[1] + tail, ends[1]], &inward),
                ]);
                objects.push(strokes([ends], ink));
            }
            None => objects.push(line(ends, ink)),
        }
    }
    objects.extend(mark.text.as_ref().map(|block| {
        let label = mark.lettering.label(block);
        let normal = along.perp() * along.perp().dot(way).signum();
        let point = ends[0].midpoint(ends[1]) + normal * 0.35 * label.size;
        if block.bounds.size().x < 1.0 {
            return text(beyond(label, point, normal));
        }
        let heading =
            if along.x.abs() < 0.01 { along * along.y.signum() } else { along * along.x.signum() };
        text(Label {
            at: (point + normal * label.box_size().y / 2.0).extend(0.0),
            heading,
            ..label
        })
    }));
    Some(objects)
}

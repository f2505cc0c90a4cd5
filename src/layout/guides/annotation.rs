//! Angle marks and dimension lines. Their points are in the scene, but their size is fixed on the
//! page.

use glam::{DMat4, DVec2, DVec3, Vec4Swizzles};

use super::primitives::{label_beside, line, segments, text};
use crate::base::unit_vector;
use crate::geometry::camera::Projector;
use crate::scene::{Annotation, Arrow, Label, Measurement, Object, Shape, StrokeStyle};

/// Returns the objects, in CSS pixels, that draw `object`. There are none unless it is an
/// annotation in front of the eye.
pub fn annotation(object: &Object, to_canvas: DMat4) -> Vec<Object> {
    let Shape::Annotation(annotation) = &object.shape else { return Vec::new() };
    let projection = CanvasProjection(to_canvas * DMat4::from(object.transform()));
    let drawn = match annotation.measurement {
        Measurement::Angle { points, radius, is_square } => {
            angle(annotation, points, radius, is_square, projection)
        }
        Measurement::Length { points, offset, direction } => {
            dimension(annotation, points, offset, direction, projection)
        }
    };
    drawn.unwrap_or_default()
}

#[derive(Clone, Copy)]
struct CanvasProjection(DMat4);

impl CanvasProjection {
    fn point(self, point: DVec3) -> Option<DVec2> {
        let point = self.0 * point.extend(1.0);
        Some(point.xy() / point.w)
            .filter(|at| point.w >= Projector::MIN_W && at.abs().max_element() < 1e9)
    }

    /// Returns the derivative of the projection at `point` along `vector`.
    fn vector(self, point: DVec3, vector: DVec3) -> DVec2 {
        let (point, vector) = (self.0 * point.extend(1.0), self.0 * vector.extend(0.0));
        (vector.xy() - point.xy() * vector.w / point.w) / point.w
    }
}

fn angle(
    annotation: &Annotation,
    [first, vertex, last]: [DVec3; 3],
    radius: f64,
    is_square: bool,
    projection: CanvasProjection,
) -> Option<Vec<Object>> {
    let (center, from, to) =
        (projection.point(vertex)?, (first - vertex).normalize(), (last - vertex).normalize());
    let perpendicular =
        (to - from * to.dot(from)).try_normalize().or(DVec3::Z.cross(from).try_normalize())?;
    let degrees = libm::atan2(to.dot(perpendicular), to.dot(from)).abs().to_degrees();
    // The arc lies in the angle's own plane, and its longest radius on the page is `radius`.
    let projected = |degrees: f64| {
        projection
            .vector(vertex, from * unit_vector(degrees).x + perpendicular * unit_vector(degrees).y)
    };
    let scale = radius
        / (0..12).map(|turn| projected(15.0 * f64::from(turn)).length()).fold(1e-300, f64::max);
    let points: Vec<_> = if is_square {
        let [a, b] = [0.0, degrees].map(|arm| projected(arm) * scale * 0.45);
        vec![a, a + b, b]
    } else {
        (0..=64).map(|step| projected(degrees * f64::from(step) / 64.0) * scale).collect()
    };
    let middle = points[points.len() / 2];
    let label = annotation.text.as_ref().map(|block| {
        let (label, outward) = (annotation.label_style.label(block), middle.normalize_or(DVec2::Y));
        let gap = 3.0 + (label.box_size() / 2.0).dot(outward.abs());
        text(Label { position: (center + middle + outward * gap).extend(0.0), ..label })
    });
    let arc = annotation
        .stroke
        .as_ref()
        .map(|style| line(points.iter().map(|&point| center + point), style));
    Some(arc.into_iter().chain(label).collect())
}

fn dimension(
    annotation: &Annotation,
    points: [DVec3; 2],
    offset: f64,
    direction: Option<DVec3>,
    projection: CanvasProjection,
) -> Option<Vec<Object>> {
    let feet = [projection.point(points[0])?, projection.point(points[1])?];
    // Seen end-on, there is no length to show.
    let along = Some(feet[1] - feet[0]).filter(|it| it.length() > 1.0)?.normalize();
    let given = direction.and_then(|extension| {
        projection.vector(points[0].midpoint(points[1]), extension).try_normalize()
    });
    let extension = given.unwrap_or(along.perp()) * offset.signum();
    let ends = feet.map(|foot| foot + extension * offset.abs());
    let mut objects = Vec::new();
    if let Some(style) = &annotation.stroke {
        if offset.abs() > 3.0 {
            objects.push(segments(
                [0, 1].map(|end| [feet[end] + extension * 3.0, ends[end] + extension * 5.0]),
                style,
            ));
        }
        match style.arrow.filter(|arrow| 2.6 * arrow.length > ends[0].distance(ends[1])) {
            // If the arrows do not fit between the extension lines, they point in from outside.
            Some(arrow) => {
                let inward = StrokeStyle {
                    arrow: Some(Arrow { ends: [false, true], ..arrow }),
                    ..style.clone()
                };
                let tail = along * 2.0 * arrow.length;
                objects.extend([
                    line([ends[0] - tail, ends[0]], &inward),
                    line([ends[1] + tail, ends[1]], &inward),
                ]);
                objects.push(segments([ends], style));
            }
            None => objects.push(line(ends, style)),
        }
    }
    objects.extend(annotation.text.as_ref().map(|block| {
        let label = annotation.label_style.label(block);
        let normal = along.perp() * along.perp().dot(extension).signum();
        let point = ends[0].midpoint(ends[1]) + normal * 0.35 * label.size;
        if block.anchor_bounds.size().x < 1.0 {
            return text(label_beside(label, point, normal));
        }
        let baseline_direction =
            if along.x.abs() < 0.01 { along * along.y.signum() } else { along * along.x.signum() };
        text(Label {
            position: (point + normal * label.box_size().y / 2.0).extend(0.0),
            baseline_direction,
            ..label
        })
    }));
    Some(objects)
}

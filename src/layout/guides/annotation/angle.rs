//! Angle marks.

use glam::{DVec2, DVec3};

use super::projection::CanvasProjection;
use crate::base::unit_vector;
use crate::layout::guides::primitives::{line, text};
use crate::scene::{Annotation, Label, Object};

pub fn angle(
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
    let label = annotation.label.clone().map(|label| {
        let outward = middle.normalize_or(DVec2::Y);
        let gap = 3.0 + (label.box_size() / 2.0).dot(outward.abs());
        text(Label { position: (center + middle + outward * gap).extend(0.0), ..label })
    });
    let arc = annotation
        .stroke
        .as_ref()
        .map(|style| line(points.iter().map(|&point| center + point), style));
    Some(arc.into_iter().chain(label).collect())
}

//! Bounding, flattening and stroking of Bezier paths.

use glam::{DAffine2, DVec2};
use tiny_skia::{Path, PathBuilder, PathSegment, Point, Stroke};

use crate::base::{PolygonSet, Rect};

/// The most chords per curve. This limits the work on a glyph far larger than any canvas.
const MAX_CHORDS: f64 = 512.0;

/// The bounding box of the curves themselves, rather than of their control points.
pub fn tight_bounds(path: &Path) -> Rect {
    let bounds = path.compute_tight_bounds().unwrap_or(path.bounds());
    let corner = |x, y| to_dvec2(Point { x, y });
    Rect::new(corner(bounds.left(), bounds.top()), corner(bounds.right(), bounds.bottom()))
}

/// Transforms `path` and appends it to `contours`, as polygons within `tolerance` of the curves.
pub fn flatten(path: &Path, transform: DAffine2, tolerance: f64, contours: &mut PolygonSet) {
    let transformed = |point| transform.transform_point2(to_dvec2(point));
    for segment in path.segments() {
        let from = contours.points().last().copied().unwrap_or_default();
        match segment {
            PathSegment::MoveTo(to) => {
                contours.close();
                contours.push(transformed(to));
            }
            PathSegment::LineTo(to) => contours.push(transformed(to)),
            PathSegment::QuadTo(a, to) => {
                flatten_bezier([from, transformed(a), transformed(to)], tolerance, contours);
            }
            PathSegment::CubicTo(a, b, to) => {
                let controls = [from, transformed(a), transformed(b), transformed(to)];
                flatten_bezier(controls, tolerance, contours);
            }
            PathSegment::Close => {}
        }
    }
    contours.close();
}

/// Returns the outline of `path` stroked with the given `width`.
pub fn stroke(path: &Path, width: f32) -> Option<Path> {
    // Flatten first: tiny-skia strokes curves with the platform's trigonometry, whose results vary
    // between machines.
    const TOLERANCE: f64 = 2e-4;
    let mut contours = PolygonSet::default();
    flatten(path, DAffine2::IDENTITY, TOLERANCE, &mut contours);
    let is_closed = path.segments().fold(Vec::new(), |mut is_closed, segment| {
        match (segment, is_closed.last_mut()) {
            (PathSegment::MoveTo(_), _) => is_closed.push(false),
            (PathSegment::Close, Some(closed)) => *closed = true,
            _ => {}
        }
        is_closed
    });
    let mut builder = PathBuilder::new();
    for (points, closed) in contours.iter().zip(is_closed) {
        builder.move_to(points[0].x as f32, points[0].y as f32);
        points[1..].iter().for_each(|point| builder.line_to(point.x as f32, point.y as f32));
        if closed {
            builder.close();
        }
    }
    builder.finish()?.stroke(&Stroke { width, ..Stroke::default() }, (1.0 / TOLERANCE) as f32)
}

/// Appends a flattened Bezier curve, without its first point. The curve is evaluated by de
/// Casteljau's algorithm at uniform steps, whose number comes from Wang's formula.
fn flatten_bezier<const N: usize>(controls: [DVec2; N], tolerance: f64, contours: &mut PolygonSet) {
    let second_differences = controls.windows(3).map(|p| (p[0] - 2.0 * p[1] + p[2]).length());
    let deviation = ((N - 1) * (N - 2)) as f64 / 8.0 * second_differences.fold(0.0, f64::max);
    let count = (deviation / tolerance).sqrt().ceil().min(MAX_CHORDS);
    for step in 1..count as u32 {
        let t = f64::from(step) / count;
        let mut points = controls;
        for level in (1..N).rev() {
            for index in 0..level {
                points[index] = points[index].lerp(points[index + 1], t);
            }
        }
        contours.push(points[0]);
    }
    contours.push(controls[N - 1]);
}

fn to_dvec2(point: Point) -> DVec2 {
    DVec2::new(point.x.into(), point.y.into())
}

//! Collects outlines, normalizes their winding direction, and applies synthetic bold.
//!
//! Outer contours are clockwise in TrueType, counter-clockwise in CFF, and either in TeX's stretchy
//! shapes. When filled together, opposite windings would cancel where a rule overlaps a glyph.

use glam::{DAffine2, DVec2};
use skrifa::outline::OutlinePen;
use tiny_skia::{Path, PathBuilder, PathSegment};

/// A point of a contour's control polygon.
#[derive(Clone, Copy)]
struct OutlinePoint {
    position: DVec2,
    on_curve: bool,
}

/// Accumulates the contours of one glyph or shape.
pub struct OutlineCollector {
    transform: DAffine2,
    contours: Vec<Vec<OutlinePoint>>,
}

impl OutlineCollector {
    /// Creates a collector that applies `transform` to every point it receives.
    pub fn new(transform: DAffine2) -> Self {
        Self { transform, contours: Vec::new() }
    }

    pub fn add_path(&mut self, path: &Path) {
        for segment in path.segments() {
            match segment {
                PathSegment::MoveTo(to) => self.move_to(to.x, to.y),
                PathSegment::LineTo(to) => self.line_to(to.x, to.y),
                PathSegment::QuadTo(a, to) => self.quad_to(a.x, a.y, to.x, to.y),
                PathSegment::CubicTo(a, b, to) => self.curve_to(a.x, a.y, b.x, b.y, to.x, to.y),
                PathSegment::Close => self.close(),
            }
        }
    }

    /// Returns the contours as a closed path, or `None` if it is empty. The contours are reversed
    /// if their total signed area is negative, and then offset outwards by `outset`.
    pub fn finish(mut self, outset: f64) -> Option<Path> {
        let clockwise =
            self.contours.iter().map(|contour| doubled_area(contour)).sum::<f64>() < 0.0;
        let mut builder = PathBuilder::new();
        for contour in &mut self.contours {
            if clockwise {
                contour.reverse();
            }
            if outset > 0.0 {
                *contour =
                    (0..contour.len()).map(|index| offset_point(contour, index, outset)).collect();
            }
            append_contour(contour, &mut builder);
        }
        builder.finish()
    }

    fn push(&mut self, x: f32, y: f32, on_curve: bool) {
        let position = self.transform.transform_point2(DVec2::new(x.into(), y.into()));
        if let Some(contour) = self.contours.last_mut() {
            contour.push(OutlinePoint { position, on_curve });
        }
    }
}

impl OutlinePen for OutlineCollector {
    fn move_to(&mut self, x: f32, y: f32) {
        self.contours.push(Vec::new());
        self.push(x, y, true);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.push(x, y, true);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.push(x1, y1, false);
        self.push(x, y, true);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.push(x1, y1, false);
        self.quad_to(x2, y2, x, y);
    }

    fn close(&mut self) {}
}

/// Twice the signed area of a control polygon, by the shoelace formula.
fn doubled_area(contour: &[OutlinePoint]) -> f64 {
    let edges = contour.iter().zip(contour.iter().cycle().skip(1));
    edges.map(|(a, b)| a.position.perp_dot(b.position)).sum()
}

/// Offsets the two control polygon edges that meet at a point, and returns their intersection
/// (Tiller and Hanson, 1984). A miter limit shortens the offset at sharp corners.
fn offset_point(contour: &[OutlinePoint], index: usize, outset: f64) -> OutlinePoint {
    const MITER_LIMIT: f64 = 2.0;
    let point = contour[index];
    let (before, after) = contour.split_at(index);
    let mut directions =
        after.iter().chain(before).filter_map(|to| (to.position - point.position).try_normalize());
    let (Some(ahead), Some(behind)) = (directions.next(), directions.next_back()) else {
        return point;
    };
    let normal_sum = behind.perp() - ahead.perp();
    let miter = (2.0 / normal_sum.length()).min(MITER_LIMIT);
    OutlinePoint {
        position: point.position + normal_sum.normalize_or_zero() * miter * outset,
        ..point
    }
}

fn append_contour(contour: &[OutlinePoint], builder: &mut PathBuilder) {
    let position = |point: &OutlinePoint| point.position.as_vec2();
    let [first, rest @ ..] = contour else { return };
    if rest.is_empty() {
        return;
    }
    builder.move_to(position(first).x, position(first).y);
    for segment in rest.split_inclusive(|point| point.on_curve) {
        let [a, to] = [&segment[0], &segment[segment.len() - 1]].map(position);
        match segment {
            [_] => builder.line_to(to.x, to.y),
            [_, b, _] => builder.cubic_to(a.x, a.y, position(b).x, position(b).y, to.x, to.y),
            _ => builder.quad_to(a.x, a.y, to.x, to.y),
        }
    }
    builder.close();
}

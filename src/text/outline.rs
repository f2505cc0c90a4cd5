//! Collects outlines and makes them all run the same way round.
//!
//! TrueType winds clockwise, CFF counter-clockwise and TeX's stretchy shapes either way. Filled
//! together, opposite windings would cancel where a rule meets a glyph.

use glam::{DAffine2, DVec2};
use skrifa::outline::OutlinePen;
use tiny_skia::{Path, PathBuilder, PathSegment};

/// A point of a contour's control polygon.
#[derive(Clone, Copy)]
struct OutlinePoint {
    position: DVec2,
    on_curve: bool,
}

pub struct OutlineCollector {
    transform: DAffine2,
    contours: Vec<Vec<OutlinePoint>>,
}

impl OutlineCollector {
    /// A pen that applies `transform` to whatever it is given.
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

    /// The closed contours, wound to a positive area and moved outwards by `outset`.
    pub fn finish(mut self, outset: f64) -> Option<Path> {
        let clockwise = self.contours.iter().map(|nodes| doubled_area(nodes)).sum::<f64>() < 0.0;
        let mut builder = PathBuilder::new();
        for nodes in &mut self.contours {
            if clockwise {
                nodes.reverse();
            }
            if outset > 0.0 {
                *nodes = (0..nodes.len()).map(|index| offset_point(nodes, index, outset)).collect();
            }
            append_contour(nodes, &mut builder);
        }
        builder.finish()
    }

    fn push(&mut self, x: f32, y: f32, on_curve: bool) {
        let at = self.transform.transform_point2(DVec2::new(x.into(), y.into()));
        if let Some(nodes) = self.contours.last_mut() {
            nodes.push(OutlinePoint { position: at, on_curve });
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

fn doubled_area(nodes: &[OutlinePoint]) -> f64 {
    nodes
        .iter()
        .zip(nodes.iter().cycle().skip(1))
        .map(|(a, b)| a.position.perp_dot(b.position))
        .sum()
}

/// Offsets both legs of the control polygon at a node and takes the point where they meet
/// (Tiller and Hanson, 1984), cut short at sharp corners.
fn offset_point(nodes: &[OutlinePoint], index: usize, outset: f64) -> OutlinePoint {
    const MITER_LIMIT: f64 = 2.0;
    let node = nodes[index];
    let (before, after) = nodes.split_at(index);
    let mut towards =
        after.iter().chain(before).filter_map(|to| (to.position - node.position).try_normalize());
    let (Some(ahead), Some(behind)) = (towards.next(), towards.next_back()) else { return node };
    let normals = behind.perp() - ahead.perp();
    let miter = (2.0 / normals.length()).min(MITER_LIMIT);
    OutlinePoint { position: node.position + normals.normalize_or_zero() * miter * outset, ..node }
}

fn append_contour(nodes: &[OutlinePoint], builder: &mut PathBuilder) {
    let point = |node: &OutlinePoint| node.position.as_vec2();
    let [first, rest @ ..] = nodes else { return };
    if rest.is_empty() {
        return;
    }
    builder.move_to(point(first).x, point(first).y);
    for segment in rest.split_inclusive(|node| node.on_curve) {
        let [a, to] = [&segment[0], &segment[segment.len() - 1]].map(point);
        match segment {
            [_] => builder.line_to(to.x, to.y),
            [_, b, _] => builder.cubic_to(a.x, a.y, point(b).x, point(b).y, to.x, to.y),
            _ => builder.quad_to(a.x, a.y, to.x, to.y),
        }
    }
    builder.close();
}

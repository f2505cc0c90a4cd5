//! Parts a polyline at its corners and straight sides, and covers the runs between with cubics.

use glam::DVec2;

use super::cubic;
use super::simplify::simplify;
use crate::vector::path::{Path, Segment};

/// How far a curve may be from the points that remain after thinning, and from their chords.
const TOLERANCE: f64 = 0.045;
const THINNING: f64 = 0.008;

/// A turn of 40 degrees, as a chord of the unit circle. A sharper one is a corner at any size.
const SHARPEST_BEND: f64 = 0.68;

/// The most segments that one cubic is tried on, which keeps the time linear.
const LONGEST_SPAN: usize = 512;

/// The outline of an area.
pub fn polygons<'a>(contours: impl IntoIterator<Item = &'a [DVec2]>) -> Path {
    let mut path = Path::default();
    for points in contours.into_iter().filter(|points| points.len() > 2) {
        polyline(points, true, &mut path);
    }
    path
}

/// Adds a subpath that starts at the first of `points`.
pub fn polyline(points: &[DVec2], closed: bool, path: &mut Path) {
    let points = match closed {
        true => simplify(&[points, &points[..1]].concat(), THINNING),
        false => simplify(points, THINNING),
    };
    path.0.push(Segment::Move(points[0]));
    if points.len() == 1 {
        return path.0.push(Segment::Line(points[0]));
    }
    let sides = sides(&points, closed);
    let mut start = 0;
    for run in sides.chunk_by(|a, b| !a.is_straight && !b.is_straight && a.ends_smoothly) {
        cover(&points[start..=start + run.len()], run, path);
        start += run.len();
    }
    if closed {
        path.0.pop_if(|last| matches!(last, Segment::Line(_)));
        path.0.push(Segment::Close);
    }
}

/// A segment of the polyline.
#[derive(Clone, Copy)]
struct Side {
    length: f64,
    direction: DVec2,
    /// Whether it is a true line, and not the chord of a curve.
    is_straight: bool,
    ends_smoothly: bool,
    /// The curve's directions at its start and end.
    tangents: [DVec2; 2],
}

/// A chord of length l that meets the next at an angle a is about l a / 8 from its arc. If that
/// is more than flattening would leave, the angle is a corner, or the chord a straight side.
fn sides(points: &[DVec2], closed: bool) -> Vec<Side> {
    let side = |ends: &[DVec2]| {
        let (direction, length) = (ends[1] - ends[0]).normalize_and_length();
        let tangents = [direction; 2];
        Side { length, direction, is_straight: false, ends_smoothly: false, tangents }
    };
    let mut sides: Vec<Side> = points.windows(2).map(side).collect();
    let count = sides.len();
    let joints = (0..count - usize::from(!closed)).map(|index| (index, (index + 1) % count));
    let mut turns = vec![[None; 2]; count];
    for (a, b) in joints.clone() {
        let turn = sides[a].direction.distance(sides[b].direction);
        if turn < SHARPEST_BEND && sides[a].length.min(sides[b].length) * turn / 8.0 < TOLERANCE {
            sides[a].ends_smoothly = true;
            (turns[a][1], turns[b][0]) = (Some(turn), Some(turn));
        }
    }
    for (side, [start, end]) in sides.iter_mut().zip(&turns) {
        let mean = start.or(*end).zip(end.or(*start)).map(|(start, end)| start.midpoint(end));
        side.is_straight = mean.is_none_or(|turn| side.length * turn / 8.0 > 2.0 * TOLERANCE);
    }
    for (a, b) in joints.filter(|&(a, _)| turns[a][1].is_some()) {
        let tangent = match (sides[a], sides[b]) {
            (line, _) | (_, line) if line.is_straight => line.direction,
            // That of the circle through the three points.
            (a, b) => (a.direction * b.length + b.direction * a.length).normalize(),
        };
        (sides[a].tangents[1], sides[b].tangents[0]) = (tangent, tangent);
    }
    // At a corner or an end, the last chord is taken to be that of a circle too.
    for (side, turns) in sides.iter_mut().zip(&turns) {
        if let Some(end) = turns.iter().position(Option::is_none) {
            side.tangents[end] = -side.tangents[1 - end].reflect(side.direction);
        }
    }
    sides
}

/// Adds the longest cubic that fits, again and again.
fn cover(mut points: &[DVec2], mut sides: &[Side], path: &mut Path) {
    while let Some(first) = sides.first() {
        let (mut best, mut fitting) = (Segment::Line(points[1]), 0);
        let most = if first.is_straight { 0 } else { sides.len().min(LONGEST_SPAN) };
        let (mut failing, mut count) = (most + 1, most.min(16));
        while count > fitting {
            let tangents = [first.tangents[0], sides[count - 1].tangents[1]];
            match cubic::fit(&points[..=count], tangents, TOLERANCE) {
                Some(controls) => (best, fitting) = (Segment::Cubic(controls), count),
                None => failing = count,
            }
            count = if failing > most { most.min(2 * count) } else { fitting.midpoint(failing) };
        }
        path.0.push(best);
        (points, sides) = (&points[fitting.max(1)..], &sides[fitting.max(1)..]);
    }
}

//! Parts a polyline at its corners and straight sides, and covers the runs between with cubics.

use glam::DVec2;

use super::cubic;
use super::simplify::simplify;
use crate::export::vector::path::{PathElement, VectorPath};

/// How far a curve may be from the points that remain after thinning, and from their chords.
const TOLERANCE: f64 = 0.045;
const SIMPLIFY_TOLERANCE: f64 = 0.008;

/// A turn of 40 degrees, as a chord of the unit circle. A sharper one is a corner at any size.
const MAX_SMOOTH_TURN: f64 = 0.68;

/// The most segments that one cubic is tried on, which keeps the time linear.
const MAX_CHORDS_PER_CUBIC: usize = 512;

/// The outline of an area.
pub fn polygons<'a>(contours: impl IntoIterator<Item = &'a [DVec2]>) -> VectorPath {
    let mut path = VectorPath::default();
    for points in contours.into_iter().filter(|points| points.len() > 2) {
        polyline(points, true, &mut path);
    }
    path
}

/// Adds a subpath that starts at the first of `points`.
pub fn polyline(points: &[DVec2], closed: bool, path: &mut VectorPath) {
    let points = match closed {
        true => simplify(&[points, &points[..1]].concat(), SIMPLIFY_TOLERANCE),
        false => simplify(points, SIMPLIFY_TOLERANCE),
    };
    path.0.push(PathElement::MoveTo(points[0]));
    if points.len() == 1 {
        return path.0.push(PathElement::LineTo(points[0]));
    }
    let chords = chords(&points, closed);
    let mut start = 0;
    for run in chords.chunk_by(|a, b| !a.is_straight && !b.is_straight && a.ends_smoothly) {
        fit_run(&points[start..=start + run.len()], run, path);
        start += run.len();
    }
    if closed {
        path.0.pop_if(|last| matches!(last, PathElement::LineTo(_)));
        path.0.push(PathElement::Close);
    }
}

/// A segment of the polyline.
#[derive(Clone, Copy)]
struct FitChord {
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
fn chords(points: &[DVec2], closed: bool) -> Vec<FitChord> {
    let chord = |ends: &[DVec2]| {
        let (direction, length) = (ends[1] - ends[0]).normalize_and_length();
        let tangents = [direction; 2];
        FitChord { length, direction, is_straight: false, ends_smoothly: false, tangents }
    };
    let mut chords: Vec<FitChord> = points.windows(2).map(chord).collect();
    let count = chords.len();
    let joints = (0..count - usize::from(!closed)).map(|index| (index, (index + 1) % count));
    let mut turns = vec![[None; 2]; count];
    for (a, b) in joints.clone() {
        let turn = chords[a].direction.distance(chords[b].direction);
        if turn < MAX_SMOOTH_TURN && chords[a].length.min(chords[b].length) * turn / 8.0 < TOLERANCE
        {
            chords[a].ends_smoothly = true;
            (turns[a][1], turns[b][0]) = (Some(turn), Some(turn));
        }
    }
    for (chord, [start, end]) in chords.iter_mut().zip(&turns) {
        let mean = start.or(*end).zip(end.or(*start)).map(|(start, end)| start.midpoint(end));
        chord.is_straight = mean.is_none_or(|turn| chord.length * turn / 8.0 > 2.0 * TOLERANCE);
    }
    for (a, b) in joints.filter(|&(a, _)| turns[a][1].is_some()) {
        let tangent = match (chords[a], chords[b]) {
            (line, _) | (_, line) if line.is_straight => line.direction,
            // That of the circle through the three points.
            (a, b) => (a.direction * b.length + b.direction * a.length).normalize(),
        };
        (chords[a].tangents[1], chords[b].tangents[0]) = (tangent, tangent);
    }
    // At a corner or an end, the last chord is taken to be that of a circle too.
    for (chord, turns) in chords.iter_mut().zip(&turns) {
        if let Some(end) = turns.iter().position(Option::is_none) {
            chord.tangents[end] = -chord.tangents[1 - end].reflect(chord.direction);
        }
    }
    chords
}

/// Adds the longest cubic that fits, again and again.
fn fit_run(mut points: &[DVec2], mut chords: &[FitChord], path: &mut VectorPath) {
    while let Some(first) = chords.first() {
        let (mut best, mut fitting) = (PathElement::LineTo(points[1]), 0);
        let max_count = if first.is_straight { 0 } else { chords.len().min(MAX_CHORDS_PER_CUBIC) };
        let (mut failing, mut count) = (max_count + 1, max_count.min(16));
        while count > fitting {
            let tangents = [first.tangents[0], chords[count - 1].tangents[1]];
            match cubic::fit(&points[..=count], tangents, TOLERANCE) {
                Some(controls) => (best, fitting) = (PathElement::CubicTo(controls), count),
                None => failing = count,
            }
            count = if failing > max_count {
                max_count.min(2 * count)
            } else {
                fitting.midpoint(failing)
            };
        }
        path.0.push(best);
        (points, chords) = (&points[fitting.max(1)..], &chords[fitting.max(1)..]);
    }
}

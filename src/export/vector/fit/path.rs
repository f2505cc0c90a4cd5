//! Splits a polyline at its corners and straight edges, and fits cubics to the smooth runs between
//! them.

use glam::DVec2;

use super::cubic;
use super::simplify::simplify;
use crate::export::vector::path::{PathElement, VectorPath};

/// The maximum distance between a fitted curve and the simplified polyline, in pixels.
const TOLERANCE: f64 = 0.045;
/// The maximum distance between the simplified and the original polyline, in pixels.
const SIMPLIFY_TOLERANCE: f64 = 0.008;

/// A turn sharper than this, about 40 degrees, is a corner however short its chords are. Turns are
/// measured as the distance between two unit directions.
const MAX_SMOOTH_TURN: f64 = 0.68;

/// The most chords that one cubic may replace. The limit keeps the running time linear.
const MAX_CHORDS_PER_CUBIC: usize = 512;

/// The number of chords that the search for the longest cubic tries first.
const INITIAL_CHORDS_PER_CUBIC: usize = 16;

/// Fits a closed subpath to each contour that has at least three points.
pub fn polygons<'a>(contours: impl IntoIterator<Item = &'a [DVec2]>) -> VectorPath {
    let mut path = VectorPath::default();
    for points in contours.into_iter().filter(|points| points.len() > 2) {
        polyline(points, true, &mut path);
    }
    path
}

/// Fits a subpath to `points` and appends it to `path`. The subpath starts at the first point.
pub fn polyline(points: &[DVec2], closed: bool, path: &mut VectorPath) {
    let points = match closed {
        true => simplify(&[points, &points[..1]].concat(), SIMPLIFY_TOLERANCE),
        false => simplify(points, SIMPLIFY_TOLERANCE),
    };
    path.0.push(PathElement::MoveTo(points[0]));
    if points.len() == 1 {
        return path.0.push(PathElement::LineTo(points[0]));
    }
    let chords = classify_chords(&points, closed);
    let mut start = 0;
    for run in chords.chunk_by(|a, b| !a.is_straight && !b.is_straight && a.ends_smoothly) {
        fit_run(&points[start..=start + run.len()], run, path);
        start += run.len();
    }
    if closed {
        // `Close` draws the final line itself.
        path.0.pop_if(|last| matches!(last, PathElement::LineTo(_)));
        path.0.push(PathElement::Close);
    }
}

/// A segment of the simplified polyline.
#[derive(Clone, Copy)]
struct FitChord {
    length: f64,
    direction: DVec2,
    /// Whether this is a straight edge of the shape, rather than a chord of a curve.
    is_straight: bool,
    /// Whether the joint with the next chord is smooth, rather than a corner.
    ends_smoothly: bool,
    /// The estimated unit tangents of the curve at the chord's start and end.
    tangents: [DVec2; 2],
}

/// Classifies the segments of a polyline and estimates their tangents.
///
/// The test is the [`sagitta`] of the arc that a chord would have been flattened from. If it is
/// larger than flattening allows, then the joint is a corner or the chord is a straight edge.
fn classify_chords(points: &[DVec2], closed: bool) -> Vec<FitChord> {
    let chord = |ends: &[DVec2]| {
        let (direction, length) = (ends[1] - ends[0]).normalize_and_length();
        let tangents = [direction; 2];
        FitChord { length, direction, is_straight: false, ends_smoothly: false, tangents }
    };
    let mut chords: Vec<FitChord> = points.windows(2).map(chord).collect();
    let count = chords.len();
    let joints = (0..count - usize::from(!closed)).map(|index| (index, (index + 1) % count));
    // The turn at the start and end of each chord, or `None` at a corner or an open end.
    let mut turns = vec![[None; 2]; count];
    for (a, b) in joints.clone() {
        let turn = chords[a].direction.distance(chords[b].direction);
        let shorter = chords[a].length.min(chords[b].length);
        if turn < MAX_SMOOTH_TURN && sagitta(shorter, turn) < TOLERANCE {
            chords[a].ends_smoothly = true;
            (turns[a][1], turns[b][0]) = (Some(turn), Some(turn));
        }
    }
    for (chord, [start, end]) in chords.iter_mut().zip(&turns) {
        let mean = start.or(*end).zip(end.or(*start)).map(|(start, end)| start.midpoint(end));
        chord.is_straight =
            mean.is_none_or(|turn| turn == 0.0 || sagitta(chord.length, turn) > 2.0 * TOLERANCE);
    }
    for (a, b) in joints.filter(|&(a, _)| turns[a][1].is_some()) {
        let tangent = match (chords[a], chords[b]) {
            (line, _) | (_, line) if line.is_straight => line.direction,
            // The tangent of the circle through the three points.
            (a, b) => (a.direction * b.length + b.direction * a.length).normalize(),
        };
        (chords[a].tangents[1], chords[b].tangents[0]) = (tangent, tangent);
    }
    // At a corner or an open end, treat the chord as a circular arc and mirror its other tangent.
    for (chord, turns) in chords.iter_mut().zip(&turns) {
        if let Some(end) = turns.iter().position(Option::is_none) {
            chord.tangents[end] = -chord.tangents[1 - end].reflect(chord.direction);
        }
    }
    chords
}

/// The approximate distance between a chord and a circular arc over it that turns by `turn` radians.
fn sagitta(chord_length: f64, turn: f64) -> f64 {
    chord_length * turn / 8.0
}

/// Covers a run of chords greedily, each time appending the longest cubic that fits, or a line if
/// none does. The length is found by exponential search followed by bisection.
fn fit_run(mut points: &[DVec2], mut chords: &[FitChord], path: &mut VectorPath) {
    while let Some(first) = chords.first() {
        let (mut best, mut fitting) = (PathElement::LineTo(points[1]), 0);
        let max_count = if first.is_straight { 0 } else { chords.len().min(MAX_CHORDS_PER_CUBIC) };
        let (mut failing, mut count) = (max_count + 1, max_count.min(INITIAL_CHORDS_PER_CUBIC));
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

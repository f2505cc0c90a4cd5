//! Selects the pieces of curves that bound a filled area, and joins them into loops.

use std::sync::Arc;

use glam::DVec2;

use super::chords::{Chords, TOLERANCE};
use super::compound::{CompoundCurve, CurveSpan};
use crate::base::error::Diagnostic;
use crate::base::limits;
use crate::geometry::curve::Curve;

/// The ends of two pieces are one point if they are this close. Newton's method finds the point
/// where two curves touch less exactly than one where they cross.
const JOINT_TOLERANCE: f64 = 1e-6;

/// A part of a curve between two crossings, directed so that the area is on its left.
struct Piece {
    curve: usize,
    range: [f64; 2],
    /// Its start, a point inside it, and its end.
    points: [DVec2; 3],
}

/// Returns the loops round the area in which the winding number of the closed `curves` passes
/// `is_filled`. They do not cross, and those round holes run the other way from the rest.
pub fn region_boundary(
    curves: &[Arc<dyn Curve>],
    is_filled: impl Fn(i32) -> bool,
) -> Result<Vec<Arc<dyn Curve>>, Diagnostic> {
    limits::PROFILE_OUTLINES.check(curves.len() as u64)?;
    let chords = Chords::new(curves)?;
    let mut pieces = Vec::<Piece>::new();
    for (curve, mut cuts) in chords.crossings()?.into_iter().enumerate() {
        cuts.extend(<[f64; 2]>::from(curves[curve].domain().into_inner()));
        cuts.sort_by(f64::total_cmp);
        for &range in cuts.array_windows() {
            let piece = Piece::on_boundary(&chords, curve, range, &is_filled);
            // Where two outlines run together, both have the same piece.
            let is_new = |piece: &Piece| !pieces.iter().any(|it| it.coincides_with(piece));
            pieces.extend(piece.filter(is_new));
        }
    }
    let breakpoints = Vec::from_iter(curves.iter().map(|curve| curve.breakpoints()));
    let to_curve = |pieces: Vec<Piece>| {
        let spans = pieces.iter().flat_map(|it| it.span(&chords).split(&breakpoints[it.curve]));
        Arc::new(CompoundCurve(spans.collect())) as Arc<dyn Curve>
    };
    Ok(join_into_loops(pieces, &chords).into_iter().map(to_curve).collect())
}

impl Piece {
    /// Returns `None` if it has no length, or if the area is on both sides of it or on neither.
    fn on_boundary(
        chords: &Chords,
        curve: usize,
        [start, end]: [f64; 2],
        is_filled: impl Fn(i32) -> bool,
    ) -> Option<Self> {
        // An irregular fraction keeps the probe off the corners of a symmetric outline.
        let probe = start + 0.4142 * (end - start);
        let [first, middle, last] =
            [start, start.midpoint(end), end].map(|t| chords.point(curve, t));
        if first.distance(middle).max(last.distance(middle)) <= JOINT_TOLERANCE {
            return None;
        }
        let index = chords.chords.partition_point(|it| (it.curve, it.range[1]) < (curve, probe));
        let chord = chords.chords.get(index).filter(|chord| chord.curve == curve)?;
        let fraction = (probe - chord.range[0]) / (chord.range[1] - chord.range[0]);
        let [from, to] = chord.ends;
        let on_chord = from.lerp(to, fraction.clamp(0.01, 0.99));
        let left = (to - from).perp().normalize() * 4.0 * TOLERANCE;
        match [left, -left].map(|side| is_filled(chords.winding_number(on_chord + side))) {
            [true, false] => {
                Some(Self { curve, range: [start, end], points: [first, middle, last] })
            }
            [false, true] => {
                Some(Self { curve, range: [end, start], points: [last, middle, first] })
            }
            _ => None,
        }
    }

    fn coincides_with(&self, other: &Self) -> bool {
        (0..3).all(|k| self.points[k].distance(other.points[k]) <= JOINT_TOLERANCE)
    }

    fn span(&self, chords: &Chords) -> CurveSpan {
        CurveSpan { curve: chords.curves[self.curve].clone(), range: self.range }
    }

    /// The angle by which a path turns left from the end of this piece into `next`.
    fn turn_into(&self, next: &Self, chords: &Chords) -> f64 {
        let [a, b] = [(self, 1.0), (next, 0.0)]
            .map(|(piece, fraction)| chords.flatten(piece.span(chords).derivative(fraction, 1)));
        libm::atan2(a.perp_dot(b), a.dot(b))
    }
}

/// Where several pieces start at one point, a loop takes the sharpest left turn. It then stays with
/// the same part of the area, and crosses no other loop.
fn join_into_loops(mut pieces: Vec<Piece>, chords: &Chords) -> Vec<Vec<Piece>> {
    let mut loops = Vec::<Vec<Piece>>::new();
    while !pieces.is_empty() {
        let mut path = vec![pieces.remove(0)];
        loop {
            let last = &path[path.len() - 1];
            let follows =
                |piece: &Piece| piece.points[0].distance(last.points[2]) <= JOINT_TOLERANCE;
            // The first piece is a candidate too, and ends the loop.
            let candidates = pieces.iter().chain(&path[..1]).enumerate().filter(|it| follows(it.1));
            let turns = candidates.map(|(index, piece)| (index, last.turn_into(piece, chords)));
            match turns.max_by(|a, b| a.1.total_cmp(&b.1)) {
                Some((index, _)) if index < pieces.len() => path.push(pieces.remove(index)),
                _ => break,
            }
        }
        loops.push(path);
    }
    loops
}

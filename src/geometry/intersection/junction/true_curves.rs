//! The junction of two solids from their true surfaces, for when their meshes are not enough.

use std::slice;

use super::segments::Segment;
use super::solid::IndexedSolid;
use super::view::View;
use crate::geometry::intersection::budget::IntersectionBudget;
use crate::geometry::intersection::cubic::Cubic;
use crate::geometry::intersection::surfaces::crossing_pieces;

/// The budget for one pair of solids.
const MAX_STEPS: u64 = 2_000_000;

const MAX_SPLITS: u32 = 30;

/// Returns the lines on which the solids pass through each other and neither has an edge, or `None`
/// if finding them takes too long.
pub fn true_junction(solids: [&IndexedSolid; 2], view: &View) -> Option<Vec<Segment>> {
    let surfaces = solids.map(|it| slice::from_ref(&it.solid.placed));
    let mut segments = Vec::new();
    for piece in crossing_pieces(surfaces, &IntersectionBudget::with_remaining(MAX_STEPS))? {
        flatten(piece, view, 0, &mut segments);
    }
    for edges in solids.map(IndexedSolid::edges) {
        segments = segments.iter().flat_map(|&it| edges.subtract_from(it, view)).collect();
    }
    Some(segments)
}

fn flatten(piece: Cubic, view: &View, splits: u32, segments: &mut Vec<Segment>) {
    let [a, b, c, d] = piece.0;
    let bend = (a - 2.0 * b + c).length().max((b - 2.0 * c + d).length());
    let is_flat = 0.75 * bend <= view.tolerance(a).min(view.tolerance(d));
    if is_flat || splits == MAX_SPLITS || !view.projector.may_be_visible(piece.0) {
        return segments.push([a, d]);
    }
    for half in [piece.part(0.0, 0.5), piece.part(0.5, 1.0)] {
        flatten(half, view, splits + 1, segments);
    }
}

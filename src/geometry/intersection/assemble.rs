//! Joins the cubics of all pairs of faces into curves.

use glam::{DMat2, DVec2};

use super::chain::Chain;
use super::cubic::Cubic;
use super::tolerances::box_around;
use crate::geometry::bvh::Bvh;

/// Returns `pieces` without the parts that lie within `tolerance` of earlier ones. A curve along the
/// border between two faces is found on both.
pub fn remove_overlaps(pieces: &[Cubic], tolerance: f64) -> Vec<Cubic> {
    let bvh = Bvh::new(pieces.iter().map(|piece| piece.bounds(tolerance)), 1);
    let mut kept: Vec<Vec<Cubic>> = Vec::with_capacity(pieces.len());
    for piece in pieces {
        let neighbours = bvh.overlapping(piece.bounds(0.0));
        let earlier = Vec::from_iter(neighbours.iter().filter_map(|&it| kept.get(it)).flatten());
        let margin = tolerance / piece.chord_length();
        let ends = earlier.iter().flat_map(|other| [other.start(), other.end()]);
        let cuts =
            ends.map(|end| piece.nearest(end)).filter(|&(_, distance)| distance <= tolerance);
        let mut cuts = Vec::from_iter(cuts.map(|(t, _)| t).filter(|t| t.min(1.0 - t) > margin));
        cuts.sort_by(f64::total_cmp);
        cuts.dedup_by(|next, last| *next - *last <= margin);
        let is_covered = |part: &Cubic, t: f64| {
            earlier.iter().any(|other| {
                let (t, distance) = other.nearest(part.point(t));
                distance <= tolerance && 0.0 < t && t < 1.0
            })
        };
        let cuts = [&[0.0], &cuts[..], &[1.0]].concat();
        let parts = cuts.array_windows().map(|&[from, to]| piece.part(from, to));
        let parts = parts.filter(|part| ![0.23, 0.52, 0.79].iter().all(|&t| is_covered(part, t)));
        kept.push(parts.collect());
    }
    kept.concat()
}

/// Joins open chains whose ends are within `reach`. Where more than two ends meet, those that are
/// most nearly in line are joined first, so a curve runs straight through its own crossing.
///
/// Ends that are further apart than `accuracy` are extended or cut back to where they cross.
pub fn join(chains: Vec<Chain>, reach: f64, accuracy: f64) -> Vec<Chain> {
    let (mut joined, open): (Vec<_>, Vec<_>) = chains.into_iter().partition(|it| it.is_closed);
    // The ends of chain k are numbered 2k and 2k + 1, so `end ^ 1` is the opposite end.
    let partners = partners(&open, reach);
    let mut open = Vec::from_iter(open.into_iter().map(Some));
    let free_ends = (0..partners.len()).filter(|&end| partners[end].is_none());
    for first in free_ends.chain((0..partners.len()).step_by(2)) {
        let (mut pieces, mut next) = (Vec::<Cubic>::new(), Some(first));
        while let Some(end) = next
            && let Some(chain) = open[end / 2].take()
        {
            let count = pieces.len();
            pieces.extend(if end % 2 == 0 { chain } else { chain.reversed() }.pieces);
            if count > 0 {
                splice(&mut pieces, [count - 1, count], reach, accuracy);
            }
            next = partners[end ^ 1];
        }
        let Some(last) = pieces.len().checked_sub(1) else { continue };
        let is_closed = next == Some(first);
        if is_closed {
            splice(&mut pieces, [last, 0], reach, accuracy);
        }
        joined.push(Chain { pieces, is_closed });
    }
    joined
}

/// For each end of a chain, finds the end that continues it, if any.
fn partners(chains: &[Chain], reach: f64) -> Vec<Option<usize>> {
    let ends = Vec::from_iter(chains.iter().flat_map(Chain::ends));
    let bvh = Bvh::new(ends.iter().map(|end| box_around([end.0], 0.0)), 1);
    let mut pairs = Vec::new();
    for (a, &(point, outward)) in ends.iter().enumerate() {
        for b in bvh.overlapping(box_around([point], reach)).into_iter().filter(|&b| b > a) {
            let distance = point.distance(ends[b].0);
            let is_speck = || chains[a / 2].bounds(0.0).size().max_element() <= 2.0 * reach;
            if distance <= reach && !(b == a ^ 1 && is_speck()) {
                pairs.push((outward.dot(ends[b].1) + 4.0 * distance / reach, a, b));
            }
        }
    }
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut partners = vec![None; ends.len()];
    for (_, a, b) in pairs {
        if partners[a].is_none() && partners[b].is_none() {
            (partners[a], partners[b]) = (Some(b), Some(a));
        }
    }
    partners
}

/// Makes the piece at one index end where that at the other starts.
fn splice(pieces: &mut [Cubic], [before, after]: [usize; 2], reach: f64, accuracy: f64) {
    if pieces[before].end().distance(pieces[after].start()) > accuracy
        && let Some(t) = corner(&pieces[before], &pieces[after], reach)
    {
        (pieces[before], pieces[after]) =
            (pieces[before].part(0.0, t.x), pieces[after].part(t.y, 1.0));
    }
    let joint = pieces[before].end().midpoint(pieces[after].start());
    pieces[before] = pieces[before].with_end(joint);
    pieces[after] = pieces[after].with_start(joint);
}

/// Returns the parameters, near the end of one piece and the start of the other, at which the two
/// pass closest, by the Gauss-Newton method. Returns `None` if they are nearly in line.
fn corner(before: &Cubic, after: &Cubic, reach: f64) -> Option<DVec2> {
    let mut t = DVec2::X;
    for _ in 0..4 {
        let (a, b) = (before.derivative(t.x), -after.derivative(t.y));
        let gap = after.point(t.y) - before.point(t.x);
        let gram = DMat2::from_cols_array(&[a.dot(a), a.dot(b), a.dot(b), b.dot(b)]);
        t += gram.inverse() * DVec2::new(gap.dot(a), gap.dot(b));
    }
    let is_near = before.point(t.x).distance(before.end()) <= reach
        && after.point(t.y).distance(after.start()) <= reach;
    (is_near && t.x > 0.0 && t.y < 1.0).then_some(t)
}

//! Orders stroke runs for the painter's algorithm, so that the nearer is on top at every crossing.
//!
//! Crossings form a directed graph, which is sorted topologically. Runs stay whole where possible,
//! which keeps vector files small and strokes seamless. They are split only if the graph has a
//! cycle, between a crossing where they are on top and one where they are underneath.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use rayon::prelude::*;

use super::contact::ContactFinder;
use super::stroke_run::StrokeRun;
use crate::base::Rect;

/// With more candidate pairs of segments than this, strokes are too dense for single crossings to
/// be seen, and [`sort_by_depth`] is used instead.
const MAX_SEGMENT_PAIRS: usize = 30_000_000;

/// The length in pixels of the parts that [`sort_by_depth`] cuts runs into.
const DEPTH_SORT_LENGTH: f64 = 12.0;

/// A limit on the number of those parts per run. In pixel mode, a run may extend far off the page.
const MAX_DEPTH_SORT_PARTS: f64 = 4096.0;

/// Strokes whose edges are within this many pixels of each other count as crossing, since
/// antialiasing blends them in the same pixels.
const ANTIALIAS_RADIUS: f64 = 0.5;

/// A run is split between two crossings only if they are more than this many pixels apart.
const MIN_CROSSING_SPACING: f64 = 1.0;

/// The run underneath and then the run on top, each as an index and the arc length of the crossing.
type StrokeCrossing = [(usize, f64); 2];

/// Returns `runs` in painting order, split where no order of whole runs is correct.
///
/// Crossings of runs of the same colour are ignored. At equal depth, the later run is on top.
/// `region` is the part of the page that is shown.
pub fn sort_for_painting(runs: Vec<StrokeRun>, region: Rect) -> Vec<StrokeRun> {
    let painted_color =
        |run: &StrokeRun| run.color.map(|color| run.visibility.apparent_color(color));
    let is_same_color = |a: &StrokeRun, b: &StrokeRun| {
        painted_color(a).is_some() && painted_color(a) == painted_color(b)
    };
    if runs.windows(2).all(|pair| is_same_color(&pair[0], &pair[1])) {
        return runs;
    }
    let finder = ContactFinder::new(&runs, region, |run| Some(run.radius + ANTIALIAS_RADIUS));
    if finder.pair_count() > MAX_SEGMENT_PAIRS {
        return sort_by_depth(&runs);
    }
    let crossings = |(index, run): (usize, &StrokeRun)| {
        let contact_distance = |other: usize, _| {
            let is_candidate = other > index && !is_same_color(run, &runs[other]);
            is_candidate.then(|| run.radius + runs[other].radius + ANTIALIAS_RADIUS)
        };
        finder.contacts(index, contact_distance).into_iter().map(move |contact| {
            let (own, other) = ((index, contact.closest[0]), (contact.other, contact.closest[1]));
            if contact.depth_order == Ordering::Less { [other, own] } else { [own, other] }
        })
    };
    let crossings: Vec<StrokeCrossing> =
        runs.par_iter().enumerate().flat_map_iter(crossings).collect();
    let (mut order, acyclic_count) = topological_sort(runs.len(), &crossings);
    let mut runs = runs;
    if acyclic_count < order.len() {
        let (parts, crossings) = split_cycles(&runs, &order[acyclic_count..], &crossings);
        (order, runs) = (topological_sort(parts.len(), &crossings).0, parts);
    }
    let mut runs: Vec<_> = runs.into_iter().map(Some).collect();
    order.into_iter().filter_map(|index| runs[index].take()).collect()
}

/// Sorts `0..count` topologically (Kahn, 1962), always taking the lowest index that is ready. When
/// none is ready, a cycle is broken by taking the lowest index that remains.
///
/// Returns the order, and the number of runs placed before the first cycle had to be broken.
fn topological_sort(count: usize, crossings: &[StrokeCrossing]) -> (Vec<usize>, usize) {
    let (mut above, mut in_degree) = (vec![Vec::new(); count], vec![0_usize; count]);
    for &[(under, _), (over, _)] in crossings {
        above[under].push(over);
        in_degree[over] += 1;
    }
    let mut ready: BinaryHeap<_> = (0..count).filter(|&i| in_degree[i] == 0).map(Reverse).collect();
    let (mut order, mut acyclic_count, mut unplaced) = (Vec::with_capacity(count), count, 0..count);
    while order.len() < count {
        let next = ready.pop().map(|Reverse(index)| index).or_else(|| {
            acyclic_count = acyclic_count.min(order.len());
            unplaced.find(|&index| in_degree[index] > 0)
        });
        let Some(next) = next else { break };
        in_degree[next] = 0;
        order.push(next);
        for &over in &above[next] {
            if in_degree[over] == 1 {
                ready.push(Reverse(over));
            }
            in_degree[over] = in_degree[over].saturating_sub(1);
        }
    }
    (order, acyclic_count)
}

/// Splits the `cyclic` runs so that, as far as possible, each part is either on top at all its
/// crossings or underneath at all of them. Returns all the parts, and the crossings renumbered to
/// refer to them.
fn split_cycles(
    runs: &[StrokeRun],
    cyclic: &[usize],
    crossings: &[StrokeCrossing],
) -> (Vec<StrokeRun>, Vec<StrokeCrossing>) {
    let mut run_crossings = vec![Vec::new(); runs.len()];
    for (side, &(index, arc_length)) in crossings.iter().flat_map(|pair| pair.iter().enumerate()) {
        run_crossings[index].push((arc_length, side));
    }
    let mut cuts = vec![Vec::new(); runs.len()];
    for &index in cyclic.iter().filter(|&&index| !runs[index].is_atomic) {
        run_crossings[index].sort_by(|a, b| a.0.total_cmp(&b.0));
        let changes = run_crossings[index]
            .array_windows()
            .filter(|[a, b]| a.1 != b.1 && b.0 > a.0 + MIN_CROSSING_SPACING);
        cuts[index] = changes.map(|[a, b]| a.0.midpoint(b.0)).collect();
    }
    let (mut parts, mut first_parts) = (Vec::new(), Vec::new());
    for (run, cuts) in runs.iter().zip(&cuts) {
        first_parts.push(parts.len());
        let ends = cuts.iter().copied().chain([f64::INFINITY]);
        let ranges = [0.0].into_iter().chain(cuts.iter().copied()).zip(ends);
        parts.extend(run.slices(ranges.map(|(start, end)| run.with_seam_overlap(start..end))));
    }
    let renumber = |(index, arc_length): (usize, f64)| {
        (first_parts[index] + cuts[index].partition_point(|&cut| cut < arc_length), arc_length)
    };
    (parts, crossings.iter().map(|crossing| crossing.map(renumber)).collect())
}

/// The approximate fallback: cuts runs into short parts, and sorts those from far to near.
fn sort_by_depth(runs: &[StrokeRun]) -> Vec<StrokeRun> {
    let parts = |run: &StrokeRun| {
        let length = run.polyline.length();
        let count = if run.is_atomic {
            1.0
        } else {
            (length / DEPTH_SORT_LENGTH).ceil().clamp(1.0, MAX_DEPTH_SORT_PARTS)
        };
        let arc_length = |part: usize| length * (part as f64 / count);
        let ranges = (0..count as usize)
            .map(|part| run.with_seam_overlap(arc_length(part)..arc_length(part + 1)));
        let with_depth = |part: StrokeRun| {
            let points = &part.polyline.points;
            (points[0].z + points[points.len() - 1].z, part)
        };
        run.slices(ranges).map(with_depth).collect::<Vec<_>>()
    };
    let mut parts: Vec<_> = runs.par_iter().flat_map_iter(parts).collect();
    parts.par_sort_by(|a, b| a.0.total_cmp(&b.0));
    parts.into_iter().map(|(_, part)| part).collect()
}

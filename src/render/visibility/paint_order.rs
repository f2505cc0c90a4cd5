//! An order of painting in which the nearer of two ribbons is on top wherever they meet.
//!
//! Ribbons stay whole where they can, which keeps vector files small and strokes seamless. Only
//! those that are woven together are cut, between a place where they are over and one under.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use rayon::prelude::*;

use super::contact::ContactFinder;
use super::stroke_run::StrokeRun;
use crate::base::Rect;

/// Past this many pairs of segments, strokes are too dense for any one crossing to be made out.
const MAX_SEGMENT_PAIRS: usize = 30_000_000;

/// The length in pixels of the parts that are then sorted by depth.
const DEPTH_SORT_LENGTH: f64 = 12.0;

/// The ribbon under and the ribbon over, each with the length along it at which they meet.
type StrokeCrossing = [(usize, f64); 2];

pub fn sort_for_painting(runs: Vec<StrokeRun>, region: Rect) -> Vec<StrokeRun> {
    let painted_color =
        |run: &StrokeRun| run.color.map(|color| run.visibility.apparent_color(color));
    let is_same_color = |a: &StrokeRun, b: &StrokeRun| {
        painted_color(a).is_some() && painted_color(a) == painted_color(b)
    };
    if runs.windows(2).all(|pair| is_same_color(&pair[0], &pair[1])) {
        return runs;
    }
    let finder = ContactFinder::new(&runs, region, |run| Some(run.radius + 0.5));
    if finder.pair_count() > MAX_SEGMENT_PAIRS {
        return sort_by_depth(&runs);
    }
    let crossings = |(index, run): (usize, &StrokeRun)| {
        let reach = |other: usize, _| {
            let matters = other > index && !is_same_color(run, &runs[other]);
            matters.then(|| run.radius + runs[other].radius + 0.5)
        };
        finder.contacts(index, reach).into_iter().map(move |contact| {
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

/// Kahn's topological sort, earliest first. A cycle is broken at its earliest ribbon; the count
/// says how many were placed before the first had to be.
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

/// Cuts the `woven` ribbons into parts that are each only over or only under, as far as may be.
fn split_cycles(
    runs: &[StrokeRun],
    cyclic: &[usize],
    crossings: &[StrokeCrossing],
) -> (Vec<StrokeRun>, Vec<StrokeCrossing>) {
    let mut meetings = vec![Vec::new(); runs.len()];
    for (side, &(index, arc_length)) in crossings.iter().flat_map(|pair| pair.iter().enumerate()) {
        meetings[index].push((arc_length, side));
    }
    let mut cuts = vec![Vec::new(); runs.len()];
    for &index in cyclic.iter().filter(|&&index| !runs[index].is_atomic) {
        meetings[index].sort_by(|a, b| a.0.total_cmp(&b.0));
        let changes =
            meetings[index].array_windows().filter(|[a, b]| a.1 != b.1 && b.0 > a.0 + 1.0);
        cuts[index] = changes.map(|[a, b]| a.0.midpoint(b.0)).collect();
    }
    let (mut parts, mut firsts) = (Vec::new(), Vec::new());
    for (run, cuts) in runs.iter().zip(&cuts) {
        firsts.push(parts.len());
        let ends = cuts.iter().copied().chain([f64::INFINITY]);
        let ranges = [0.0].into_iter().chain(cuts.iter().copied()).zip(ends);
        parts.extend(run.slices(ranges.map(|(start, end)| run.with_seam_overlap(start..end))));
    }
    let moved = |(index, arc_length): (usize, f64)| {
        (firsts[index] + cuts[index].partition_point(|&cut| cut < arc_length), arc_length)
    };
    (parts, crossings.iter().map(|crossing| crossing.map(moved)).collect())
}

fn sort_by_depth(runs: &[StrokeRun]) -> Vec<StrokeRun> {
    let parts = |run: &StrokeRun| {
        let length = run.polyline.length();
        // The cap is for a wire that runs far off the page, as one may in pixel mode.
        let count = if run.is_atomic {
            1.0
        } else {
            (length / DEPTH_SORT_LENGTH).ceil().clamp(1.0, 4096.0)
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

//! An order of painting in which the nearer of two ribbons is on top wherever they meet.
//!
//! Ribbons stay whole where they can, which keeps vector files small and strokes seamless. Only
//! those that are woven together are cut, between a place where they are over and one under.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use rayon::prelude::*;

use super::contact::Neighbourhood;
use super::ribbon::Ribbon;
use crate::geometry::Rect;

/// Past this many pairs of segments, strokes are too dense for any one crossing to be made out.
const MOST_PAIRS: usize = 30_000_000;

/// The length in pixels of the parts that are then sorted by depth.
const SHORT: f64 = 12.0;

/// The ribbon under and the ribbon over, each with the length along it at which they meet.
type Crossing = [(usize, f64); 2];

pub fn in_painting_order(ribbons: Vec<Ribbon>, region: Rect) -> Vec<Ribbon> {
    let look = |ribbon: &Ribbon| ribbon.color.map(|color| ribbon.sight.tint(color));
    let is_alike = |a: &Ribbon, b: &Ribbon| look(a).is_some() && look(a) == look(b);
    if ribbons.windows(2).all(|pair| is_alike(&pair[0], &pair[1])) {
        return ribbons;
    }
    let neighbourhood = Neighbourhood::new(&ribbons, region, |ribbon| Some(ribbon.radius + 0.5));
    if neighbourhood.cost() > MOST_PAIRS {
        return by_depth(&ribbons);
    }
    let crossings = |(index, ribbon): (usize, &Ribbon)| {
        let reach = |other: usize, _| {
            let matters = other > index && !is_alike(ribbon, &ribbons[other]);
            matters.then(|| ribbon.radius + ribbons[other].radius + 0.5)
        };
        neighbourhood.contacts(index, reach).into_iter().map(move |contact| {
            let (own, other) = ((index, contact.places[0]), (contact.other, contact.places[1]));
            if contact.nearness == Ordering::Less { [other, own] } else { [own, other] }
        })
    };
    let crossings: Vec<Crossing> =
        ribbons.par_iter().enumerate().flat_map_iter(crossings).collect();
    let (mut order, settled) = sort(ribbons.len(), &crossings);
    let mut ribbons = ribbons;
    if settled < order.len() {
        let (parts, crossings) = unweave(&ribbons, &order[settled..], &crossings);
        (order, ribbons) = (sort(parts.len(), &crossings).0, parts);
    }
    let mut ribbons: Vec<_> = ribbons.into_iter().map(Some).collect();
    order.into_iter().filter_map(|index| ribbons[index].take()).collect()
}

/// Kahn's topological sort, earliest first. A cycle is broken at its earliest ribbon; the count
/// says how many were placed before the first had to be.
fn sort(count: usize, crossings: &[Crossing]) -> (Vec<usize>, usize) {
    let (mut above, mut beneath) = (vec![Vec::new(); count], vec![0_usize; count]);
    for &[(under, _), (over, _)] in crossings {
        above[under].push(over);
        beneath[over] += 1;
    }
    let mut ready: BinaryHeap<_> = (0..count).filter(|&i| beneath[i] == 0).map(Reverse).collect();
    let (mut order, mut settled, mut unplaced) = (Vec::with_capacity(count), count, 0..count);
    while order.len() < count {
        let next = ready.pop().map(|Reverse(index)| index).or_else(|| {
            settled = settled.min(order.len());
            unplaced.find(|&index| beneath[index] > 0)
        });
        let Some(next) = next else { break };
        beneath[next] = 0;
        order.push(next);
        for &over in &above[next] {
            if beneath[over] == 1 {
                ready.push(Reverse(over));
            }
            beneath[over] = beneath[over].saturating_sub(1);
        }
    }
    (order, settled)
}

/// Cuts the `woven` ribbons into parts that are each only over or only under, as far as may be.
fn unweave(
    ribbons: &[Ribbon],
    woven: &[usize],
    crossings: &[Crossing],
) -> (Vec<Ribbon>, Vec<Crossing>) {
    let mut meetings = vec![Vec::new(); ribbons.len()];
    for (side, &(index, place)) in crossings.iter().flat_map(|pair| pair.iter().enumerate()) {
        meetings[index].push((place, side));
    }
    let mut cuts = vec![Vec::new(); ribbons.len()];
    for &index in woven.iter().filter(|&&index| !ribbons[index].is_rigid) {
        meetings[index].sort_by(|a, b| a.0.total_cmp(&b.0));
        let changes =
            meetings[index].array_windows().filter(|[a, b]| a.1 != b.1 && b.0 > a.0 + 1.0);
        cuts[index] = changes.map(|[a, b]| a.0.midpoint(b.0)).collect();
    }
    let (mut parts, mut firsts) = (Vec::new(), Vec::new());
    for (ribbon, cuts) in ribbons.iter().zip(&cuts) {
        firsts.push(parts.len());
        let ends = cuts.iter().copied().chain([f64::INFINITY]);
        let ranges = [0.0].into_iter().chain(cuts.iter().copied()).zip(ends);
        parts.extend(ribbon.parts(ranges.map(|(start, end)| ribbon.overlapping(start..end))));
    }
    let moved = |(index, place): (usize, f64)| {
        (firsts[index] + cuts[index].partition_point(|&cut| cut < place), place)
    };
    (parts, crossings.iter().map(|crossing| crossing.map(moved)).collect())
}

fn by_depth(ribbons: &[Ribbon]) -> Vec<Ribbon> {
    let parts = |ribbon: &Ribbon| {
        let length = ribbon.wire.length();
        // The cap is for a wire that runs far off the page, as one may in pixel mode.
        let count = if ribbon.is_rigid { 1.0 } else { (length / SHORT).ceil().clamp(1.0, 4096.0) };
        let place = |part: usize| length * (part as f64 / count);
        let ranges =
            (0..count as usize).map(|part| ribbon.overlapping(place(part)..place(part + 1)));
        let with_depth = |part: Ribbon| {
            let points = &part.wire.points;
            (points[0].z + points[points.len() - 1].z, part)
        };
        ribbon.parts(ranges).map(with_depth).collect::<Vec<_>>()
    };
    let mut parts: Vec<_> = ribbons.par_iter().flat_map_iter(parts).collect();
    parts.par_sort_by(|a, b| a.0.total_cmp(&b.0));
    parts.into_iter().map(|(_, part)| part).collect()
}

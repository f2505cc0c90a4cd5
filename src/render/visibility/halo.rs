//! Gaps in the strokes that pass behind one with a halo (Appel, Rohlf and Stein, 1979).

use std::cmp::Ordering;

use rayon::prelude::*;

use super::classify::Visibility;
use super::contact::{ContactFinder, StrokeContact};
use super::polyline::{complement, merge_ranges};
use super::stroke_run::StrokeRun;
use crate::base::Rect;

/// What is left of `ribbons`. The gaps are real, so whatever lies beyond shows through them.
///
/// In space, lines at equal depth meet and cut nothing. If the scene `is_flat`, all are at equal
/// depth, and the later passes over the earlier.
pub fn cut_halos(runs: Vec<StrokeRun>, region: Rect, is_flat: bool) -> Vec<StrokeRun> {
    let halo_radius = |run: &StrokeRun| {
        (run.halo > 0.0 && run.visibility != Visibility::Hidden).then_some(run.radius + run.halo)
    };
    if runs.iter().all(|run| halo_radius(run).is_none()) {
        return runs;
    }
    let finder = ContactFinder::new(&runs, region, halo_radius);
    let is_cut_by = |index: usize, contact: &StrokeContact| {
        let StrokeContact { other, closest: places, distance: gap, .. } = *contact;
        let is_interior =
            |side: usize, run: usize| (0.5..finder.length(run) - 0.5).contains(&places[side]);
        let crosses = gap == 0.0 && is_interior(0, index) && is_interior(1, other);
        match contact.depth_order {
            Ordering::Greater => crosses || other != index,
            Ordering::Equal => is_flat && crosses && (other, places[1]) > (index, places[0]),
            Ordering::Less => false,
        }
    };
    let remaining_parts = |(index, run): (usize, &StrokeRun)| {
        // A cut end is square, and at a slant its corner would reach into the gap.
        let clearance = |other: usize, cosine: f64| {
            halo_radius(&runs[other]).filter(|_| !run.is_atomic).map(|r| r + run.radius * cosine)
        };
        let contacts = finder.contacts(index, clearance).into_iter();
        let mut gaps: Vec<_> = contacts.filter(|c| is_cut_by(index, c)).map(|c| c.range).collect();
        if gaps.is_empty() {
            return vec![run.clone()];
        }
        merge_ranges(&mut gaps, run.radius);
        run.slices(complement(&gaps, finder.length(index))).collect()
    };
    runs.par_iter().enumerate().flat_map_iter(remaining_parts).collect()
}

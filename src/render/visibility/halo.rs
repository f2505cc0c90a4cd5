//! Haloed lines (Appel, Rohlf and Stein, 1979): gaps in the strokes that pass behind another.

use std::cmp::Ordering;

use rayon::prelude::*;

use super::classify::Visibility;
use super::contact::{ContactFinder, StrokeContact};
use super::polyline::{complement, merge_ranges};
use super::stroke_run::StrokeRun;
use crate::base::Rect;

/// Runs that intersect within this many pixels of an end of either one meet there, but do not
/// cross.
const END_MARGIN: f64 = 0.5;

/// With more candidate pairs of segments than this, which take seconds to test, the runs are first
/// thinned to points [`THINNED_SPACING`] pixels apart. A curve that is seen almost end on can have
/// thousands of points in one pixel.
const MAX_SEGMENT_PAIRS: usize = 200_000_000;
const THINNED_SPACING: f64 = 0.25;

/// Returns `runs` with a gap cut wherever one passes behind a run that has a halo. The gaps are
/// removed, not painted over, so whatever is behind shows through them.
///
/// In a 3D scene, lines at equal depth meet and do not cut each other. If the scene `is_flat`, all
/// lines are at equal depth, and a later line cuts an earlier one that it crosses.
pub fn cut_halos(mut runs: Vec<StrokeRun>, region: Rect, is_flat: bool) -> Vec<StrokeRun> {
    let halo_radius = |run: &StrokeRun| {
        (run.halo > 0.0 && run.visibility != Visibility::Hidden).then_some(run.radius + run.halo)
    };
    if runs.iter().all(|run| halo_radius(run).is_none()) {
        return runs;
    }
    let mut finder = ContactFinder::new(&runs, region, halo_radius);
    if finder.pair_count() > MAX_SEGMENT_PAIRS {
        runs.iter_mut().for_each(|run| run.polyline.drop_points_closer_than(THINNED_SPACING));
        finder = ContactFinder::new(&runs, region, halo_radius);
    }
    let is_cut_by = |index: usize, contact: &StrokeContact| {
        let StrokeContact { other, closest, distance, .. } = *contact;
        let is_interior = |side: usize, run: usize| {
            (END_MARGIN..finder.length(run) - END_MARGIN).contains(&closest[side])
        };
        let crosses = distance == 0.0 && is_interior(0, index) && is_interior(1, other);
        match contact.depth_order {
            // A run cuts itself only at a true crossing, not where it merely comes close.
            Ordering::Greater => crosses || other != index,
            Ordering::Equal => is_flat && crosses && (other, closest[1]) > (index, closest[0]),
            Ordering::Less => false,
        }
    };
    let remaining_parts = |(index, run): (usize, &StrokeRun)| {
        // A cut end has a butt cap. Where the lines cross obliquely, its corner would protrude into
        // the halo, so the gap is widened.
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

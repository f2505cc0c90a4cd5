//! Removes hidden lines that coincide with visible ones, as is the rule in technical drawing.
//!
//! In an axis-aligned view of a part, most hidden edges lie behind a visible edge. Their dashes
//! would darken its antialiased border, and enlarge a vector file.

use rayon::prelude::*;

use super::classify::Visibility;
use super::contact::ContactFinder;
use super::polyline::{complement, merge_ranges};
use super::stroke_run::StrokeRun;
use crate::base::Rect;

/// Two lines coincide where they are closer than this many pixels and nearly parallel.
const MAX_DISTANCE: f64 = 0.25;
/// Two lines are nearly parallel if the cosine of their angle exceeds this: about 14°.
pub(super) const MIN_COSINE: f64 = 0.97;

/// Leftover parts up to this many pixels long are dropped too. They arise only where the two lines
/// diverge or end.
pub(super) const MIN_REMAINDER: f64 = 1.0;

/// Returns `runs` without the hidden parts that lie along a visible run of at least the same width.
/// `region` is the part of the page that is shown.
pub fn drop_coincident_hidden(runs: Vec<StrokeRun>, region: Rect) -> Vec<StrokeRun> {
    let is_hidden = |run: &StrokeRun| run.visibility == Visibility::Hidden && !run.is_atomic;
    if !runs.iter().any(is_hidden) {
        return runs;
    }
    let is_visible = |run: &StrokeRun| run.visibility != Visibility::Hidden && !run.is_atomic;
    let finder = ContactFinder::new(&runs, region, |run| is_visible(run).then_some(MAX_DISTANCE));
    let remaining_parts = |(index, run): (usize, &StrokeRun)| {
        let contact_distance = |other: usize, cosine: f64| {
            (cosine > MIN_COSINE && runs[other].radius >= run.radius).then_some(MAX_DISTANCE)
        };
        let contacts =
            if is_hidden(run) { finder.contacts(index, contact_distance) } else { Vec::new() };
        if contacts.is_empty() {
            return vec![run.clone()];
        }
        let mut coincident = contacts.into_iter().map(|contact| contact.range).collect();
        merge_ranges(&mut coincident, MIN_REMAINDER);
        let uncovered = complement(&coincident, finder.length(index));
        run.slices(uncovered.filter(|part| part.end - part.start > MIN_REMAINDER)).collect()
    };
    runs.par_iter().enumerate().flat_map_iter(remaining_parts).collect()
}

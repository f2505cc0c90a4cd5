//! A hidden line that lies along a seen one is not drawn, as in any technical drawing.
//!
//! In a plain view of a part, most hidden edges do. Under the seen stroke their dashes would still
//! darken its blended rim, and swell a vector file.

use rayon::prelude::*;

use super::classify::Visibility;
use super::contact::ContactFinder;
use super::polyline::{complement, merge_ranges};
use super::stroke_run::StrokeRun;
use crate::base::Rect;

/// Lines that are this near, in pixels, and this nearly parallel, are one.
const MAX_DISTANCE: f64 = 0.25;
const MIN_COSINE: f64 = 0.97;

/// Shorter remains are only where the two lines part or end.
const MIN_REMAINDER: f64 = 1.0;

pub fn drop_coincident_hidden(runs: Vec<StrokeRun>, region: Rect) -> Vec<StrokeRun> {
    let is_hidden = |run: &StrokeRun| run.visibility == Visibility::Hidden && !run.is_atomic;
    if !runs.iter().any(is_hidden) {
        return runs;
    }
    let is_visible = |run: &StrokeRun| run.visibility != Visibility::Hidden && !run.is_atomic;
    let finder = ContactFinder::new(&runs, region, |it| is_visible(it).then_some(MAX_DISTANCE));
    let remaining_parts = |(index, run): (usize, &StrokeRun)| {
        let reach = |other: usize, cosine: f64| {
            (cosine > MIN_COSINE && runs[other].radius >= run.radius).then_some(MAX_DISTANCE)
        };
        let contacts = if is_hidden(run) { finder.contacts(index, reach) } else { Vec::new() };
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

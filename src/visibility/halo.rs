//! Gaps in the strokes that pass behind one with a halo (Appel, Rohlf and Stein, 1979).

use std::cmp::Ordering;

use rayon::prelude::*;

use super::contact::{Contact, Neighbourhood};
use super::ribbon::Ribbon;
use super::sight::Sight;
use super::wire::{complement, merge};
use crate::geometry::Rect;

/// What is left of `ribbons`. The gaps are real, so whatever lies beyond shows through them.
///
/// In space, lines at equal depth meet and cut nothing. If the scene `is_flat`, all are at equal
/// depth, and the later passes over the earlier.
pub fn cut_halos(ribbons: Vec<Ribbon>, region: Rect, is_flat: bool) -> Vec<Ribbon> {
    let reach = |ribbon: &Ribbon| {
        (ribbon.halo > 0.0 && ribbon.sight != Sight::Hidden).then_some(ribbon.radius + ribbon.halo)
    };
    if ribbons.iter().all(|ribbon| reach(ribbon).is_none()) {
        return ribbons;
    }
    let neighbourhood = Neighbourhood::new(&ribbons, region, reach);
    let cuts = |index: usize, contact: &Contact| {
        let Contact { other, places, gap, .. } = *contact;
        let is_midway = |side: usize, ribbon: usize| {
            (0.5..neighbourhood.length(ribbon) - 0.5).contains(&places[side])
        };
        let crosses = gap == 0.0 && is_midway(0, index) && is_midway(1, other);
        match contact.nearness {
            Ordering::Greater => crosses || other != index,
            Ordering::Equal => is_flat && crosses && (other, places[1]) > (index, places[0]),
            Ordering::Less => false,
        }
    };
    let remains = |(index, ribbon): (usize, &Ribbon)| {
        // A cut end is square, and at a slant its corner would reach into the gap.
        let clearance = |other: usize, cosine: f64| {
            reach(&ribbons[other]).filter(|_| !ribbon.is_rigid).map(|r| r + ribbon.radius * cosine)
        };
        let contacts = neighbourhood.contacts(index, clearance).into_iter();
        let mut gaps: Vec<_> = contacts.filter(|c| cuts(index, c)).map(|c| c.stretch).collect();
        if gaps.is_empty() {
            return vec![ribbon.clone()];
        }
        merge(&mut gaps, ribbon.radius);
        ribbon.parts(complement(&gaps, neighbourhood.length(index))).collect()
    };
    ribbons.par_iter().enumerate().flat_map_iter(remains).collect()
}

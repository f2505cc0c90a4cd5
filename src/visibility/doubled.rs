//! A hidden line that lies along a seen one is not drawn, as in any technical drawing.
//!
//! In a plain view of a part, most hidden edges do. Under the seen stroke their dashes would still
//! darken its blended rim, and swell a vector file.

use rayon::prelude::*;

use super::contact::Neighbourhood;
use super::ribbon::Ribbon;
use super::sight::Sight;
use super::wire::{complement, merge};
use crate::geometry::Rect;

/// Lines that are this near, in pixels, and this nearly parallel, are one.
const SAME_PLACE: f64 = 0.25;
const SAME_WAY: f64 = 0.97;

/// Shorter remains are only where the two lines part or end.
const STUB: f64 = 1.0;

pub fn drop_doubled(ribbons: Vec<Ribbon>, region: Rect) -> Vec<Ribbon> {
    let is_hidden = |ribbon: &Ribbon| ribbon.sight == Sight::Hidden && !ribbon.is_rigid;
    if !ribbons.iter().any(is_hidden) {
        return ribbons;
    }
    let is_cover = |ribbon: &Ribbon| ribbon.sight != Sight::Hidden && !ribbon.is_rigid;
    let neighbourhood =
        Neighbourhood::new(&ribbons, region, |it| is_cover(it).then_some(SAME_PLACE));
    let remains = |(index, ribbon): (usize, &Ribbon)| {
        let reach = |other: usize, cosine: f64| {
            (cosine > SAME_WAY && ribbons[other].radius >= ribbon.radius).then_some(SAME_PLACE)
        };
        let contacts =
            if is_hidden(ribbon) { neighbourhood.contacts(index, reach) } else { Vec::new() };
        if contacts.is_empty() {
            return vec![ribbon.clone()];
        }
        let mut doubled = contacts.into_iter().map(|contact| contact.stretch).collect();
        merge(&mut doubled, STUB);
        let left = complement(&doubled, neighbourhood.length(index));
        ribbon.parts(left.filter(|part| part.end - part.start > STUB)).collect()
    };
    ribbons.par_iter().enumerate().flat_map_iter(remains).collect()
}

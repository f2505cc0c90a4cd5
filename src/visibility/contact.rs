//! Finding where ribbons cross or touch on the page, and which is in front there.

use std::cmp::Ordering;
use std::ops::Range;

use glam::Vec3Swizzles;
use rayon::prelude::*;

use super::grid::{Bins, Grid};
use super::ribbon::Ribbon;
use super::segment::Segment;
use crate::geometry::Rect;

/// One passage of another ribbon by this one. Their nearest approach speaks for all of it, so that
/// lines which meet in a corner tie there, however they part in depth.
#[derive(Clone, Debug)]
pub struct Contact {
    pub other: usize,
    /// The stretch of this ribbon that is within reach of the other.
    pub stretch: Range<f64>,
    /// The nearest approach, as a length along this ribbon and along the other.
    pub places: [f64; 2],
    pub gap: f64,
    /// Whether the other is farther, as near or nearer there.
    pub nearness: Ordering,
}

/// The segments of some ribbons, sorted by where they are on the page.
pub struct Neighbourhood<'a> {
    ribbons: &'a [Ribbon],
    segments: Vec<Vec<Segment>>,
    /// The ribbon's index and the segment's.
    bins: Bins<(u32, u32)>,
}

impl<'a> Neighbourhood<'a> {
    /// `reach` says how far a ribbon's effect extends from its wire, if it has any.
    pub fn new(
        ribbons: &'a [Ribbon],
        region: Rect,
        reach: impl Fn(&Ribbon) -> Option<f64>,
    ) -> Self {
        let segments: Vec<_> = ribbons.par_iter().map(|ribbon| ribbon.wire.segments()).collect();
        let area: Rect = ribbons.iter().flat_map(|r| &r.wire.points).map(|p| p.xy()).collect();
        let widest = ribbons.iter().filter_map(&reach).fold(0.0, f64::max);
        let area = area.expanded(widest).intersection(region.expanded(widest.min(1e4)));
        let grid = Grid::new(area, segments.iter().map(Vec::len).sum(), widest.clamp(4.0, 64.0));
        let mut binned = Vec::new();
        for (index, (ribbon, segments)) in ribbons.iter().zip(&segments).enumerate() {
            let Some(reach) = reach(ribbon) else { continue };
            for (number, segment) in segments.iter().enumerate() {
                let item = (index as u32, number as u32);
                grid.under(segment.flat(), reach, |cell| binned.push((cell as u32, item)));
            }
        }
        Self { ribbons, segments, bins: Bins::new(grid, &[binned]) }
    }

    /// Roughly how many pairs of segments it takes to find every contact.
    pub fn cost(&self) -> usize {
        self.bins.pairs()
    }

    pub fn length(&self, index: usize) -> f64 {
        self.segments[index].last().map_or(0.0, |segment| segment.place(1.0))
    }

    /// The contacts of one ribbon. `reach` takes another's index and the cosine of the angle between
    /// the two, and gives the distance between their wires at which they touch, if that matters.
    pub fn contacts(
        &self,
        index: usize,
        reach: impl Fn(usize, f64) -> Option<f64>,
    ) -> Vec<Contact> {
        let (mut touches, mut near) = (Vec::new(), Vec::new());
        for segment in &self.segments[index] {
            self.bins.near(segment.flat(), self.ribbons[index].radius, &mut near);
            for &(other, number) in &near {
                let passing = &self.segments[other as usize][number as usize];
                let cosine = segment.direction().dot(passing.direction()).abs();
                let touch = reach(other as usize, cosine).and_then(|reach| {
                    self.touch([index, other as usize], [segment, passing], reach)
                });
                touches.extend(touch.map(|touch| (number, touch)));
            }
        }
        touches.sort_by_key(|(number, touch)| (touch.other, *number));
        let passes = touches.chunk_by(|a, b| a.1.other == b.1.other && b.0 <= a.0 + 1);
        passes
            .flat_map(|pass| gather(pass.iter().map(|(_, touch)| touch.clone()).collect()))
            .collect()
    }

    fn touch(&self, indices: [usize; 2], segments: [&Segment; 2], reach: f64) -> Option<Contact> {
        let approach = segments[0].approach(segments[1]);
        let places = [0, 1].map(|side| segments[side].place(approach.fractions[side]));
        // A line is always close to its own next few segments.
        let is_itself = indices[0] == indices[1] && (places[0] - places[1]).abs() < 3.0 * reach;
        if approach.gap >= reach || is_itself {
            return None;
        }
        let [own, other] = [0, 1].map(|side| segments[side].point(approach.fractions[side]).z);
        let slack: f64 = indices.iter().map(|&index| self.ribbons[index].slack).sum();
        let is_tied = (other - own).abs() <= 1e-4 + slack + 3.0 * approach.gap;
        Some(Contact {
            other: indices[1],
            stretch: segments[0].places_near(segments[1], reach),
            places,
            gap: approach.gap,
            nearness: if is_tied { Ordering::Equal } else { other.total_cmp(&own) },
        })
    }
}

/// Joins touches of segments whose stretches overlap, unless they are crossings of opposite kinds.
fn gather(mut touches: Vec<Contact>) -> Vec<Contact> {
    touches.sort_by(|a, b| a.stretch.start.total_cmp(&b.stretch.start));
    touches.dedup_by(|next, kept| {
        let is_opposed = next.gap + kept.gap == 0.0 && next.nearness != kept.nearness;
        let is_joined = next.stretch.start <= kept.stretch.end + 1e-9 && !is_opposed;
        if is_joined {
            let stretch = kept.stretch.start..kept.stretch.end.max(next.stretch.end);
            if next.gap < kept.gap {
                std::mem::swap(next, kept);
            }
            kept.stretch = stretch;
        }
        is_joined
    });
    touches
}

//! Finds where stroke runs cross or touch on the page, and which is in front there.

use std::cmp::Ordering;
use std::ops::Range;

use glam::Vec3Swizzles;
use rayon::prelude::*;

use super::grid::{GridBins, UniformGrid};
use super::segment::DepthSegment;
use super::stroke_run::StrokeRun;
use crate::base::Rect;

/// The largest margin is clamped to these limits, in pixels, to give the smallest cell of the grid.
const CELL_WIDTH_LIMITS: [f64; 2] = [4.0, 64.0];

/// The grid extends at most this many pixels outside the region that is shown.
const MAX_GRID_OUTSET: f64 = 1e4;

/// A run is always close to its own neighbouring segments. Two of its points form a contact only if
/// the arc length between them is at least this many contact distances.
const SELF_CONTACT_SPACING: f64 = 3.0;

/// Depths that differ by no more than this many pixels are always equal.
const DEPTH_TIE_TOLERANCE: f64 = 1e-4;

/// The extra difference in depth that still counts as equal, per pixel between two runs on the
/// page. Nearby lines on one sloping surface differ in depth without either being in front.
const DEPTH_TIE_SLOPE: f64 = 3.0;

/// Contact ranges that are at most this many pixels apart are adjacent but for rounding.
const RANGE_MERGE_GAP: f64 = 1e-9;

/// One place where another run crosses or touches a given run.
///
/// The depth order at the closest approach applies to the whole contact. Lines that meet at a
/// corner therefore tie there, however much their depths diverge away from it.
#[derive(Clone, Debug)]
pub struct StrokeContact {
    /// The index of the other run.
    pub other: usize,
    /// The arc lengths on the given run that are within the contact distance of the other.
    pub range: Range<f64>,
    /// The closest approach, as an arc length on the given run and one on the other.
    pub closest: [f64; 2],
    /// The distance on the page between the centre lines there. Zero if they cross.
    pub distance: f64,
    /// The other run's depth there compared with the given run's: `Greater` if the other is nearer
    /// the eye.
    pub depth_order: Ordering,
}

/// Finds the contacts between stroke runs, using a grid of their segments.
pub struct ContactFinder<'a> {
    runs: &'a [StrokeRun],
    segments: Vec<Vec<DepthSegment>>,
    /// Each segment as (run index, segment index).
    bins: GridBins<(u32, u32)>,
}

impl<'a> ContactFinder<'a> {
    /// Bins the segments of `runs`. `margin` gives the distance from a run's centre line within
    /// which it affects other runs, or `None` to leave it out of the grid.
    pub fn new(
        runs: &'a [StrokeRun],
        region: Rect,
        margin: impl Fn(&StrokeRun) -> Option<f64>,
    ) -> Self {
        let segments: Vec<_> = runs.par_iter().map(|run| run.polyline.segments()).collect();
        let area: Rect = runs.iter().flat_map(|r| &r.polyline.points).map(|p| p.xy()).collect();
        let max_margin = runs.iter().filter_map(&margin).fold(0.0, f64::max);
        let region = region.expanded(max_margin.min(MAX_GRID_OUTSET));
        let area = area.expanded(max_margin).intersection(region);
        let min_width = max_margin.clamp(CELL_WIDTH_LIMITS[0], CELL_WIDTH_LIMITS[1]);
        let grid = UniformGrid::new(area, segments.iter().map(Vec::len).sum(), min_width);
        let mut binned = Vec::new();
        for (index, (run, segments)) in runs.iter().zip(&segments).enumerate() {
            let Some(margin) = margin(run) else { continue };
            for (segment_index, segment) in segments.iter().enumerate() {
                let item = (index as u32, segment_index as u32);
                grid.for_each_cell(segment.ends_2d(), margin, |cell| {
                    binned.push((cell as u32, item))
                });
            }
        }
        Self { runs, segments, bins: GridBins::new(grid, &[binned]) }
    }

    /// An estimate of the number of segment pairs that finding every contact would test.
    pub fn pair_count(&self) -> usize {
        self.bins.pair_count()
    }

    /// The length on the page of run `index`.
    pub fn length(&self, index: usize) -> f64 {
        self.segments[index].last().map_or(0.0, |segment| segment.arc_length(1.0))
    }

    /// Returns the contacts of run `index`.
    ///
    /// `contact_distance` receives another run's index and the absolute cosine of the angle between
    /// the two segments. It returns the distance between centre lines below which they touch, or
    /// `None` to ignore the pair.
    pub fn contacts(
        &self,
        index: usize,
        contact_distance: impl Fn(usize, f64) -> Option<f64>,
    ) -> Vec<StrokeContact> {
        let (mut contacts, mut candidates) = (Vec::new(), Vec::new());
        for segment in &self.segments[index] {
            self.bins.query(segment.ends_2d(), self.runs[index].radius, &mut candidates);
            for &(other, segment_index) in &candidates {
                let other_segment = &self.segments[other as usize][segment_index as usize];
                let cosine = segment.direction().dot(other_segment.direction()).abs();
                let contact = contact_distance(other as usize, cosine).and_then(|limit| {
                    self.segment_contact([index, other as usize], [segment, other_segment], limit)
                });
                contacts.extend(contact.map(|contact| (segment_index, contact)));
            }
        }
        contacts.sort_by_key(|(segment_index, contact)| (contact.other, *segment_index));
        // Consecutive segments of the other run make one pass. Separate passes are never merged.
        let passes = contacts.chunk_by(|a, b| a.1.other == b.1.other && b.0 <= a.0 + 1);
        passes
            .flat_map(|pass| {
                merge_contacts(pass.iter().map(|(_, contact)| contact.clone()).collect())
            })
            .collect()
    }

    /// The contact between one segment of each of two runs, if they are close enough.
    fn segment_contact(
        &self,
        indices: [usize; 2],
        segments: [&DepthSegment; 2],
        contact_distance: f64,
    ) -> Option<StrokeContact> {
        let approach = segments[0].closest_approach(segments[1]);
        let closest = [0, 1].map(|side| segments[side].arc_length(approach.fractions[side]));
        let is_adjacent = indices[0] == indices[1]
            && (closest[0] - closest[1]).abs() < SELF_CONTACT_SPACING * contact_distance;
        if approach.distance >= contact_distance || is_adjacent {
            return None;
        }
        let [own, other] = [0, 1].map(|side| segments[side].point(approach.fractions[side]).z);
        let tolerance: f64 = indices.iter().map(|&index| self.runs[index].depth_tolerance).sum();
        let is_tied = (other - own).abs()
            <= DEPTH_TIE_TOLERANCE + tolerance + DEPTH_TIE_SLOPE * approach.distance;
        Some(StrokeContact {
            other: indices[1],
            range: segments[0].range_near(segments[1], contact_distance),
            closest,
            distance: approach.distance,
            depth_order: if is_tied { Ordering::Equal } else { other.total_cmp(&own) },
        })
    }
}

/// Merges contacts whose ranges overlap, keeping the closest approach. Two true crossings with
/// different depth orders stay separate.
fn merge_contacts(mut contacts: Vec<StrokeContact>) -> Vec<StrokeContact> {
    contacts.sort_by(|a, b| a.range.start.total_cmp(&b.range.start));
    contacts.dedup_by(|next, kept| {
        let has_opposite_order =
            next.distance + kept.distance == 0.0 && next.depth_order != kept.depth_order;
        let is_joined = next.range.start <= kept.range.end + RANGE_MERGE_GAP && !has_opposite_order;
        if is_joined {
            let range = kept.range.start..kept.range.end.max(next.range.end);
            if next.distance < kept.distance {
                std::mem::swap(next, kept);
            }
            kept.range = range;
        }
        is_joined
    });
    contacts
}

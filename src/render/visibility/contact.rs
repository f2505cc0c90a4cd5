//! Finding where ribbons cross or touch on the page, and which is in front there.

use std::cmp::Ordering;
use std::ops::Range;

use glam::Vec3Swizzles;
use rayon::prelude::*;

use super::grid::{GridBins, UniformGrid};
use super::segment::DepthSegment;
use super::stroke_run::StrokeRun;
use crate::base::Rect;

/// One passage of another ribbon by this one. Their nearest approach speaks for all of it, so that
/// lines which meet in a corner tie there, however they part in depth.
#[derive(Clone, Debug)]
pub struct StrokeContact {
    pub other: usize,
    /// The stretch of this ribbon that is within reach of the other.
    pub range: Range<f64>,
    /// The nearest approach, as a length along this ribbon and along the other.
    pub closest: [f64; 2],
    pub distance: f64,
    /// Whether the other is farther, as near or nearer there.
    pub depth_order: Ordering,
}

/// The segments of some ribbons, sorted by where they are on the page.
pub struct ContactFinder<'a> {
    runs: &'a [StrokeRun],
    segments: Vec<Vec<DepthSegment>>,
    /// The ribbon's index and the segment's.
    bins: GridBins<(u32, u32)>,
}

impl<'a> ContactFinder<'a> {
    /// `reach` says how far a ribbon's effect extends from its wire, if it has any.
    pub fn new(
        runs: &'a [StrokeRun],
        region: Rect,
        reach: impl Fn(&StrokeRun) -> Option<f64>,
    ) -> Self {
        let segments: Vec<_> = runs.par_iter().map(|run| run.polyline.segments()).collect();
        let area: Rect = runs.iter().flat_map(|r| &r.polyline.points).map(|p| p.xy()).collect();
        let widest = runs.iter().filter_map(&reach).fold(0.0, f64::max);
        let area = area.expanded(widest).intersection(region.expanded(widest.min(1e4)));
        let grid =
            UniformGrid::new(area, segments.iter().map(Vec::len).sum(), widest.clamp(4.0, 64.0));
        let mut binned = Vec::new();
        for (index, (run, segments)) in runs.iter().zip(&segments).enumerate() {
            let Some(reach) = reach(run) else { continue };
            for (number, segment) in segments.iter().enumerate() {
                let item = (index as u32, number as u32);
                grid.for_each_cell(segment.ends_2d(), reach, |cell| {
                    binned.push((cell as u32, item))
                });
            }
        }
        Self { runs, segments, bins: GridBins::new(grid, &[binned]) }
    }

    /// Roughly how many pairs of segments it takes to find every contact.
    pub fn pair_count(&self) -> usize {
        self.bins.pair_count()
    }

    pub fn length(&self, index: usize) -> f64 {
        self.segments[index].last().map_or(0.0, |segment| segment.arc_length(1.0))
    }

    /// The contacts of one ribbon. `reach` takes another's index and the cosine of the angle between
    /// the two, and gives the distance between their wires at which they touch, if that matters.
    pub fn contacts(
        &self,
        index: usize,
        reach: impl Fn(usize, f64) -> Option<f64>,
    ) -> Vec<StrokeContact> {
        let (mut touches, mut near) = (Vec::new(), Vec::new());
        for segment in &self.segments[index] {
            self.bins.query(segment.ends_2d(), self.runs[index].radius, &mut near);
            for &(other, number) in &near {
                let passing = &self.segments[other as usize][number as usize];
                let cosine = segment.direction().dot(passing.direction()).abs();
                let touch = reach(other as usize, cosine).and_then(|reach| {
                    self.segment_contact([index, other as usize], [segment, passing], reach)
                });
                touches.extend(touch.map(|touch| (number, touch)));
            }
        }
        touches.sort_by_key(|(number, touch)| (touch.other, *number));
        let passes = touches.chunk_by(|a, b| a.1.other == b.1.other && b.0 <= a.0 + 1);
        passes
            .flat_map(|pass| merge_contacts(pass.iter().map(|(_, touch)| touch.clone()).collect()))
            .collect()
    }

    fn segment_contact(
        &self,
        indices: [usize; 2],
        segments: [&DepthSegment; 2],
        reach: f64,
    ) -> Option<StrokeContact> {
        let approach = segments[0].closest_approach(segments[1]);
        let places = [0, 1].map(|side| segments[side].arc_length(approach.fractions[side]));
        // A line is always close to its own next few segments.
        let is_itself = indices[0] == indices[1] && (places[0] - places[1]).abs() < 3.0 * reach;
        if approach.distance >= reach || is_itself {
            return None;
        }
        let [own, other] = [0, 1].map(|side| segments[side].point(approach.fractions[side]).z);
        let tolerance: f64 = indices.iter().map(|&index| self.runs[index].depth_tolerance).sum();
        let is_tied = (other - own).abs() <= 1e-4 + tolerance + 3.0 * approach.distance;
        Some(StrokeContact {
            other: indices[1],
            range: segments[0].range_near(segments[1], reach),
            closest: places,
            distance: approach.distance,
            depth_order: if is_tied { Ordering::Equal } else { other.total_cmp(&own) },
        })
    }
}

/// Joins touches of segments whose stretches overlap, unless they are crossings of opposite kinds.
fn merge_contacts(mut touches: Vec<StrokeContact>) -> Vec<StrokeContact> {
    touches.sort_by(|a, b| a.range.start.total_cmp(&b.range.start));
    touches.dedup_by(|next, kept| {
        let is_opposed =
            next.distance + kept.distance == 0.0 && next.depth_order != kept.depth_order;
        let is_joined = next.range.start <= kept.range.end + 1e-9 && !is_opposed;
        if is_joined {
            let stretch = kept.range.start..kept.range.end.max(next.range.end);
            if next.distance < kept.distance {
                std::mem::swap(next, kept);
            }
            kept.range = stretch;
        }
        is_joined
    });
    touches
}

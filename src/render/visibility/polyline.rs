//! Polylines with depth, and operations on ranges of arc length along them.

use std::ops::Range;

use glam::{DVec3, Vec3Swizzles};

use super::segment::DepthSegment;

/// A slice that ends at the start of a closed polyline continues this many pixels past it, so that
/// the corner there is still drawn as a join.
const CLOSING_OVERLAP: f64 = 1e-3;

/// The centre line of a stroke: points on the page, each with its depth in z.
#[derive(Clone, Debug, PartialEq)]
pub struct DepthPolyline {
    /// Never empty. If the polyline is closed, the last point repeats the first.
    pub points: Vec<DVec3>,
    pub closed: bool,
    /// Whether the start and the end are cuts in a longer line, rather than its true ends.
    pub cut: [bool; 2],
    /// The arc length along that longer line at which this polyline starts.
    pub start_length: f64,
}

impl DepthPolyline {
    /// An open polyline that was not cut from a longer one.
    pub fn open(points: Vec<DVec3>) -> Self {
        Self { points, closed: false, cut: [false; 2], start_length: 0.0 }
    }

    /// The length on the page, ignoring depth.
    pub fn length(&self) -> f64 {
        self.points.windows(2).map(|pair| pair[0].xy().distance(pair[1].xy())).sum()
    }

    /// Drops each point but the last that is within `spacing` on the page of the one kept before it.
    pub fn drop_points_closer_than(&mut self, spacing: f64) {
        let last = self.points.pop();
        self.points.dedup_by(|next, kept| next.xy().distance(kept.xy()) < spacing);
        self.points.extend(last);
    }

    /// The segments that have non-zero length on the page. If there are none, returns one
    /// zero-length segment at the point nearest the eye.
    pub fn segments(&self) -> Vec<DepthSegment> {
        let mut segments = Vec::with_capacity(self.points.len());
        let mut start = 0.0;
        for &ends in self.points.array_windows() {
            let [from, to] = ends.map(DVec3::xy);
            let length = from.distance(to);
            if length > 0.0 {
                segments.push(DepthSegment { ends, start, length });
                start += length;
            }
        }
        if segments.is_empty() {
            let nearest = self.points.iter().max_by(|a, b| a.z.total_cmp(&b.z));
            segments.extend(nearest.map(|&point| DepthSegment {
                ends: [point; 2],
                start,
                length: 0.0,
            }));
        }
        segments
    }

    /// The part of the polyline in each range of arc lengths. Ranges are clamped to its ends.
    pub fn slices(&self, ranges: impl IntoIterator<Item = Range<f64>>) -> Vec<Self> {
        let segments = self.segments();
        let length = segments[segments.len() - 1].arc_length(1.0);
        let part = |Range { start, end }: Range<f64>| {
            let (is_first, is_last) = (start <= 0.0, end >= length);
            if is_first && is_last {
                return self.clone();
            }
            let (start, end) = (start.max(0.0), end.min(length));
            let first = segments.partition_point(|segment| segment.start <= start) - 1;
            let last = segments.partition_point(|segment| segment.start < end).max(first + 1) - 1;
            let mut points = vec![segments[first].point_at(start)];
            points.extend(segments[first..last].iter().map(|segment| segment.ends[1]));
            points.push(segments[last].point_at(end));
            if self.closed && is_last {
                points.push(segments[0].point_at(CLOSING_OVERLAP));
            }
            let cut = [!is_first || self.cut[0], !is_last || self.cut[1]];
            let cut = cut.map(|is_cut| is_cut || self.closed);
            Self { points, closed: false, cut, start_length: self.start_length + start }
        };
        ranges.into_iter().map(part).collect()
    }
}

/// Sorts `ranges`, and merges those that overlap or are at most `gap` apart.
pub fn merge_ranges(ranges: &mut Vec<Range<f64>>, gap: f64) {
    ranges.sort_unstable_by(|a, b| a.start.total_cmp(&b.start));
    ranges.dedup_by(|next, kept| {
        let is_joined = next.start <= kept.end + gap;
        if is_joined {
            kept.end = kept.end.max(next.end);
        }
        is_joined
    });
}

/// The parts of `0..length` that are outside `ranges`, which must be sorted and disjoint.
pub fn complement(ranges: &[Range<f64>], length: f64) -> impl Iterator<Item = Range<f64>> {
    let starts = [0.0].into_iter().chain(ranges.iter().map(|range| range.end));
    let ends = ranges.iter().map(|range| range.start).chain([length]);
    starts.zip(ends).map(|(start, end)| start..end).filter(|range| !range.is_empty())
}

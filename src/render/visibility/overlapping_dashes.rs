//! Keeps just one of several hidden lines that coincide on the page, since their dashes would fill
//! each other's gaps.
//!
//! Runs are visited from the widest and latest, and each segment is tested against those that have
//! been kept so far. So a circle that is seen edge-on loses the half that retraces the other, and a
//! dense family of lines is thinned but never emptied.

use std::ops::Range;

use glam::Vec3Swizzles;

use super::classify::Visibility;
use super::coincident::{MIN_COSINE, MIN_REMAINDER};
use super::grid::UniformGrid;
use super::polyline::{DepthPolyline, complement, merge_ranges};
use super::segment::DepthSegment;
use super::stroke_run::StrokeRun;
use crate::base::Rect;

/// Runs are compared as chords of at least this many pixels. Shorter ones have no clear direction.
const MIN_CHORD: f64 = 1.0;

/// Lines that only touch or cross are close for less than this many pixels, or for less than half
/// of their length.
const MIN_OVERLAP: f64 = 32.0;

const MIN_CELL_WIDTH: f64 = 4.0;

/// After this many tests of two segments, the remaining runs are left as they are.
const MAX_TESTS: usize = 30_000_000;

/// Returns `runs` without the hidden parts that lie within `distance` pixels of a hidden part that
/// is kept. `region` is the part of the page that is shown.
pub fn drop_overlapping_dashes(
    runs: Vec<StrokeRun>,
    region: Rect,
    distance: f64,
) -> Vec<StrokeRun> {
    let is_dashed = |run: &StrokeRun| run.visibility == Visibility::Hidden && !run.is_atomic;
    let mut order = Vec::from_iter((0..runs.len()).rev().filter(|&index| is_dashed(&runs[index])));
    if order.is_empty() {
        return runs;
    }
    order.sort_by(|&a, &b| runs[b].radius.total_cmp(&runs[a].radius));
    let point_count: usize = order.iter().map(|&index| runs[index].polyline.points.len()).sum();
    let grid = UniformGrid::new(region, 8 * point_count, MIN_CELL_WIDTH);
    let cells = vec![Vec::new(); grid.len()];
    let mut kept = KeptSegments { grid, cells, segments: Vec::new(), distance, tests: 0 };
    let mut dropped = vec![Vec::new(); runs.len()];
    for index in order {
        if kept.tests > MAX_TESTS {
            break;
        }
        dropped[index] = kept.add_run(&runs[index].polyline);
    }
    let mut remaining = Vec::with_capacity(runs.len());
    for (run, dropped) in runs.into_iter().zip(dropped) {
        if dropped.is_empty() {
            remaining.push(run);
        } else {
            let parts = complement(&dropped, run.polyline.length());
            remaining.extend(run.slices(parts.filter(|it| it.end - it.start > MIN_REMAINDER)));
        }
    }
    remaining
}

/// The hidden segments that will be drawn, in a grid.
struct KeptSegments {
    grid: UniformGrid,
    /// Indices of `segments`.
    cells: Vec<Vec<u32>>,
    segments: Vec<DepthSegment>,
    distance: f64,
    tests: usize,
}

impl KeptSegments {
    /// Adds the parts of a polyline that are new, and returns the arc lengths of the others.
    fn add_run(&mut self, polyline: &DepthPolyline) -> Vec<Range<f64>> {
        let (first_own, mut overlaps) = (self.segments.len(), Vec::new());
        for (chord, arc) in chords(polyline) {
            let covered = self.covered_parts(&chord, first_own);
            let to_arc = |along: f64| arc.start + (arc.end - arc.start) * along / chord.length;
            overlaps.extend(covered.iter().map(|part| to_arc(part.start)..to_arc(part.end)));
            for Range { start, end } in complement(&covered, chord.length) {
                let ends = [start, end].map(|along| chord.point(along / chord.length));
                self.insert(DepthSegment { ends, start: to_arc(start), length: end - start });
            }
        }
        merge_ranges(&mut overlaps, MIN_REMAINDER);
        let total: f64 = overlaps.iter().map(|part| part.end - part.start).sum();
        if total < 0.45 * polyline.length() {
            overlaps.retain(|part| part.end - part.start >= MIN_OVERLAP);
        }
        overlaps
    }

    /// Returns the parts of `chord` that lie along kept segments, as distances from its start. The
    /// segments from `first_own` on are earlier parts of the same polyline.
    fn covered_parts(&mut self, chord: &DepthSegment, first_own: usize) -> Vec<Range<f64>> {
        let (mut covered, direction) = (Vec::new(), chord.direction());
        self.grid.for_each_cell(chord.ends_2d(), self.distance, |cell| {
            self.tests += self.cells[cell].len();
            for &index in &self.cells[cell] {
                let other = &self.segments[index as usize];
                let cosine = direction.dot(other.direction());
                let is_predecessor = index as usize >= first_own
                    && cosine > 0.0
                    && chord.start - other.arc_length(1.0) < 3.0 * self.distance;
                if cosine.abs() > MIN_COSINE && !is_predecessor {
                    let near = chord.range_near(other, self.distance);
                    let near = near.start - chord.start..near.end - chord.start;
                    covered.extend(Some(near).filter(|near| !near.is_empty()));
                }
            }
        });
        merge_ranges(&mut covered, 0.0);
        covered
    }

    fn insert(&mut self, segment: DepthSegment) {
        // What rounding leaves of a covered chord has no direction.
        if segment.length > 1e-6 {
            let index = self.segments.len() as u32;
            self.grid.for_each_cell(segment.ends_2d(), 0.0, |cell| self.cells[cell].push(index));
            self.segments.push(segment);
        }
    }
}

/// Returns the chords of a polyline, each with the arc lengths that it stands for.
fn chords(polyline: &DepthPolyline) -> impl Iterator<Item = (DepthSegment, Range<f64>)> {
    let (mut from, mut start) = (polyline.points[0], 0.0);
    polyline.segments().into_iter().filter_map(move |segment| {
        let (to, end) = (segment.ends[1], segment.arc_length(1.0));
        let length = from.xy().distance(to.xy());
        (length >= MIN_CHORD).then(|| {
            let chord = (DepthSegment { ends: [from, to], start, length }, start..end);
            (from, start) = (to, end);
            chord
        })
    })
}

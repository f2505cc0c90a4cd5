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

/// Lines coincide if they are within this many pixels. Aliased lines that are almost a pixel apart
/// may still light the same pixels.
const MAX_DISTANCE: f64 = 0.5;
const MAX_ALIASED_DISTANCE: f64 = 0.9;

/// Runs are compared as chords of at least this many times that distance. Shorter ones have no clear
/// direction.
const MIN_CHORD: f64 = 4.0;

/// Straight lines are parallel if the sine of their angle is less than this.
const MAX_PARALLEL_SINE: f64 = 1e-4;

/// Lines that only touch or cross are close for less than this many pixels, and for less than this
/// fraction of their length.
const MIN_OVERLAP: f64 = 32.0;
const MIN_OVERLAP_SHARE: f64 = 0.4;

const MIN_CELL_WIDTH: f64 = 4.0;

/// After this many tests of two segments, the remaining runs are left as they are.
const MAX_TESTS: usize = 30_000_000;

/// Returns `runs` without the hidden parts that lie along a hidden part that is kept. `region` is
/// the part of the page that is shown.
pub fn drop_overlapping_dashes(
    runs: Vec<StrokeRun>,
    region: Rect,
    is_aliased: bool,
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
    let distance = if is_aliased { MAX_ALIASED_DISTANCE } else { MAX_DISTANCE };
    let mut kept = KeptSegments { grid, cells, segments: Vec::new(), distance, tests: 0 };
    let mut dropped = vec![Vec::new(); runs.len()];
    for index in order {
        if kept.tests > MAX_TESTS {
            break;
        }
        let StrokeRun { polyline, radius, .. } = &runs[index];
        let is_straight = polyline.points.len() == 2 && !is_aliased;
        dropped[index] = kept
            .add_run(RunKey { index, straight_radius: is_straight.then_some(*radius) }, polyline);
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

/// What matters about the run that a segment belongs to.
#[derive(Clone, Copy)]
struct RunKey {
    index: usize,
    /// The radius of a run that is one straight segment. Such runs are dashed by their position on
    /// the page, so those of one radius along one line are in phase already.
    straight_radius: Option<f64>,
}

/// The hidden segments that will be drawn, in a grid.
struct KeptSegments {
    grid: UniformGrid,
    /// Indices of `segments`.
    cells: Vec<Vec<u32>>,
    segments: Vec<(DepthSegment, RunKey)>,
    distance: f64,
    tests: usize,
}

impl KeptSegments {
    /// Adds the parts of a run that are new, and returns the arc lengths of those to drop.
    fn add_run(&mut self, run: RunKey, polyline: &DepthPolyline) -> Vec<Range<f64>> {
        let (mut overlaps, mut is_in_phase) = (Vec::new(), true);
        for (chord, arc_length) in chords(polyline, MIN_CHORD * self.distance) {
            let (covered, agrees) = self.covered_parts(&chord, run);
            is_in_phase &= agrees;
            let to_arc = |along: f64| chord.start + arc_length * along / chord.length;
            overlaps.extend(covered.iter().map(|part| to_arc(part.start)..to_arc(part.end)));
            for Range { start, end } in complement(&covered, chord.length) {
                let ends = [start, end].map(|along| chord.point(along / chord.length));
                self.insert(DepthSegment { ends, start: to_arc(start), length: end - start }, run);
            }
        }
        if is_in_phase {
            return Vec::new();
        }
        merge_ranges(&mut overlaps, MIN_REMAINDER);
        let total: f64 = overlaps.iter().map(|part| part.end - part.start).sum();
        if total < MIN_OVERLAP_SHARE * polyline.length() {
            overlaps.retain(|part| part.end - part.start >= MIN_OVERLAP);
        }
        overlaps
    }

    /// Returns the parts of `chord` that lie along kept segments, as distances from its start, and
    /// whether all those segments are dashed in phase with it.
    fn covered_parts(&mut self, chord: &DepthSegment, run: RunKey) -> (Vec<Range<f64>>, bool) {
        let (mut covered, mut is_in_phase, direction) = (Vec::new(), true, chord.direction());
        self.grid.for_each_cell(chord.ends_2d(), self.distance, |cell| {
            self.tests += self.cells[cell].len();
            for (other, other_run) in self.cells[cell].iter().map(|&it| &self.segments[it as usize])
            {
                let cosine = direction.dot(other.direction());
                let is_predecessor = other_run.index == run.index
                    && cosine > 0.0
                    && chord.start - other.arc_length(1.0) < 3.0 * self.distance;
                if cosine.abs() <= MIN_COSINE || is_predecessor {
                    continue;
                }
                let near = chord.range_near(other, self.distance);
                if !near.is_empty() {
                    covered.push(near.start - chord.start..near.end - chord.start);
                    is_in_phase &= run.straight_radius.is_some()
                        && run.straight_radius == other_run.straight_radius
                        && direction.perp_dot(other.direction()).abs() < MAX_PARALLEL_SINE;
                }
            }
        });
        merge_ranges(&mut covered, 0.0);
        (covered, is_in_phase)
    }

    fn insert(&mut self, segment: DepthSegment, run: RunKey) {
        // What rounding leaves of a covered chord has no direction.
        if segment.length > 1e-6 {
            let index = self.segments.len() as u32;
            self.grid.for_each_cell(segment.ends_2d(), 0.0, |cell| self.cells[cell].push(index));
            self.segments.push((segment, run));
        }
    }
}

/// Divides a polyline into chords of at least `min_length`, each with the arc length that it stands
/// for. The last one also stands for whatever is left over.
fn chords(polyline: &DepthPolyline, min_length: f64) -> Vec<(DepthSegment, f64)> {
    let (mut chords, mut from, mut start, mut end) = (Vec::new(), polyline.points[0], 0.0, 0.0);
    for segment in polyline.segments() {
        let (to, length) = (segment.ends[1], from.xy().distance(segment.ends[1].xy()));
        end = segment.arc_length(1.0);
        if length >= min_length {
            chords.push((DepthSegment { ends: [from, to], start, length }, end - start));
            (from, start) = (to, end);
        }
    }
    if let Some((_, arc_length)) = chords.last_mut() {
        *arc_length += end - start;
    }
    chords
}

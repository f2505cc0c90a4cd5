//! Combines the occluded ranges of a polyline into runs of uniform visibility.

use std::ops::Range;

use glam::Vec4;

use super::polyline::{complement, merge_ranges};
use crate::base::color::Color;

/// Runs shorter than this many pixels are artefacts of rounding or tessellation, and are merged
/// into a neighbour.
const MIN_RUN_LENGTH: f64 = 0.4;

/// Adjacent runs are merged if the colours in front of them differ by no more than this in every
/// channel.
const COLOR_TOLERANCE: f32 = 4.0 / 255.0;

/// Triangles of one object that are closer in depth than this many pixels form a single layer.
const SAME_LAYER_TOLERANCE: f64 = 1e-4;

/// What lies between a run of a polyline and the eye.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Visibility {
    /// A surface that hides lines, as an opaque one does.
    Hidden,
    /// Translucent surfaces that composite to this premultiplied RGBA colour, which is zero if
    /// there are none.
    Through(Vec4),
}

impl Visibility {
    /// Nothing is in front of the run.
    pub const VISIBLE: Self = Self::Through(Vec4::ZERO);

    /// The colour that `color` appears to have through the translucent surfaces. Strokes are
    /// painted after surfaces, so painting this colour makes a run seem to lie behind them.
    pub fn apparent_color(self, color: Color) -> Color {
        let Self::Through(front) = self else { return color };
        Color { rgb: front.truncate() + color.rgb * (1.0 - front.w), ..color }
    }

    fn is_similar(self, other: Self) -> bool {
        match (self, other) {
            (Self::Through(a), Self::Through(b)) => a.abs_diff_eq(b, COLOR_TOLERANCE),
            _ => self == other,
        }
    }
}

/// A translucent triangle that is in front of part of a polyline.
pub struct TranslucentOverlap {
    /// The arc lengths that the triangle is in front of.
    pub range: Range<f64>,
    /// The rank of the triangle's occluder, which the meshes of one object share.
    pub rank: usize,
    /// How far the triangle is in front of the polyline, at each end of `range`.
    pub depth_gaps: [f64; 2],
    pub color: Color,
}

impl TranslucentOverlap {
    fn depth_gap(&self, arc_length: f64) -> f64 {
        let Range { start, end } = self.range;
        let fraction = if end > start { (arc_length - start) / (end - start) } else { 0.0 };
        self.depth_gaps[0] + (self.depth_gaps[1] - self.depth_gaps[0]) * fraction
    }
}

/// Divides the arc lengths `0..length` into consecutive runs, given the ranges that are `hidden` by
/// opaque triangles and the `overlaps` of translucent ones.
pub fn classify_runs(
    length: f64,
    mut hidden: Vec<Range<f64>>,
    mut overlaps: Vec<TranslucentOverlap>,
) -> Vec<(Range<f64>, Visibility)> {
    if length == 0.0 {
        let visibility =
            if hidden.is_empty() { composite(&mut overlaps, 0.0) } else { Visibility::Hidden };
        return vec![(0.0..0.0, visibility)];
    }
    // Scale the threshold down for a very short polyline, so that it can still be divided.
    let min_length = MIN_RUN_LENGTH.min(length / 4.0);
    merge_ranges(&mut hidden, min_length / 100.0);
    let mut runs: Vec<_> = hidden.iter().map(|range| (range.clone(), Visibility::Hidden)).collect();
    // Sweep along the ranges that are not hidden, starting a run wherever an overlap starts or
    // ends. The overlaps are sorted in reverse, so that the next is popped from the end.
    overlaps.sort_by(|a, b| b.range.start.total_cmp(&a.range.start));
    let mut in_front = Vec::new();
    for Range { mut start, end } in complement(&hidden, length) {
        while start < end {
            in_front.extend(std::iter::from_fn(|| {
                overlaps.pop_if(|overlap| overlap.range.start <= start)
            }));
            in_front.retain(|overlap| overlap.range.end > start);
            let changes = in_front.iter().map(|overlap| overlap.range.end);
            let next = changes
                .chain(overlaps.last().map(|overlap| overlap.range.start))
                .fold(end, f64::min);
            runs.push((start..next, composite(&mut in_front, start.midpoint(next))));
            start = next;
        }
    }
    runs.sort_by(|a, b| a.0.start.total_cmp(&b.0.start));
    merge_runs(&mut runs, 0.0);
    merge_runs(&mut runs, min_length);
    runs
}

/// Merges adjacent runs of similar visibility, and absorbs runs shorter than `min_length` into a
/// neighbour.
fn merge_runs(runs: &mut Vec<(Range<f64>, Visibility)>, min_length: f64) {
    runs.dedup_by(|next, kept| {
        let is_short = |run: &Range<f64>| run.end - run.start < min_length;
        if is_short(&kept.0) {
            kept.1 = next.1;
        }
        let is_joined = is_short(&next.0) || kept.1.is_similar(next.1);
        if is_joined {
            kept.0.end = next.0.end;
        }
        is_joined
    });
}

/// Composites the triangles in front of the point at `arc_length`, from back to front.
fn composite(overlaps: &mut [TranslucentOverlap], arc_length: f64) -> Visibility {
    overlaps.sort_by(|a, b| {
        a.depth_gap(arc_length).total_cmp(&b.depth_gap(arc_length)).then(a.rank.cmp(&b.rank))
    });
    // A polyline along an edge that two triangles share overlaps both, but is tinted only once.
    let is_same_layer = |a: &TranslucentOverlap, b: &TranslucentOverlap| {
        a.rank == b.rank && b.depth_gap(arc_length) - a.depth_gap(arc_length) < SAME_LAYER_TOLERANCE
    };
    let layers = overlaps.chunk_by(is_same_layer).map(|layer| layer[0].color);
    Visibility::Through(layers.fold(Vec4::ZERO, |behind, Color { rgb, alpha }| {
        rgb.extend(1.0) * alpha + behind * (1.0 - alpha)
    }))
}

//! From the triangles in front of a wire to the runs in which it looks the same.

use std::ops::Range;

use glam::Vec4;

use super::polyline::{complement, merge_ranges};
use crate::base::color::Color;

/// Runs shorter than this many pixels are rounding errors or facets, and join their neighbours.
const MIN_RUN_LENGTH: f64 = 0.4;

/// How a run of a wire is seen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Visibility {
    Hidden,
    /// Through translucent surfaces that add up to this premultiplied colour, or through none.
    Through(Vec4),
}

impl Visibility {
    pub const CLEAR: Self = Self::Through(Vec4::ZERO);

    /// The colour to paint over the finished surfaces, for `color` to seem to be behind them.
    pub fn apparent_color(self, color: Color) -> Color {
        let Self::Through(overlap) = self else { return color };
        Color { rgb: overlap.truncate() + color.rgb * (1.0 - overlap.w), ..color }
    }

    fn is_similar(self, other: Self) -> bool {
        match (self, other) {
            (Self::Through(a), Self::Through(b)) => a.abs_diff_eq(b, 4.0 / 255.0),
            _ => self == other,
        }
    }
}

/// A translucent triangle in front of part of a wire.
pub struct TranslucentOverlap {
    pub range: Range<f64>,
    pub occluder: u32,
    /// How far in front it is at either end of `places`.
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

/// Divides a wire of `length` into runs, given where it is `hidden` and what veils it.
pub fn runs(
    length: f64,
    mut hidden: Vec<Range<f64>>,
    mut overlaps: Vec<TranslucentOverlap>,
) -> Vec<(Range<f64>, Visibility)> {
    if length == 0.0 {
        let visibility =
            if hidden.is_empty() { composite(&mut overlaps, 0.0) } else { Visibility::Hidden };
        return vec![(0.0..0.0, visibility)];
    }
    let min_length = MIN_RUN_LENGTH.min(length / 4.0);
    merge_ranges(&mut hidden, min_length / 100.0);
    let mut runs: Vec<_> = hidden.iter().map(|range| (range.clone(), Visibility::Hidden)).collect();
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

/// Joins neighbours that look alike, and any that is shorter than `speck` to the other.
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

fn composite(overlaps: &mut [TranslucentOverlap], arc_length: f64) -> Visibility {
    overlaps.sort_by(|a, b| {
        a.depth_gap(arc_length)
            .total_cmp(&b.depth_gap(arc_length))
            .then(a.occluder.cmp(&b.occluder))
    });
    // Where the wire runs along a side that two triangles share, they are one layer.
    let is_same_layer = |a: &TranslucentOverlap, b: &TranslucentOverlap| {
        a.occluder == b.occluder && b.depth_gap(arc_length) - a.depth_gap(arc_length) < 1e-4
    };
    let layers = overlaps.chunk_by(is_same_layer).map(|layer| layer[0].color);
    Visibility::Through(layers.fold(Vec4::ZERO, |behind, Color { rgb, alpha }| {
        rgb.extend(1.0) * alpha + behind * (1.0 - alpha)
    }))
}

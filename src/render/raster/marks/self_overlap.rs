//! A cheap, conservative bound on where a stroke overlaps itself.
//!
//! Only those rows need winding samples, and most strokes have few such rows or none.

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

use super::stroke_segments::StrokeSegment;
use crate::base::Rect;

/// With more segments than this, assuming overlap everywhere is faster than testing every pair.
const MAX_PAIRWISE_SEGMENTS: usize = 32;

/// The cosine of just under 45°.
const MIN_STRAIGHT_COSINE: f64 = 0.71;

/// Returns a rectangle that contains every point within `extent` of two different segments.
///
/// A pair is exempt if one leads to the other through joined segments that all stay within 90° of
/// the first. Such segments can overlap only at their joins, which the stroker reports.
#[inline(always)]
pub fn self_overlap_bounds<S: Simd>(simd: S, segments: &[StrokeSegment], extent: f64) -> Rect {
    // Segments that are all within 45° of one direction are within 90° of each other.
    let is_straight = |middle: &StrokeSegment| {
        let is_along =
            |segment: &StrokeSegment| segment.direction.dot(middle.direction) > MIN_STRAIGHT_COSINE;
        segments[1..].iter().fold(is_along(&segments[0]), |all, segment| {
            all & segment.is_joined & is_along(segment)
        })
    };
    if segments.get(segments.len() / 2).is_none_or(is_straight) {
        return Rect::EMPTY;
    }
    let bounds = |segment: &StrokeSegment| {
        Rect::new(segment.from.min(segment.to()), segment.from.max(segment.to())).expanded(extent)
    };
    if segments.len() > MAX_PAIRWISE_SEGMENTS {
        return segments.iter().map(bounds).fold(Rect::EMPTY, Rect::union);
    }
    // Transpose to a structure of arrays, to compare each segment with eight others at once.
    let mut columns = [[0.0; MAX_PAIRWISE_SEGMENTS]; 6];
    let mut joined = 0;
    for (index, segment) in segments.iter().enumerate() {
        let Rect { min, max } = bounds(segment);
        let values = [min.x, min.y, max.x, max.y, segment.direction.x, segment.direction.y];
        for (column, value) in columns.iter_mut().zip(values) {
            column[index] = value as f32;
        }
        joined |= u64::from(segment.is_joined) << index;
    }
    let [left, bottom, right, top, direction_x, direction_y] = &columns;
    let mut overlaps = Rect::EMPTY;
    for (index, segment) in segments.iter().enumerate() {
        let (mut overlapping, mut same_heading) = (0, 0);
        for first in (0..segments.len()).step_by(8) {
            let boxes_overlap = load_x8(simd, left, first).simd_le(right[index])
                & load_x8(simd, right, first).simd_ge(left[index])
                & load_x8(simd, bottom, first).simd_le(top[index])
                & load_x8(simd, top, first).simd_ge(bottom[index]);
            let cosines = load_x8(simd, direction_x, first) * direction_x[index]
                + load_x8(simd, direction_y, first) * direction_y[index];
            overlapping |= boxes_overlap.to_bitmask() << first;
            same_heading |= cosines.simd_gt(0.0).to_bitmask() << first;
        }
        // Skip the following segments until one is detached or turns back by 90° or more.
        let first_reversed =
            index + 1 + ((same_heading & joined) >> (index + 1)).trailing_ones() as usize;
        let mut others = overlapping & (u64::MAX << first_reversed) & !(u64::MAX << segments.len());
        while others != 0 {
            let other = &segments[others.trailing_zeros() as usize];
            overlaps = overlaps.union(bounds(segment).intersection(bounds(other)));
            others &= others - 1;
        }
    }
    overlaps
}

#[inline(always)]
fn load_x8<S: Simd>(simd: S, column: &[f32; MAX_PAIRWISE_SEGMENTS], first: usize) -> f32x8<S> {
    f32x8::from_slice(simd, &column[first..first + 8])
}

//! Finding cheaply where a stroke may overlap itself. Most do so in few rows or none.

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

use super::stroke_segments::StrokeSegment;
use crate::base::Rect;

/// With more legs than this, it is quicker to suppose that they overlap everywhere.
const MAX_PAIRWISE_SEGMENTS: usize = 32;

/// Holds every point within `reach` of two legs, but for legs that lead on from each other without
/// turning back. Whether their joins overlap is for the stroker to say.
#[inline(always)]
pub fn overlaps<S: Simd>(simd: S, segments: &[StrokeSegment], extent: f64) -> Rect {
    // Legs that are all within 45 degrees of one direction are within 90 of each other.
    let is_straight = |middle: &StrokeSegment| {
        let is_along = |segment: &StrokeSegment| segment.direction.dot(middle.direction) > 0.71;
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
    // Each leg is compared with eight others at once, so each of its numbers goes in a column.
    let mut columns = [[0.0; MAX_PAIRWISE_SEGMENTS]; 6];
    let mut joined = 0;
    for (index, segment) in segments.iter().enumerate() {
        let Rect { min, max } = bounds(segment);
        let numbers = [min.x, min.y, max.x, max.y, segment.direction.x, segment.direction.y];
        for (column, number) in columns.iter_mut().zip(numbers) {
            column[index] = number as f32;
        }
        joined |= u64::from(segment.is_joined) << index;
    }
    let [left, bottom, right, top, direction_x, direction_y] = &columns;
    let mut overlaps = Rect::EMPTY;
    for (index, segment) in segments.iter().enumerate() {
        let (mut overlapping, mut same_heading) = (0, 0);
        for first in (0..segments.len()).step_by(8) {
            let meets = load_x8(simd, left, first).simd_le(right[index])
                & load_x8(simd, right, first).simd_ge(left[index])
                & load_x8(simd, bottom, first).simd_le(top[index])
                & load_x8(simd, top, first).simd_ge(bottom[index]);
            let cosines = load_x8(simd, direction_x, first) * direction_x[index]
                + load_x8(simd, direction_y, first) * direction_y[index];
            overlapping |= meets.to_bitmask() << first;
            same_heading |= cosines.simd_gt(0.0).to_bitmask() << first;
        }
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

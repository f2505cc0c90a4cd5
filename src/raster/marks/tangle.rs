//! Finding cheaply where a stroke may overlap itself. Most do so in few rows or none.

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

use super::legs::Leg;
use crate::geometry::Rect;

/// With more legs than this, it is quicker to suppose that they overlap everywhere.
const MOST_LEGS: usize = 32;

/// Holds every point within `reach` of two legs, but for legs that lead on from each other without
/// turning back. Whether their joins overlap is for the stroker to say.
#[inline(always)]
pub fn overlaps<S: Simd>(simd: S, legs: &[Leg], reach: f64) -> Rect {
    // Legs that are all within 45 degrees of one direction are within 90 of each other.
    let is_straight = |middle: &Leg| {
        let is_along = |leg: &Leg| leg.direction.dot(middle.direction) > 0.71;
        legs[1..].iter().fold(is_along(&legs[0]), |all, leg| all & leg.is_joined & is_along(leg))
    };
    if legs.get(legs.len() / 2).is_none_or(is_straight) {
        return Rect::EMPTY;
    }
    let bounds =
        |leg: &Leg| Rect::new(leg.from.min(leg.to()), leg.from.max(leg.to())).expanded(reach);
    if legs.len() > MOST_LEGS {
        return legs.iter().map(bounds).fold(Rect::EMPTY, Rect::union);
    }
    // Each leg is compared with eight others at once, so each of its numbers goes in a column.
    let mut columns = [[0.0; MOST_LEGS]; 6];
    let mut joined = 0;
    for (index, leg) in legs.iter().enumerate() {
        let Rect { min, max } = bounds(leg);
        let numbers = [min.x, min.y, max.x, max.y, leg.direction.x, leg.direction.y];
        for (column, number) in columns.iter_mut().zip(numbers) {
            column[index] = number as f32;
        }
        joined |= u64::from(leg.is_joined) << index;
    }
    let [left, bottom, right, top, across, up] = &columns;
    let mut overlaps = Rect::EMPTY;
    for (index, leg) in legs.iter().enumerate() {
        let (mut meeting, mut onward) = (0, 0);
        for first in (0..legs.len()).step_by(8) {
            let meets = eight(simd, left, first).simd_le(right[index])
                & eight(simd, right, first).simd_ge(left[index])
                & eight(simd, bottom, first).simd_le(top[index])
                & eight(simd, top, first).simd_ge(bottom[index]);
            let cosines =
                eight(simd, across, first) * across[index] + eight(simd, up, first) * up[index];
            meeting |= meets.to_bitmask() << first;
            onward |= cosines.simd_gt(0.0).to_bitmask() << first;
        }
        let turned = index + 1 + ((onward & joined) >> (index + 1)).trailing_ones() as usize;
        let mut others = meeting & (u64::MAX << turned) & !(u64::MAX << legs.len());
        while others != 0 {
            let other = &legs[others.trailing_zeros() as usize];
            overlaps = overlaps.union(bounds(leg).intersection(bounds(other)));
            others &= others - 1;
        }
    }
    overlaps
}

#[inline(always)]
fn eight<S: Simd>(simd: S, column: &[f32; MOST_LEGS], first: usize) -> f32x8<S> {
    f32x8::from_slice(simd, &column[first..first + 8])
}

//! How much of a pixel is inside a shape that may overlap itself.
//!
//! The signed area is exact, but it counts a part that is covered twice as twice as large: a line
//! that doubles back would come out bolder. So the winding number is also sampled. Where the
//! samples show no overlap the area stands, and elsewhere they say how much of it to believe.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i16x16};

use crate::drawing::FillRule;

pub const SAMPLES: usize = 16;

/// The column of the sample in each row, found by annealing so that no wide strip misses them all.
const COLUMNS: [u8; SAMPLES] = [12, 0, 14, 8, 4, 11, 3, 9, 13, 5, 1, 7, 10, 2, 6, 15];

/// More of a pixel than any strip or dot can cover without covering a sample.
const UNSAMPLED: f32 = 0.25;

/// How the pixels of a shape are judged.
#[derive(Clone, Copy)]
pub struct Rule {
    pub fill: FillRule,
    /// If not, every sample is at the centre, and the area is ignored.
    pub antialias: bool,
}

impl Rule {
    /// The x and y of the samples in a pixel.
    #[inline(always)]
    pub fn samples<S: Simd>(self, simd: S) -> [f32x16<S>; 2] {
        if !self.antialias {
            return [f32x16::splat(simd, 0.5); 2];
        }
        let x = f32x16::from_fn(simd, |row| COLUMNS[row].into());
        let y = f32x16::from_fn(simd, |row| row as f32);
        [(x + 0.5) / SAMPLES as f32, (y + 0.5) / SAMPLES as f32]
    }

    /// The share of a pixel that is inside, from the integral of the winding number over it, and
    /// that number at the samples.
    #[inline(always)]
    pub fn coverage<S: Simd>(self, area: f32, windings: i16x16<S>) -> f32 {
        let area = area.abs();
        if self.antialias && self.fill == FillRule::NonZero && (windings & !1).simd_eq(0).all_true()
        {
            return area.min(if windings.simd_eq(0).all_true() { UNSAMPLED } else { 1.0 });
        }
        let counted = if self.fill == FillRule::EvenOdd { windings & 1 } else { windings };
        let inside = counted.simd_ne(0).to_bitmask().count_ones() as f32;
        let sampled = inside / SAMPLES as f32;
        if !self.antialias {
            return sampled;
        }
        let (least, most) = (i32::from(windings.reduce_min()), i32::from(windings.reduce_max()));
        match self.fill {
            FillRule::EvenOdd if most - least <= 1 => {
                (area - 2.0 * ((area / 2.0 + 0.5) as i32) as f32).abs()
            }
            FillRule::NonZero if (least, most) == (-1, -1) => area.min(1.0),
            FillRule::NonZero if least == 0 || most == 0 => {
                let total: i32 = windings.iter().map(|&winding| i32::from(winding)).sum();
                (area * inside / total.abs() as f32).min(1.0)
            }
            _ => sampled,
        }
    }
}

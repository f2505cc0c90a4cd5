//! The difference between two pixel values, regardless of where they are in the image.

use glam::DVec3;

use super::perceptual::ColorDistance;
use super::pixels::{BACKDROPS, Rgba16, U8_TO_U16, composite_over, max_channel_delta};
use super::tolerance::Tolerance;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PixelDifference {
    /// The largest change in any channel, out of 65,535.
    pub delta: u16,
    /// Whether the per-channel or the perceptual tolerance accepts the change.
    pub is_within_tolerance: bool,
    /// The mean squared error over the RGB channels and both backdrops, with values from 0 to 1.
    pub squared_error: f64,
}

/// Compares pixels under a tolerance. It caches recent results, because the same few pairs of
/// colours recur when a figure moves or fades.
pub struct PixelComparator {
    max_delta: u16,
    max_distance: Option<f64>,
    color_distance: ColorDistance,
    /// A direct-mapped cache keyed by the pair of pixels, allocated on first use.
    cache: Vec<([u64; 2], PixelDifference)>,
}

impl PixelComparator {
    const CACHE_BITS: u32 = 12;

    pub fn new(tolerance: &Tolerance) -> Self {
        Self {
            max_delta: u16::from(tolerance.tolerance) * U8_TO_U16,
            max_distance: tolerance.perceptual,
            color_distance: ColorDistance::default(),
            cache: Vec::new(),
        }
    }

    #[inline]
    pub fn compare(&mut self, pixels: [Rgba16; 2]) -> PixelDifference {
        let key @ [a, b]: [u64; 2] = bytemuck::cast(pixels);
        if a == b {
            return PixelDifference { is_within_tolerance: true, ..PixelDifference::default() };
        }
        let hash = (a.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ b).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let slot = (hash >> (64 - Self::CACHE_BITS)) as usize;
        match self.cache.get(slot) {
            Some(&(cached_key, difference)) if cached_key == key => difference,
            _ => {
                let difference = self.compare_uncached(pixels);
                self.cache.resize(1 << Self::CACHE_BITS, Default::default());
                self.cache[slot] = (key, difference);
                difference
            }
        }
    }

    #[inline(never)]
    fn compare_uncached(&mut self, [a, b]: [Rgba16; 2]) -> PixelDifference {
        let delta = max_channel_delta(a, b);
        let is_within_tolerance = delta <= self.max_delta
            || self.max_distance.is_some_and(|max| self.color_distance.distance(a, b) <= max);
        let error = |grey| {
            DVec3::from(composite_over(a, grey)).distance_squared(composite_over(b, grey).into())
        };
        PixelDifference {
            delta,
            is_within_tolerance,
            squared_error: BACKDROPS.map(error).iter().sum::<f64>() / 6.0,
        }
    }
}

#[test]
fn the_cache_returns_the_computed_difference() {
    let tolerance = Tolerance { perceptual: Some(0.3), ..Tolerance::default() };
    let mut comparator = PixelComparator::new(&tolerance);
    for step in 0..20_000 {
        let pixels = [[step % 9000 * 7, 0, 9, u16::MAX], [0, step % 3 * 20_000, 9, u16::MAX]];
        assert_eq!(comparator.compare(pixels), comparator.compare_uncached(pixels));
    }
}

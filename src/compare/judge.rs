//! What a change from one colour to another amounts to, wherever it is.

use glam::DVec3;

use super::perceptual::Eye;
use super::pixels::{BACKDROPS, LEVEL, Pixel, delta, over};
use super::tolerance::Tolerance;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Change {
    /// The largest in any channel.
    pub delta: u16,
    /// Whether the tolerance forgives it.
    pub is_slight: bool,
    /// The mean over channels and backdrops, on a scale of 0 to 1.
    pub squared_error: f64,
}

/// Remembers recent changes: when a figure moves or fades, the same few come up again and again.
pub struct Judge {
    most_delta: u16,
    most_distance: Option<f64>,
    eye: Eye,
    /// Placed by a hash. Empty until first needed.
    seen: Vec<([u64; 2], Change)>,
}

impl Judge {
    const MEMORY_BITS: u32 = 12;

    pub fn new(tolerance: &Tolerance) -> Self {
        let (most_delta, most_distance) =
            (u16::from(tolerance.tolerance) * LEVEL, tolerance.perceptual);
        Self { most_delta, most_distance, eye: Eye::default(), seen: Vec::new() }
    }

    #[inline]
    pub fn change(&mut self, pixels: [Pixel; 2]) -> Change {
        let key @ [a, b]: [u64; 2] = bytemuck::cast(pixels);
        if a == b {
            return Change { is_slight: true, ..Change::default() };
        }
        let hash = (a.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ b).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let slot = (hash >> (64 - Self::MEMORY_BITS)) as usize;
        match self.seen.get(slot) {
            Some(&(known, change)) if known == key => change,
            _ => {
                let change = self.measure(pixels);
                self.seen.resize(1 << Self::MEMORY_BITS, Default::default());
                self.seen[slot] = (key, change);
                change
            }
        }
    }

    #[inline(never)]
    fn measure(&mut self, [a, b]: [Pixel; 2]) -> Change {
        let delta = delta(a, b);
        let is_slight = delta <= self.most_delta
            || self.most_distance.is_some_and(|most| self.eye.distance(a, b) <= most);
        let error = |grey| DVec3::from(over(a, grey)).distance_squared(over(b, grey).into());
        Change { delta, is_slight, squared_error: BACKDROPS.map(error).iter().sum::<f64>() / 6.0 }
    }
}

#[test]
fn remembering_alters_no_change() {
    let tolerance = Tolerance { perceptual: Some(0.3), ..Tolerance::default() };
    let mut judge = Judge::new(&tolerance);
    for step in 0..20_000 {
        let pixels = [[step % 9000 * 7, 0, 9, u16::MAX], [0, step % 3 * 20_000, 9, u16::MAX]];
        assert_eq!(judge.change(pixels), judge.measure(pixels));
    }
}

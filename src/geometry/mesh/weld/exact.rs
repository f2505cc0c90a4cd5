//! A hash table that merges exactly equal positions.

use std::hash::{BuildHasher, RandomState};
use std::hint::black_box;

use glam::DVec3;

/// Numbers distinct positions in the order in which they are first seen.
///
/// This is a hash table with linear probing, at most half full. A slot takes 4 bytes, where a
/// `HashMap` would repeat the position in 32, so far more of the table stays in the cache.
pub struct ExactWelder {
    positions: Vec<DVec3>,
    /// Zero marks a free slot. Otherwise the low bits, as many as address a slot, hold an index
    /// plus one. The high bits hold part of the hash, which avoids most comparisons of positions.
    slots: Vec<u32>,
    /// Random hash seeds, so that no file can force collisions. The numbering does not depend on
    /// them.
    seeds: [u64; 4],
}

impl ExactWelder {
    pub fn with_capacity(positions: usize) -> Self {
        let random = RandomState::new();
        // Write the zeros now. Lazily zeroed pages would fault twice: once when probed, and again
        // when written.
        let mut slots = vec![0; (2 * positions + 2).next_power_of_two()];
        black_box(&mut slots).fill(0);
        Self {
            positions: Vec::with_capacity(positions),
            slots,
            seeds: std::array::from_fn(|k| random.hash_one(k)),
        }
    }

    pub fn into_positions(self) -> Vec<DVec3> {
        self.positions
    }

    /// Calls [`Self::index_of`] on each position, but is faster for a table that exceeds the cache.
    ///
    /// A first pass only reads the slots, as a prefetch, so that the cache misses overlap.
    pub fn indices_of(&mut self, positions: &[DVec3]) -> Vec<u32> {
        let mask = self.slots.len() - 1;
        let slot = |&position: &DVec3| self.slots[self.hash(bits(position)) as usize & mask];
        black_box(positions.iter().map(slot).fold(0, u32::max));
        positions.iter().map(|&position| self.index_of(position)).collect()
    }

    /// Returns the number of `position`, giving it the next one if it is new.
    #[inline]
    pub fn index_of(&mut self, position: DVec3) -> u32 {
        // Adding zero turns -0 into 0, after which equal positions have equal bits.
        let position = position + DVec3::ZERO;
        let key = bits(position);
        let hash = self.hash(key);
        let mask = self.slots.len() as u32 - 1;
        let (mut at, tag) = (hash & mask, hash & !mask);
        while let slot @ 1.. = self.slots[at as usize] {
            let index = (slot & mask) - 1;
            if slot & !mask == tag && bits(self.positions[index as usize]) == key {
                return index;
            }
            at = (at + 1) & mask;
        }
        let index = self.positions.len() as u32;
        self.positions.push(position);
        self.slots[at as usize] = tag | (index + 1);
        if 2 * self.positions.len() > self.slots.len() {
            self.grow();
        }
        index
    }

    /// Folded multiplication, as in wyhash.
    fn hash(&self, [x, y, z]: [u64; 3]) -> u32 {
        let fold = |a: u64, b: u64| {
            let product = u128::from(a) * u128::from(b);
            product as u64 ^ (product >> 64) as u64
        };
        let [a, b, c, d] = self.seeds;
        (fold(fold(x ^ a, y ^ b) ^ c, z ^ d) >> 32) as u32
    }

    #[cold]
    fn grow(&mut self) {
        let smaller = std::mem::replace(self, Self::with_capacity(self.slots.len() - 1));
        for positions in smaller.positions.chunks(1 << 10) {
            self.indices_of(positions);
        }
    }
}

fn bits(position: DVec3) -> [u64; 3] {
    position.to_array().map(f64::to_bits)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbering_survives_growth() {
        let mut welder = ExactWelder::with_capacity(0);
        for k in (0..5000).chain(0..5000) {
            assert_eq!(welder.index_of(DVec3::new(f64::from(k % 7), f64::from(k / 7), 0.0)), k);
        }
    }
}

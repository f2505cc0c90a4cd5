//! Joins vertices that are equal, so that triangles know their neighbours.
//!
//! Smooth shading and feature edges need that, and STL files and texture seams both lose it.

use std::hash::{BuildHasher, RandomState};
use std::hint::black_box;

use glam::DVec3;

use super::seams::close_seams;
use crate::geometry::mesh::{Mesh, has_distinct_corners};

/// Merges positions that are equal but for rounding, and drops the triangles that then repeat a
/// vertex and the vertices that no triangle uses. The rest are numbered in the order of first use.
pub fn weld(mesh: Mesh) -> Mesh {
    weld_seams(weld_exactly(mesh))
}

/// The rest of [`weld`], for a mesh whose exactly equal positions are one already.
pub fn weld_seams(mut mesh: Mesh) -> Mesh {
    if close_seams(&mut mesh) { weld_exactly(mesh) } else { mesh }
}

fn weld_exactly(mut mesh: Mesh) -> Mesh {
    let is_kept: Vec<bool> =
        (0..mesh.triangles.len()).map(|k| has_distinct_corners(mesh.corners(k))).collect();
    retain(&mut mesh.triangles, &is_kept);
    retain(&mut mesh.diagonals, &is_kept);
    retain(&mut mesh.colors, &is_kept);

    let mut welder = ExactWelder::with_capacity(mesh.positions.len());
    let mut renumbered = vec![None; mesh.positions.len()];
    for vertex in mesh.triangles.as_flattened_mut() {
        let old = *vertex as usize;
        *vertex = *renumbered[old].get_or_insert_with(|| welder.index_of(mesh.positions[old]));
    }
    Mesh { positions: welder.into_positions(), ..mesh }
}

fn retain<T>(items: &mut Vec<T>, is_kept: &[bool]) {
    let mut is_kept = is_kept.iter();
    items.retain(|_| is_kept.next() == Some(&true));
}

/// Numbers distinct positions in the order in which they are first seen.
///
/// This is a hash table with linear probing, at most half full. A slot is four bytes, where a
/// `HashMap` would repeat the position in thirty-two, so far more of it stays in the cache.
pub struct ExactWelder {
    positions: Vec<DVec3>,
    /// Zero if free. Otherwise the bits that could address a slot hold an index plus one, and
    /// those above hold part of the hash, which saves looking at most other positions.
    slots: Vec<u32>,
    /// Random, so that no file can be made to collide. The numbering does not depend on it.
    seeds: [u64; 4],
}

impl ExactWelder {
    pub fn with_capacity(positions: usize) -> Self {
        let random = RandomState::new();
        // Fresh zeroed pages would be read before they are written, and so fault twice.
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

    /// For a table too large for the cache. A loop that only reads the slots lets the processor
    /// wait for many of them at once.
    pub fn indices_of(&mut self, positions: &[DVec3]) -> Vec<u32> {
        let mask = self.slots.len() - 1;
        let slot = |&position: &DVec3| self.slots[self.hash(bits(position)) as usize & mask];
        black_box(positions.iter().map(slot).fold(0, u32::max));
        positions.iter().map(|&position| self.index_of(position)).collect()
    }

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
    fn merges_drops_and_renumbers() {
        let [o, x, y, z] = [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z];
        let mesh = Mesh {
            positions: vec![x * 9.0, o, x, y, -o, z, x],
            triangles: vec![[1, 2, 3], [0, 2, 6], [4, 5, 6]],
            diagonals: vec![1, 2, 4],
            colors: vec![[[1; 3]; 3], [[2; 3]; 3], [[3; 3]; 3]],
        };
        let expected = Mesh {
            positions: vec![o, x, y, z],
            triangles: vec![[0, 1, 2], [0, 3, 1]],
            diagonals: vec![1, 4],
            colors: vec![[[1; 3]; 3], [[3; 3]; 3]],
        };
        assert_eq!(weld(mesh), expected);
    }

    #[test]
    fn numbering_survives_growth() {
        let mut welder = ExactWelder::with_capacity(0);
        for k in (0..5000).chain(0..5000) {
            assert_eq!(welder.index_of(DVec3::new(f64::from(k % 7), f64::from(k / 7), 0.0)), k);
        }
    }
}

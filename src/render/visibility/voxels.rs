//! A coarse voxel grid that records which parts of a box are occupied.

use std::ops::RangeInclusive;

use glam::{DVec3, UVec3};

use crate::base::Bounds;

/// The number of voxels along each axis, which makes a row one word.
const SIZE: u32 = u32::BITS;

/// One bit for each voxel.
pub struct VoxelSet {
    origin: DVec3,
    voxels_per_unit: DVec3,
    rows: [[u32; SIZE as usize]; SIZE as usize],
}

impl VoxelSet {
    /// Marks the voxels of `volume` that overlap any of `boxes`.
    pub fn new(volume: Bounds, boxes: impl Iterator<Item = Bounds>) -> Self {
        let voxels_per_unit = f64::from(SIZE) / volume.size();
        let mut set = Self { origin: volume.min, voxels_per_unit, rows: Default::default() };
        for bounds in boxes {
            let (mask, ys, zs) = set.span(bounds);
            for layer in &mut set.rows[zs] {
                layer[ys.clone()].iter_mut().for_each(|row| *row |= mask);
            }
        }
        set
    }

    /// Whether `bounds` overlaps a marked voxel.
    pub fn overlaps(&self, bounds: Bounds) -> bool {
        let (mask, ys, zs) = self.span(bounds);
        self.rows[zs].iter().any(|layer| layer[ys.clone()].iter().any(|row| row & mask != 0))
    }

    /// Returns the voxels that a box overlaps, as a mask in x and ranges in y and z.
    fn span(&self, bounds: Bounds) -> (u32, RangeInclusive<usize>, RangeInclusive<usize>) {
        let voxel = |point: DVec3| {
            ((point - self.origin) * self.voxels_per_unit).as_uvec3().min(UVec3::splat(SIZE - 1))
        };
        let (min, max) = (voxel(bounds.min), voxel(bounds.max));
        let mask = u32::MAX << min.x & u32::MAX >> (SIZE - 1 - max.x);
        (mask, min.y as usize..=max.y as usize, min.z as usize..=max.z as usize)
    }
}

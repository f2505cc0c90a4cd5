//! A spatial hash that merges points within a fixed tolerance.

use std::collections::HashMap;

use glam::{DVec3, I64Vec3};

use crate::base::Bounds;

/// The size of a hash cell, in tolerances. It is large so that few points are near enough to a
/// cell's wall to need a search of the next cell.
const CELL_SIZE: f64 = 32.0;

/// Matches points that differ only by rounding, such as those on the two sides of a seam.
pub struct ToleranceWelder {
    origin: DVec3,
    /// One tolerance for each axis, since a plot's axes may have very different scales.
    tolerance: DVec3,
    cells: HashMap<I64Vec3, Vec<(DVec3, u32)>>,
}

impl ToleranceWelder {
    /// Makes a welder for the points of a surface with these bounds.
    pub fn new(bounds: Bounds) -> Self {
        let magnitude = bounds.min.abs().max(bounds.max.abs());
        let tolerance = 1e-7 * bounds.size() + 1e-15 * magnitude + f64::MIN_POSITIVE;
        Self { origin: bounds.min - 0.37 * CELL_SIZE * tolerance, tolerance, cells: HashMap::new() }
    }

    pub fn coincide(&self, a: DVec3, b: DVec3) -> bool {
        (a - b).abs().cmple(self.tolerance).all()
    }

    /// Returns the number of an earlier point that coincides with `point`. If there is none,
    /// records `point` under `number` and returns that. Points that are not finite never match.
    pub fn weld(&mut self, point: DVec3, number: u32) -> u32 {
        if !point.is_finite() {
            return number;
        }
        let [low, own, high] = [-1.0, 0.0, 1.0].map(|side| {
            (((point - self.origin) / self.tolerance + side) / CELL_SIZE).floor().as_i64vec3()
        });
        let near = (low.x..=high.x).flat_map(|x| {
            (low.y..=high.y).flat_map(move |y| (low.z..=high.z).map(move |z| I64Vec3::new(x, y, z)))
        });
        let mut known = near.filter_map(|key| self.cells.get(&key)).flatten();
        if let Some(&(_, earlier)) = known.find(|(other, _)| self.coincide(point, *other)) {
            return earlier;
        }
        self.cells.entry(own).or_default().push((point, number));
        number
    }

    /// Appends `point` to `points` and returns its index. If `may_repeat`, the index of an earlier
    /// coincident point is returned instead, where there is one.
    pub fn index_in(&mut self, points: &mut Vec<DVec3>, point: DVec3, may_repeat: bool) -> u32 {
        let fresh = points.len() as u32;
        let index = if may_repeat { self.weld(point, fresh) } else { fresh };
        points.extend((index == fresh).then_some(point));
        index
    }
}

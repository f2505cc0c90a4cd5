use std::collections::HashMap;

use glam::{DVec3, I64Vec3};

use crate::base::Bounds;

/// The side of a box of the table, in slacks. Few points are so near a wall as to look beyond it.
const CELL_SIZE: f64 = 32.0;

/// Recognises points that differ only by rounding, as those on the two sides of a seam do.
pub struct ToleranceWelder {
    origin: DVec3,
    /// For each axis apart, since the axes of a plot may have any scales.
    tolerance: DVec3,
    cells: HashMap<I64Vec3, Vec<(DVec3, u32)>>,
}

impl ToleranceWelder {
    /// For the points of a surface with these bounds.
    pub fn new(bounds: Bounds) -> Self {
        let magnitude = bounds.min.abs().max(bounds.max.abs());
        let tolerance = 1e-7 * bounds.size() + 1e-15 * magnitude + f64::MIN_POSITIVE;
        Self { origin: bounds.min - 0.37 * CELL_SIZE * tolerance, tolerance, cells: HashMap::new() }
    }

    pub fn coincide(&self, a: DVec3, b: DVec3) -> bool {
        (a - b).abs().cmple(self.tolerance).all()
    }

    /// The number of an earlier point at this place. If there is none, the place gets `number`.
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

    /// The index of `point` in `points`, to which it is added unless it `may_repeat` and does.
    pub fn index_in(&mut self, points: &mut Vec<DVec3>, point: DVec3, may_repeat: bool) -> u32 {
        let fresh = points.len() as u32;
        let index = if may_repeat { self.weld(point, fresh) } else { fresh };
        points.extend((index == fresh).then_some(point));
        index
    }
}

//! The six sides of an axis-aligned box.

use glam::DVec3;

use crate::base::Bounds;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Side {
    pub axis: usize,
    /// 1 for the side at the maximum of the axis, and −1 for that at the minimum.
    pub sign: f64,
}

impl Side {
    /// In the order −x, +x, −y, +y, −z, +z.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..3).flat_map(|axis| [-1.0, 1.0].map(|sign| Self { axis, sign }))
    }

    /// Returns how far `point` lies toward this side.
    pub fn height(self, point: DVec3) -> f64 {
        self.sign * point[self.axis]
    }

    /// Returns the greatest [`Self::height`] within `bounds`.
    pub fn height_of(self, bounds: Bounds) -> f64 {
        self.height(if self.sign > 0.0 { bounds.max } else { bounds.min })
    }

    /// Returns `bounds` with this side at `height`.
    pub fn moved(self, mut bounds: Bounds, height: f64) -> Bounds {
        let corner = if self.sign > 0.0 { &mut bounds.max } else { &mut bounds.min };
        corner[self.axis] = self.sign * height;
        bounds
    }
}

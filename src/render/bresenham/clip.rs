//! Integer pixel coordinates and the clip rectangle.

use std::ops::RangeInclusive;

/// A pixel's column and row, with y up.
pub type PixelCoord = glam::I64Vec2;

/// The largest magnitude allowed for a coordinate or radius: a little over 10¹⁵.
pub const MAX_COORDINATE: i64 = 1 << 50;

/// A clip rectangle of pixels. Both `min` and `max` are inclusive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PixelClip {
    pub min: PixelCoord,
    pub max: PixelCoord,
}

impl PixelClip {
    #[cfg(test)]
    pub fn contains(self, pixel: PixelCoord) -> bool {
        self.min.cmple(pixel).all() && pixel.cmple(self.max).all()
    }

    /// The range of n for which `origin[axis] + n * sign` is inside the rectangle on that axis.
    pub(super) fn steps_inside(
        self,
        origin: PixelCoord,
        axis: usize,
        sign: i64,
    ) -> RangeInclusive<i64> {
        let (low, high) = (self.min[axis] - origin[axis], self.max[axis] - origin[axis]);
        if sign < 0 { -high..=-low } else { low..=high }
    }
}

/// The intersection of two ranges, which may be empty.
pub(super) fn intersect(a: RangeInclusive<i64>, b: RangeInclusive<i64>) -> RangeInclusive<i64> {
    *a.start().max(b.start())..=*a.end().min(b.end())
}

use std::ops::RangeInclusive;

/// A pixel's column and row, with y upward.
pub type PixelCoord = glam::I64Vec2;

/// No coordinate or radius may be larger in magnitude. It is a little over 10¹⁵.
pub const MAX_COORDINATE: i64 = 1 << 50;

/// The rectangle of pixels that are wanted, both corners included.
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

    /// The numbers of steps from `origin` along `axis`, each of `sign`, that end inside.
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

/// The numbers that are in both ranges.
pub(super) fn intersect(a: RangeInclusive<i64>, b: RangeInclusive<i64>) -> RangeInclusive<i64> {
    *a.start().max(b.start())..=*a.end().min(b.end())
}

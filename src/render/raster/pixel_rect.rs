//! Rectangles with integer pixel coordinates.

use std::ops::Range;

use glam::{IVec2, UVec2};

use crate::base::Rect;

/// The pixels from `min` inclusive to `max` exclusive, with the origin at the bottom left.
///
/// Throughout the rasterizer, a `window` is the rectangle being painted: the intersection of a
/// layer's clip rectangle with one band or tile.
#[derive(Clone, Copy, Debug)]
pub struct PixelRect {
    pub min: IVec2,
    pub max: IVec2,
}

impl PixelRect {
    /// The empty rectangle, which is the identity of [`Self::union`].
    pub const EMPTY: Self = Self { min: IVec2::MAX, max: IVec2::MIN };

    /// The full width of `rows` on a page of size `page`, clipped to the top of the page.
    pub fn of_rows(page: UVec2, rows: Range<i32>) -> Self {
        let top = rows.end.min(page.y as i32);
        Self { min: IVec2::new(0, rows.start), max: IVec2::new(page.x as i32, top) }
    }

    /// Converts a rectangle whose coordinates are already integers.
    pub fn from_rect(rect: Rect) -> Self {
        Self { min: rect.min.as_ivec2(), max: rect.max.as_ivec2() }
    }

    pub fn to_rect(self) -> Rect {
        Rect::new(self.min.as_dvec2(), self.max.as_dvec2())
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.min.x >= self.max.x || self.min.y >= self.max.y
    }

    #[inline]
    pub fn intersection(self, other: Self) -> Self {
        Self { min: self.min.max(other.min), max: self.max.min(other.max) }
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    #[inline]
    pub fn columns(self) -> Range<i32> {
        self.min.x..self.max.x
    }

    #[inline]
    pub fn rows(self) -> Range<i32> {
        self.min.y..self.max.y
    }
}

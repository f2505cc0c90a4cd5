//! The window-to-viewport mapping, and the choice of a window in which everything fits.

use glam::{DMat4, DVec2, DVec4};

use super::settings::Aspect;
use crate::base::Rect;

/// The space that something needs: a rectangle on the projection plane, plus padding on the page.
///
/// The padding is for stroke widths and labels, whose size does not change with the scale.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PaddedBounds {
    pub plane: Rect,
    /// What to add to the `min` and `max` of the mapped rectangle, in CSS pixels.
    pub padding: Rect,
}

impl PaddedBounds {
    /// Pads `plane` by `margin` on every side.
    pub fn uniform(plane: Rect, margin: f64) -> Self {
        Self { plane, padding: Rect::new(DVec2::ZERO, DVec2::ZERO).expanded(margin) }
    }

    /// Returns the reflection through a point of the projection plane.
    pub fn mirrored(self, center: DVec2) -> Self {
        let mirrored = |Rect { min, max }: Rect| Rect::new(-max, -min);
        Self {
            plane: mirrored(self.plane).translated(2.0 * center),
            padding: mirrored(self.padding),
        }
    }

    /// Merges the bounds that have equal padding. This does not change any fit.
    pub fn merge(padded_bounds: &mut Vec<Self>) {
        let key = |Rect { min, max }: Rect| [min.x, min.y, max.x, max.y].map(f64::to_bits);
        padded_bounds.sort_unstable_by_key(|padded| key(padded.padding));
        padded_bounds.dedup_by(|next, kept| {
            let has_same_padding = next.padding == kept.padding;
            if has_same_padding {
                kept.plane = kept.plane.union(next.plane);
            }
            has_same_padding
        });
    }
}

/// A scale and a translation along each axis, from the projection plane to the page.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ViewportMapping {
    pub scale: DVec2,
    /// The point of the projection plane that maps to `anchor`.
    origin: DVec2,
    anchor: DVec2,
}

impl ViewportMapping {
    /// Fits `padded_bounds` into `area` at the largest possible scale, and centres them.
    pub fn fit(padded_bounds: &[PaddedBounds], area: Rect, aspect: Aspect) -> Self {
        let origin = origin(padded_bounds);
        let limits =
            [0, 1].map(|axis| largest_scale(padded_bounds, origin, axis, area.size()[axis]));
        let scale = match (limits, aspect) {
            ([Some(x), Some(y)], Aspect::Stretch) => DVec2::new(x, y),
            // A single point has no size to fit, so any scale will do.
            _ => DVec2::splat(limits.into_iter().flatten().reduce(f64::min).unwrap_or(1.0)),
        };
        Self::centered(padded_bounds, area, scale)
    }

    /// Centres `padded_bounds` in `area` at a given scale.
    pub fn centered(padded_bounds: &[PaddedBounds], area: Rect, scale: DVec2) -> Self {
        let unshifted = Self { scale, origin: origin(padded_bounds), anchor: DVec2::ZERO };
        let occupied = unshifted.page_bounds(padded_bounds);
        let middle = if occupied.is_empty() { DVec2::ZERO } else { occupied.center() };
        Self { anchor: area.center() - middle, ..unshifted }
    }

    pub fn map_point(&self, plane: DVec2) -> DVec2 {
        (plane - self.origin) * self.scale + self.anchor
    }

    /// Returns the point of the projection plane that maps to a point of the page.
    pub fn unmap_point(&self, page: DVec2) -> DVec2 {
        (page - self.anchor) / self.scale + self.origin
    }

    pub fn map_rect(&self, plane: Rect) -> Rect {
        Rect::new(self.map_point(plane.min), self.map_point(plane.max))
    }

    /// Returns the part of the page that `padded_bounds` occupy.
    pub fn page_bounds(&self, padded_bounds: &[PaddedBounds]) -> Rect {
        padded_bounds.iter().fold(Rect::EMPTY, |occupied, padded| {
            let Rect { min, max } = self.map_rect(padded.plane);
            occupied.union(Rect::new(min + padded.padding.min, max + padded.padding.max))
        })
    }

    /// Returns the mapping as a matrix. Depth is scaled by the geometric mean of the other two
    /// scales.
    pub fn matrix(&self) -> DMat4 {
        let DVec2 { x, y } = self.scale;
        let shift = (self.anchor - self.origin * self.scale).extend(0.0).extend(1.0);
        DMat4::from_cols(DVec4::X * x, DVec4::Y * y, DVec4::Z * (x.sqrt() * y.sqrt()), shift)
    }
}

/// Returns the centre of the bounds. Measuring from it keeps precision in a scene far from zero.
fn origin(padded_bounds: &[PaddedBounds]) -> DVec2 {
    let whole = padded_bounds.iter().fold(Rect::EMPTY, |whole, padded| whole.union(padded.plane));
    if whole.is_empty() { DVec2::ZERO } else { whole.center() }
}

/// Returns the scale at which the bounds span `available` along `axis`, or `None` if they have no
/// length along it.
///
/// The span is a convex, piecewise linear function of the scale, so Newton's method from above
/// reaches the answer in a few steps.
fn largest_scale(
    padded_bounds: &[PaddedBounds],
    origin: DVec2,
    axis: usize,
    available: f64,
) -> Option<f64> {
    // The bounds that reach farthest on one side, as their distance on the plane and their padding.
    let outermost = |scale: f64, side: fn(Rect) -> DVec2, sign: f64| {
        let extents = padded_bounds.iter().map(|padded| {
            (sign * (side(padded.plane) - origin)[axis], sign * side(padded.padding)[axis])
        });
        extents.max_by(|a, b| (a.0 * scale + a.1).total_cmp(&(b.0 * scale + b.1)))
    };
    let length =
        2.0 * padded_bounds.iter().map(|it| (it.plane.max - origin)[axis]).fold(0.0, f64::max);
    if length <= 1e-14 * origin[axis].abs() || length < 1e-200 {
        return None;
    }
    // A label can be wider than the page. This floor keeps the rest at a useful size.
    let min_scale = 0.1 * available / length;
    let mut scale = available / length;
    for _ in 0..16 {
        let high = outermost(scale, |rect| rect.max, 1.0)?;
        let low = outermost(scale, |rect| rect.min, -1.0)?;
        let next = (available - high.1 - low.1) / (high.0 + low.0);
        if high.0 + low.0 <= 0.0 || next >= scale {
            break;
        }
        scale = next.max(min_scale);
    }
    Some(scale)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rect(min: [f64; 2], max: [f64; 2]) -> Rect {
        Rect::new(min.into(), max.into())
    }

    #[test]
    fn a_window_is_centred_or_stretched() {
        let window = [PaddedBounds::uniform(rect([10.0, -3.0], [14.0, -1.0]), 0.0)];
        let viewport = rect([200.0, 0.0], [400.0, 200.0]);
        let image =
            |aspect| ViewportMapping::fit(&window, viewport, aspect).map_rect(window[0].plane);
        assert_eq!(image(Aspect::Stretch), viewport);
        assert_eq!(image(Aspect::Equal), rect([200.0, 50.0], [400.0, 150.0]));
    }

    #[test]
    fn a_label_near_the_edge_shrinks_the_scale_just_enough() {
        let line = PaddedBounds::uniform(rect([0.0, 0.0], [10.0, 0.0]), 1.0);
        let label = PaddedBounds {
            plane: rect([9.0, 0.0], [9.0, 0.0]),
            padding: rect([0.0, 0.0], [27.0, 9.0]),
        };
        let area = rect([0.0, 0.0], [100.0, 100.0]);
        let mapping = ViewportMapping::fit(&[line, label], area, Aspect::Equal);
        assert_eq!(mapping.scale, DVec2::splat(8.0));
        assert_eq!(mapping.page_bounds(&[line, label]), rect([0.0, 45.0], [100.0, 55.0]));
    }
}

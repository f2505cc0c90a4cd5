//! Clipping to a circle, by putting back afterwards what was outside it.

use glam::{IVec2, Vec4};

use super::band::{Band, BandPixel};
use super::pixel_rect::PixelRect;
use crate::base::Rect;

/// The pixels of a window that a circle does not wholly cover, each with its coverage.
pub struct OutsideCircle(Vec<(IVec2, BandPixel, f32)>);

impl OutsideCircle {
    /// `bounds` are those of the circle. They are square but for the rounding of the page's size.
    pub fn save(band: &mut Band, window: PixelRect, bounds: Rect, antialias: bool) -> Self {
        let (center, radii) = (bounds.center(), bounds.size() / 2.0);
        let coverage = |pixel: IVec2| {
            let depth = (1.0 - ((pixel.as_dvec2() + 0.5 - center) / radii).length()) * radii.x;
            if antialias { (depth + 0.5).clamp(0.0, 1.0) as f32 } else { f32::from(depth >= 0.0) }
        };
        let pixels = window.rows().flat_map(|y| window.columns().map(move |x| IVec2::new(x, y)));
        let outside = pixels.map(|at| (at, coverage(at))).filter(|&(_, coverage)| coverage < 1.0);
        Self(outside.map(|(at, coverage)| (at, band.row(at.y)[at.x as usize], coverage)).collect())
    }

    pub fn restore(self, band: &mut Band) {
        for (at, saved, coverage) in self.0 {
            let pixel = &mut band.row(at.y)[at.x as usize];
            let (saved, painted) = (Vec4::from(saved), Vec4::from(*pixel));
            *pixel = (saved + (painted - saved) * coverage).into();
        }
    }
}

//! The key to a colour map.

use glam::DVec2;

use super::pieces::{rectangle, sharp};
use super::ruler::Ruler;
use crate::color::Color;
use crate::geometry::Rect;
use crate::scene::{ColorBar, ColorScale, Object};

const WIDTH: f64 = 16.0;
const BANDS: usize = 128;

/// A bar whose left side is at `left`, and which runs between two `heights`.
pub fn color_bar(bar: &ColorBar, scale: &ColorScale, left: f64, heights: [f64; 2]) -> Vec<Object> {
    let rect =
        Rect::new(sharp(DVec2::new(left, heights[0])), sharp(DVec2::new(left + WIDTH, heights[1])));
    let height = |fraction: f64| rect.min.y + rect.size().y * fraction;
    let band = |index: usize| {
        let color = Color::along(&scale.colors, (index as f32 + 0.5) / BANDS as f32);
        // Each band reaches under the next, or the paper would show between them.
        let overlap = if color.alpha >= 1.0 { 1.0 } else { 0.0 };
        let [bottom, top] = [index, index + 1].map(|edge| height(edge as f64 / BANDS as f64));
        rectangle(
            Rect::new(rect.min.with_y(bottom), rect.max.with_y((top + overlap).min(rect.max.y))),
            None,
            Some(color),
        )
    };
    let [low, high] = scale.range;
    let place = |value: f64| Some(sharp(rect.max.with_y(height((value - low) / (high - low)))));
    let ruler = Ruler {
        range: scale.range,
        place: &place,
        outward: DVec2::X,
        ticks: &bar.ticks,
        lettering: &bar.lettering,
    };
    let ticks = ruler.objects(ruler.graduate(&mut Vec::new()), &bar.ink, bar.label.as_ref());
    (0..BANDS).map(band).chain([rectangle(rect, Some(&bar.ink), None)]).chain(ticks).collect()
}

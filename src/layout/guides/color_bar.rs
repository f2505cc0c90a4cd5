//! The colour bar.

use glam::DVec2;

use super::primitives::{pixel_center, rectangle};
use super::text_fit::TextRoom;
use super::ticks::TickLayout;
use crate::base::Rect;
use crate::base::color::Color;
use crate::scene::{ColorBar, ColorScale, Object};

const WIDTH: f64 = 16.0;
const BANDS: usize = 128;

/// Returns the objects of a vertical bar with its left side at `left`, between two `heights`.
pub fn color_bar(
    bar: &ColorBar,
    scale: &ColorScale,
    left: f64,
    heights: [f64; 2],
    room: &TextRoom,
) -> Vec<Object> {
    let rect = Rect::new(
        pixel_center(DVec2::new(left, heights[0])),
        pixel_center(DVec2::new(left + WIDTH, heights[1])),
    );
    let height = |fraction: f64| rect.min.y + rect.size().y * fraction;
    let band = |index: usize| {
        let color = Color::sample_gradient(&scale.colors, (index as f32 + 0.5) / BANDS as f32);
        // Each band extends under the next, or anti-aliasing would show the background between
        // them.
        let overlap = if color.alpha >= 1.0 { 1.0 } else { 0.0 };
        let [bottom, top] = [index, index + 1].map(|edge| height(edge as f64 / BANDS as f64));
        rectangle(
            Rect::new(rect.min.with_y(bottom), rect.max.with_y((top + overlap).min(rect.max.y))),
            None,
            Some(color),
        )
    };
    let [low, high] = scale.range;
    let position =
        |value: f64| Some(pixel_center(rect.max.with_y(height((value - low) / (high - low)))));
    let tick_layout = TickLayout {
        range: scale.range,
        position: &position,
        outward: DVec2::X,
        ticks: &bar.ticks,
        label_style: &bar.label_style,
        room,
    };
    let ticks = tick_layout.objects(
        tick_layout.place_ticks(&mut Vec::new()),
        &bar.stroke,
        bar.label.as_ref(),
    );
    (0..BANDS).map(band).chain([rectangle(rect, Some(&bar.stroke), None)]).chain(ticks).collect()
}

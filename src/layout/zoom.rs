//! The grid and the exact outlines that are drawn over zoomed pixels.

use glam::{DVec2, DVec3, UVec2};

use crate::base::Rect;
use crate::scene::{Canvas, Object, Outline, Shape, StrokeStyle};

/// Returns the grid lines between the `pixels` that cover `crop`, in CSS pixels.
pub fn pixel_grid(canvas: &Canvas, crop: Rect, pixels: UVec2) -> Vec<Object> {
    let Some(color) = canvas.grid_color else { return Vec::new() };
    let cell = crop.size() / pixels.as_dvec2();
    // Each line is centred on the first output pixel of its cell, which keeps it sharp. The last
    // line is moved inside the page.
    let nudge = cell / (2.0 * f64::from(canvas.zoom));
    let lines = |axis: usize| {
        (0..=pixels[axis]).flat_map(move |index| {
            let coordinate =
                (crop.min + cell * f64::from(index) + nudge).min(crop.max - nudge)[axis];
            let end = |mut corner: DVec2| {
                corner[axis] = coordinate;
                corner.extend(0.0)
            };
            [end(crop.min), end(crop.max), DVec3::NAN]
        })
    };
    let outline = Outline::line(lines(0).chain(lines(1)).collect::<Vec<_>>());
    vec![Shape::stroked(outline, StrokeStyle::solid(color, canvas.scale().recip())).into()]
}

/// Returns the exact lines and curves that the pixels approximate.
pub fn ideal_outlines(canvas: &Canvas, objects: &[&Object]) -> Vec<Object> {
    let ideal = |&object: &&Object| {
        let (Shape::Outlined(outlined), false) = (&object.shape, object.is_overlay) else {
            return None;
        };
        let shape =
            Shape::stroked(outlined.outline.clone(), StrokeStyle::solid(canvas.ideal_color?, 1.5));
        Some(Object { transform: object.transform.clone(), space: object.space, ..shape.into() })
    };
    objects.iter().filter_map(ideal).collect()
}

//! The shapes of markers.

use glam::DVec2;

use super::context::PassContext;
use crate::base::unit_vector;
use crate::scene::MarkerShape;

/// Returns a marker's polygon, centred on the origin. Shapes of one `size` are scaled to look
/// equally heavy.
pub fn outline(marker: MarkerShape, size: f64) -> Vec<DVec2> {
    let radius = size / 2.0;
    let ring = |count: u32, start: f64, radii: &[f64]| {
        let corner = |k| {
            unit_vector(start + 360.0 * f64::from(k) / f64::from(count))
                * radii[k as usize % radii.len()]
        };
        (0..count).map(|k| corner(k) * radius).collect()
    };
    let cross = |start: f64| {
        let arm = [DVec2::new(1.2, -0.24), DVec2::new(1.2, 0.24), DVec2::splat(0.24)];
        let turns = (0..4).map(|quarter| unit_vector(start + 90.0 * f64::from(quarter)));
        turns.flat_map(|turn| arm.map(|corner| turn.rotate(corner) * radius)).collect()
    };
    match marker {
        MarkerShape::Circle => {
            let sides =
                std::f64::consts::PI * (radius / (2.0 * PassContext::FINE_TOLERANCE)).sqrt();
            ring(4 * (sides / 4.0).ceil().max(3.0) as u32, 0.0, &[1.0])
        }
        MarkerShape::Square => ring(4, 45.0, &[std::f64::consts::SQRT_2]),
        MarkerShape::Diamond => ring(4, 0.0, &[1.3]),
        MarkerShape::Triangle => ring(3, 90.0, &[1.35]),
        MarkerShape::TriangleDown => ring(3, 270.0, &[1.35]),
        MarkerShape::Star => ring(10, 90.0, &[1.4, 0.6]),
        MarkerShape::Plus => cross(0.0),
        MarkerShape::Cross => cross(45.0),
    }
}

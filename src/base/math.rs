//! Angles and distances.

use glam::{DVec2, DVec3};

/// Returns the unit vector at an angle in degrees. It is exact at multiples of 90.
pub fn unit_vector(degrees: f64) -> DVec2 {
    let quarters = (degrees / 90.0).round();
    let (sin, cos) = libm::sincos((degrees - 90.0 * quarters).to_radians());
    match quarters.rem_euclid(4.0) as u8 {
        1 => DVec2::new(-sin, cos),
        2 => DVec2::new(-cos, -sin),
        3 => DVec2::new(sin, -cos),
        _ => DVec2::new(cos, sin),
    }
}

/// Returns the parameter, from 0 at `a` to 1 at `b`, of the segment's nearest point to `point`.
pub fn nearest_on_segment(point: DVec3, a: DVec3, b: DVec3) -> f64 {
    let length_squared = a.distance_squared(b);
    if length_squared > 0.0 {
        ((point - a).dot(b - a) / length_squared).clamp(0.0, 1.0)
    } else {
        0.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn right_angles_are_exact() {
        assert_eq!(
            [90.0, 180.0, -90.0, 720.0].map(unit_vector),
            [DVec2::Y, -DVec2::X, -DVec2::Y, DVec2::X]
        );
        assert!(unit_vector(150.0).abs_diff_eq(DVec2::new(-0.75_f64.sqrt(), 0.5), 1e-15));
    }
}

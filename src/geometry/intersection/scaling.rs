//! Evens out the axes of a plot, whose units may differ by many powers of ten.
//!
//! Scaling does not change where things meet, but one tolerance can then serve every axis.

use glam::DVec3;

use super::tolerances::longest_side;
use crate::base::Bounds;

/// The axes are scaled only if that makes the boxes this many times less elongated.
const MIN_GAIN: f64 = 100.0;

/// A side that is this fraction of the coordinates is only the rounding error of a flat object.
const FLAT_SIDE: f64 = 1e-13;

/// Returns a factor for each axis, given the boxes of two objects. Each is a power of two, and so
/// costs no precision.
pub fn balancing_scale(bounds: [Bounds; 2]) -> DVec3 {
    let sides = |bounds: Bounds| {
        let is_flat = bounds.size().cmple(FLAT_SIDE * (bounds.max.abs() + longest_side(bounds)));
        DVec3::select(is_flat, DVec3::NAN, bounds.size()).to_array()
    };
    let whole = bounds[0].union(bounds[1]);
    let factor = |side: f64| libm::exp2(libm::log2(longest_side(whole) / side).round()).max(1.0);
    let scale = DVec3::from(sides(whole).map(factor));
    // `f64::min` and `max` pass over the NaN of a flat side.
    let elongation = |scale: DVec3| {
        let [a, b] = bounds.map(|bounds| {
            let DVec3 { x, y, z } = DVec3::from(sides(bounds)) * scale;
            x.max(y).max(z) / x.min(y).min(z)
        });
        a.max(b)
    };
    if elongation(DVec3::ONE) > MIN_GAIN * elongation(scale) { scale } else { DVec3::ONE }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plot_is_scaled_but_a_small_ball_on_a_wide_floor_is_not() {
        let of_size = |x, y, z| Bounds { min: DVec3::ZERO, max: DVec3::new(x, y, z) };
        let floor = of_size(1024.0, 1024.0, 0.0);
        let scale = balancing_scale([floor, of_size(1024.0, 1024.0, 1.0)]);
        assert_eq!(scale, DVec3::new(1.0, 1.0, 1024.0));
        assert_eq!(balancing_scale([floor, of_size(1.0, 1.0, 1.0)]), DVec3::ONE);
    }
}

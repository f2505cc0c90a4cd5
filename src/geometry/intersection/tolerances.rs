//! The distances below which things count as equal.

use glam::DVec3;

use crate::base::Bounds;

/// Lengths that follow from the size of the smaller of two objects, and grow with the rounding
/// error if the objects are far from the origin.
#[derive(Clone, Copy, Debug)]
pub struct Tolerances {
    /// The longest side of the smaller object's box.
    pub size: f64,
    /// A point this close to a face is on it.
    pub gap: f64,
    /// Tangent faces touch if they miss each other, or overlap, by no more than this.
    pub clearance: f64,
    /// The error of a point at which surfaces touch, which is found from their normals.
    pub position: f64,
    /// How far a cubic may be from the true curve.
    pub accuracy: f64,
    /// How far from a point of tangency two curved surfaces stay within the `clearance`.
    pub contact_radius: f64,
}

impl Tolerances {
    pub fn new([a, b]: [Bounds; 2]) -> Self {
        let size = longest_side(a).min(longest_side(b));
        let rounding = rounding_error(a.union(b));
        let gap = 1e-9 * size + 64.0 * rounding;
        // A central difference keeps two thirds of the digits.
        let root = libm::cbrt(rounding / size);
        let position = gap.max(8.0 * root * root * size);
        let accuracy = (1e-7 * size).max(4.0 * position);
        Self { size, gap, clearance: gap, position, accuracy, contact_radius: 0.0 }
            .with_clearance(gap)
    }

    /// The tolerances under which surfaces touch although their numbers were rounded to six or seven
    /// digits.
    pub fn loosened(self) -> Self {
        self.with_clearance(self.gap.max(1e-6 * self.size))
    }

    fn with_clearance(self, clearance: f64) -> Self {
        Self { clearance, contact_radius: 3.0 * (clearance * self.size).sqrt(), ..self }
    }
}

/// Returns the longest side of `bounds`, which is positive even for a point.
pub fn longest_side(bounds: Bounds) -> f64 {
    bounds.size().max_element().max(1e-100)
}

/// Returns the rounding error of a coordinate within `bounds`.
pub fn rounding_error(bounds: Bounds) -> f64 {
    f64::EPSILON * bounds.min.abs().max(bounds.max.abs()).max_element().max(longest_side(bounds))
}

/// Returns the box around `points`, widened on every side by `margin`.
pub fn box_around(points: impl IntoIterator<Item = DVec3>, margin: f64) -> Bounds {
    Bounds::from_iter(points).expanded(DVec3::splat(margin))
}

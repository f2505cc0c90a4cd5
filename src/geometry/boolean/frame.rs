//! The coordinates in which a boolean is computed.

use glam::{DAffine3, DVec3};

use crate::base::Bounds;

/// A translation and a scale that bring a solid to about unit size, near the origin. Tolerances
/// then mean the same for every solid, and no product overflows.
///
/// The scale is a power of two and the translation a multiple of it, so round numbers stay exact.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    origin: DVec3,
    pub unit: f64,
}

impl Frame {
    pub fn around(bounds: Bounds) -> Self {
        let (_, exponent) = libm::frexp(bounds.size().max_element());
        let unit = libm::ldexp(1.0, exponent);
        Self { origin: (bounds.center() / unit).trunc() * unit, unit }
    }

    /// Returns the transform into the frame, for points that `transform` first places.
    pub fn after(self, transform: DAffine3) -> DAffine3 {
        let translation = (transform.translation - self.origin) / self.unit;
        DAffine3::from_mat3_translation(transform.matrix3 / self.unit, translation)
    }

    /// Returns a point of the frame in the original coordinates.
    pub fn restore(self, point: DVec3) -> DVec3 {
        self.origin + point * self.unit
    }
}

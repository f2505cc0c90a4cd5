//! What one row of the picture shows, and where on the page.

use glam::{DMat3, DVec2, DVec3};

use crate::base::Bounds;
use crate::geometry::distance::Simplex;

/// Simplices are kept this many pixels beyond a view, so that the line along the border of those that
/// are kept stays out of sight.
const OVERSCAN: f64 = 4.0;

/// A parallel view. Objects are given to the scene in its coordinates, which are pixels from the
/// middle of a panel.
#[derive(Clone, Copy)]
pub struct View {
    rotation: DMat3,
    /// In rotated coordinates.
    center: DVec3,
    /// Pixels for each unit of the models.
    pub scale: f64,
    /// In pixels.
    pub size: DVec2,
}

impl View {
    /// The view of `size` pixels that has all of `points` at least `margin` from its sides.
    pub fn fitted(
        points: impl Iterator<Item = DVec3>,
        rotation: DMat3,
        size: DVec2,
        margin: f64,
    ) -> Self {
        let bounds: Bounds = points.map(|point| rotation * point).collect();
        let scale = ((size - 2.0 * margin) / bounds.size().truncate()).min_element();
        let scale = if scale.is_finite() { scale } else { 1.0 };
        Self { rotation, center: bounds.center(), scale, size }
    }

    pub fn apply(&self, point: DVec3) -> DVec3 {
        (self.rotation * point - self.center) * self.scale
    }

    /// Whether any of a simplex may be in the view.
    pub fn shows(&self, simplex: &Simplex) -> bool {
        let bounds: Bounds = simplex.corners().iter().map(|&corner| self.apply(corner)).collect();
        bounds.clamp(DVec3::ZERO).truncate().abs().cmple(self.size / 2.0 + OVERSCAN).all()
    }
}

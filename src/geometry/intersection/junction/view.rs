//! Converts distances on the page to distances in space.

use glam::{DVec3, DVec4, Vec4Swizzles};

use crate::geometry::camera::Projector;

/// A projector from coordinates that have the same scale along every axis.
pub struct View {
    pub projector: Projector,
    eye: DVec4,
    pixels_per_unit: f64,
}

impl View {
    pub fn new(projector: Projector) -> Self {
        let pixels_per_unit = projector.matrix.row(0).xyz().length();
        Self { projector, eye: projector.eye(), pixels_per_unit }
    }

    /// Returns the length that covers one pixel at `point`.
    pub fn pixel(&self, point: DVec3) -> f64 {
        self.projector.homogeneous(point).w.abs() / self.pixels_per_unit
    }

    /// Returns how far a mesh may be from its surface at `point`.
    pub fn tolerance(&self, point: DVec3) -> f64 {
        self.projector.tolerance * self.pixel(point)
    }

    /// Returns a vector from `point` toward the eye.
    pub fn toward_eye(&self, point: DVec3) -> DVec3 {
        self.eye.xyz() - point * self.eye.w
    }

    pub fn eye_is_within(&self, radius: f64, center: DVec3) -> bool {
        self.toward_eye(center).length() <= radius * self.eye.w.abs()
    }
}

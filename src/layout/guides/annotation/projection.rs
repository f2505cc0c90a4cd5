//! The projection of an object's points to the page, in CSS pixels.

use glam::{DMat3, DMat4, DVec2, DVec3, Vec4Swizzles};

use crate::base::Rect;
use crate::geometry::camera::Projector;
use crate::scene::{Object, RoundFeature};

#[derive(Clone, Copy)]
pub struct CanvasProjection(pub DMat4);

impl CanvasProjection {
    /// Returns the projection for the coordinates of `object`, before its transform.
    pub fn of(self, object: &Object) -> Self {
        Self(self.0 * DMat4::from(object.transform()))
    }

    /// Returns `None` for a point that is behind the eye, or absurdly far off the page.
    pub fn point(self, point: DVec3) -> Option<DVec2> {
        let point = self.0 * point.extend(1.0);
        Some(point.xy() / point.w)
            .filter(|at| point.w >= Projector::MIN_W && at.abs().max_element() < 1e9)
    }

    pub fn segment(self, [start, end]: [DVec3; 2]) -> Option<[DVec2; 2]> {
        Some([self.point(start)?, self.point(end)?])
    }

    /// Returns the derivative of the projection at `point` along `vector`.
    pub fn vector(self, point: DVec3, vector: DVec3) -> DVec2 {
        let (point, vector) = (self.0 * point.extend(1.0), self.0 * vector.extend(0.0));
        (vector.xy() - point.xy() * vector.w / point.w) / point.w
    }

    /// Returns the direction on the page of a unit `vector`, unless it is seen nearly end-on.
    pub fn direction(self, point: DVec3, vector: DVec3) -> Option<DVec2> {
        let is_end_on = vector.cross(self.toward_eye(point)).length() < 0.05;
        self.vector(point, vector).try_normalize().filter(|_| !is_end_on)
    }

    /// Returns the unit vector from `point` to the eye.
    pub fn toward_eye(self, point: DVec3) -> DVec3 {
        let eye = self.projector(Rect::EMPTY).eye();
        (eye.xyz() - point * eye.w).normalize_or(DVec3::Z)
    }

    /// Whether a circle is seen so nearly from the side that it shows as a line.
    pub fn is_edge_on(self, circle: &RoundFeature) -> bool {
        circle.normal().dot(self.toward_eye(circle.center)).abs() < 0.2
    }

    /// Returns the homography to the page from a circle's plane, in which it is the unit circle.
    pub fn homography(self, circle: &RoundFeature) -> DMat3 {
        let [x, y] = circle.axes.map(|axis| (self.0 * (circle.radius * axis).extend(0.0)).xyw());
        DMat3::from_cols(x, y, (self.0 * circle.center.extend(1.0)).xyw())
    }

    pub fn projector(self, region: Rect) -> Projector {
        Projector { matrix: self.0, region, tolerance: 0.1, measures_depth: true }
    }
}

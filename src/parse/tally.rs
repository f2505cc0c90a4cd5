//! Counting what a scene asks for, against the limits.

use super::field::Reading;
use crate::limits;
use crate::scene::{Outline, Shape};

#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    objects: u64,
    triangles: u64,
    points: u64,
}

impl Tally {
    /// Counts `copies` of something that draws nothing itself.
    pub fn add_objects(&mut self, copies: u64) -> Reading<()> {
        self.objects = self.objects.saturating_add(copies);
        limits::OBJECTS.check(self.objects)
    }

    /// Refuses more objects than the limit leaves room for, without counting them.
    pub fn expect_objects(mut self, copies: u64) -> Reading<()> {
        self.add_objects(copies)
    }

    pub fn add(&mut self, shape: &Shape, copies: u64) -> Reading<()> {
        let (triangles, points) = match shape {
            Shape::Solid(solid) if solid.is_stored => (solid.surface.triangle_count(), 0),
            Shape::Markers(markers) => (0, markers.points.len()),
            Shape::Flat(flat) => match &flat.outline {
                Outline::Bezier(curve) => (0, curve.pieces().len() * curve.degree()),
                Outline::BSpline(curve) => (0, curve.knots().len()),
                outline => (0, outline.data_points().map_or(0, <[_]>::len)),
            },
            _ => (0, 0),
        };
        self.triangles = self.triangles.saturating_add(copies.saturating_mul(triangles as u64));
        self.points = self.points.saturating_add(copies.saturating_mul(points as u64));
        limits::TRIANGLES.check(self.triangles)?;
        limits::POINTS.check(self.points)?;
        self.add_objects(copies)
    }
}

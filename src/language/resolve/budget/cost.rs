//! The size of a scene or of a part of it, in the quantities that have limits.

use std::ops::Add;

use crate::base::limits::{self, Limit};
use crate::language::resolve::value_reader::ResolveResult;
use crate::scene::{Outline, Shape};

/// Counts, which saturate instead of overflowing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    pub objects: u64,
    pub triangles: u64,
    pub points: u64,
    /// Bytes of text that are drawn.
    pub text_bytes: u64,
    /// Values and characters of the source that repeats read again for each copy.
    pub repeated_source: u64,
}

impl Cost {
    pub fn objects(objects: u64) -> Self {
        Self { objects, ..Self::default() }
    }

    /// The exact cost of a shape that has been built.
    pub fn of(shape: &Shape) -> Self {
        let one = Self::objects(1);
        match shape {
            Shape::Solid(solid) if solid.has_fixed_mesh => {
                Self { triangles: solid.surface.triangle_count() as u64, ..one }
            }
            Shape::Markers(markers) => Self { points: markers.points.len() as u64, ..one },
            Shape::Outlined(shape) => Self { points: point_count(&shape.outline) as u64, ..one },
            Shape::Label(label) => Self { text_bytes: label.block.text.len() as u64, ..one },
            _ => one,
        }
    }

    pub fn times(self, copies: u64) -> Self {
        self.combine(self, |count, _| count.saturating_mul(copies))
    }

    /// Refuses more than one picture may hold.
    pub fn check(self) -> ResolveResult<Self> {
        self.counts().into_iter().try_for_each(|(limit, count)| limit.check(count)).map(|()| self)
    }

    /// Refuses more than all the frames of an animation may hold.
    pub fn check_animation(self) -> ResolveResult<Self> {
        let check = |(limit, count): (Limit, u64)| limit.check_animation(count);
        self.counts().into_iter().try_for_each(check).map(|()| self)
    }

    fn counts(self) -> [(Limit, u64); 5] {
        [
            (limits::OBJECTS, self.objects),
            (limits::TRIANGLES, self.triangles),
            (limits::POINTS, self.points),
            (limits::TOTAL_LABEL_BYTES, self.text_bytes),
            (limits::REPEATED_SOURCE, self.repeated_source),
        ]
    }

    fn combine(self, other: Self, with: impl Fn(u64, u64) -> u64) -> Self {
        Self {
            objects: with(self.objects, other.objects),
            triangles: with(self.triangles, other.triangles),
            points: with(self.points, other.points),
            text_bytes: with(self.text_bytes, other.text_bytes),
            repeated_source: with(self.repeated_source, other.repeated_source),
        }
    }
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.combine(other, u64::saturating_add)
    }
}

fn point_count(outline: &Outline) -> usize {
    match outline {
        Outline::Bezier(curve) => curve.pieces().len() * curve.degree(),
        Outline::BSpline(curve) => curve.knots().len(),
        Outline::Path(subpaths) => subpaths.iter().map(|it| 3 * it.curve.pieces().len()).sum(),
        _ => outline.data_points().map_or(0, <[_]>::len),
    }
}

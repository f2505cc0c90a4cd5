//! The size of a scene or of a part of it, in the quantities that have limits.

use std::ops::Add;

use super::memory::{self, CELL_TRIANGLE_BYTES, MARKER_BYTES};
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
    /// Annotations for which layout must find a place.
    pub placed_annotations: u64,
    /// Values and characters of the source that repeats read again for each copy.
    pub repeated_source: u64,
    /// The memory that is needed besides that of the counts above. See [`Self::memory`].
    pub extra_bytes: u64,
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
            // A sphere, a cylinder, a cone or a torus has too few cells to matter.
            Shape::Solid(solid) if solid.surface.exact_measures().is_none() => {
                let triangles = solid.surface.triangle_count() as u64;
                Self { extra_bytes: triangles * CELL_TRIANGLE_BYTES, ..one }
            }
            Shape::Markers(markers) => {
                let points = markers.points.len() as u64;
                Self { points, extra_bytes: points * MARKER_BYTES, ..one }
            }
            Shape::Outlined(shape) => Self { points: point_count(&shape.outline) as u64, ..one },
            Shape::Label(label) => Self { text_bytes: label.block.text.len() as u64, ..one },
            Shape::Annotation(annotation) => {
                let text_bytes =
                    annotation.label.as_ref().map_or(0, |it| it.block.text.len() as u64);
                Self { text_bytes, placed_annotations: annotation.is_automatic().into(), ..one }
            }
            _ => one,
        }
    }

    pub fn times(self, copies: u64) -> Self {
        self.combine(self, |count, _| count.saturating_mul(copies))
    }

    /// Refuses more than one picture may hold.
    pub fn check(self) -> ResolveResult<Self> {
        self.counts().into_iter().try_for_each(|(limit, count)| limit.check(count))?;
        limits::MEMORY.check(self.memory() >> 20).map(|()| self)
    }

    /// The least memory that drawing takes, in bytes. Curves and curved solids take more if they
    /// are large on the page, which only layout can tell.
    pub fn memory(self) -> u64 {
        [
            (self.objects, memory::OBJECT_BYTES),
            (self.triangles, memory::TRIANGLE_BYTES),
            (self.points, memory::POINT_BYTES),
            (self.text_bytes, memory::TEXT_BYTES),
        ]
        .into_iter()
        .fold(self.extra_bytes, |sum, (count, each)| sum.saturating_add(count.saturating_mul(each)))
    }

    /// Refuses more than all the frames of an animation may hold.
    pub fn check_animation(self) -> ResolveResult<Self> {
        let check = |(limit, count): (Limit, u64)| limit.check_animation(count);
        self.counts().into_iter().try_for_each(check).map(|()| self)
    }

    fn counts(self) -> [(Limit, u64); 6] {
        [
            (limits::OBJECTS, self.objects),
            (limits::TRIANGLES, self.triangles),
            (limits::POINTS, self.points),
            (limits::TOTAL_LABEL_BYTES, self.text_bytes),
            (limits::ANNOTATIONS, self.placed_annotations),
            (limits::REPEATED_SOURCE, self.repeated_source),
        ]
    }

    fn combine(self, other: Self, with: impl Fn(u64, u64) -> u64) -> Self {
        Self {
            objects: with(self.objects, other.objects),
            triangles: with(self.triangles, other.triangles),
            points: with(self.points, other.points),
            text_bytes: with(self.text_bytes, other.text_bytes),
            placed_annotations: with(self.placed_annotations, other.placed_annotations),
            repeated_source: with(self.repeated_source, other.repeated_source),
            extra_bytes: with(self.extra_bytes, other.extra_bytes),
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

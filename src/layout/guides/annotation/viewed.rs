//! An annotation in one view, and how it is drawn if it takes no notice of others.

use glam::DVec3;

use super::angle::angle;
use super::convex::Convex;
use super::linear::Linear;
use super::projection::CanvasProjection;
use crate::scene::{Annotation, Dimension, DimensionOffset, DimensionSubject, Measurement, Object};

#[derive(Clone, Copy)]
pub struct Viewed<'a> {
    pub annotation: &'a Annotation,
    pub object: &'a Object,
    /// For its own coordinates.
    pub projection: CanvasProjection,
}

impl<'a> Viewed<'a> {
    /// Returns it and its points, if it is a dimension that [is plain](Dimension::is_plain).
    pub fn plain_dimension(&self) -> Option<(&'a Dimension, [DVec3; 2])> {
        let Measurement::Dimension(dimension) = &self.annotation.measurement else { return None };
        let DimensionSubject::Points(points) = dimension.subject else { return None };
        dimension.is_plain().then_some((dimension, points))
    }

    /// Whether it is an angle or a plain dimension, which do not make their panel a drawing.
    pub fn can_stand_alone(&self) -> bool {
        matches!(self.annotation.measurement, Measurement::Angle { .. })
            || self.plain_dimension().is_some()
    }

    /// Returns its objects, if it can stand alone.
    pub fn drawn_alone(&self) -> Vec<Object> {
        let objects = match self.annotation.measurement {
            Measurement::Angle { points, radius, is_square } => {
                angle(self.annotation, points, radius, is_square, self.projection)
            }
            _ => self.linear_alone().map(|linear| linear.drawn_alone()),
        };
        objects.unwrap_or_default()
    }

    fn linear_alone(&self) -> Option<Linear<'a>> {
        let (dimension, points) = self.plain_dimension()?;
        let offset = dimension.offset.given().unwrap_or(DimensionOffset::DEFAULT);
        Linear::at_offset(self.annotation, dimension, points, offset, self.projection)
    }
}

/// Whether, if all stood alone, the text of a dimension with no offset would be on that of another.
pub fn texts_collide(annotations: &[Viewed]) -> bool {
    let text = |viewed: &Viewed| {
        let is_free = viewed.plain_dimension()?.0.offset == DimensionOffset::Unspecified;
        Some((Convex::of_label(&viewed.linear_alone()?.outer_label()?, 0.0), is_free))
    };
    let texts: Vec<_> = annotations.iter().filter_map(text).collect();
    texts.iter().enumerate().any(|(index, (a, is_a_free))| {
        texts[..index].iter().any(|(b, is_b_free)| (*is_a_free || *is_b_free) && a.overlaps(b))
    })
}

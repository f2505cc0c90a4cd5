//! Angle marks and dimensions.

use std::sync::Arc;

use glam::DVec3;

use super::label::LabelStyle;
use super::stroke_style::StrokeStyle;
use crate::text::TextBlock;

/// An angle mark or a dimension. Its points are in the scene, but its size is fixed on the page.
#[derive(Clone, Debug)]
pub struct Annotation {
    pub measurement: Measurement,
    pub text: Option<Arc<TextBlock>>,
    pub label_style: LabelStyle,
    pub stroke: Option<StrokeStyle>,
}

#[derive(Clone, Debug)]
pub enum Measurement {
    /// The smaller angle at the middle point, marked by an arc, or by a square for a right angle.
    Angle { points: [DVec3; 3], radius: f64, is_square: bool },
    /// A dimension line, `offset` from the points: along `direction`, or by default to their left.
    Length { points: [DVec3; 2], offset: f64, direction: Option<DVec3> },
}

impl Measurement {
    pub fn points(&self) -> &[DVec3] {
        match self {
            Self::Angle { points, .. } => points,
            Self::Length { points, .. } => points,
        }
    }
}

use std::sync::Arc;

use glam::DVec3;

use super::label::LabelStyle;
use super::stroke_style::StrokeStyle;
use crate::text::TextBlock;

/// A mark whose shape is in the scene but whose size is on the page.
#[derive(Clone, Debug)]
pub struct Annotation {
    pub measurement: Measurement,
    pub text: Option<Arc<TextBlock>>,
    pub label_style: LabelStyle,
    pub stroke: Option<StrokeStyle>,
}

#[derive(Clone, Debug)]
pub enum Measurement {
    /// The smaller angle at the middle point, as an arc or as the square of a right angle.
    Angle { points: [DVec3; 3], radius: f64, is_square: bool },
    /// A dimension line, `offset` to the left of the points, or else along `direction`.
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

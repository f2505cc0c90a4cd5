//! Markers: the symbols of a scatter plot or a point cloud.

use std::sync::Arc;

use glam::DVec3;

use super::stroke_style::HiddenStyle;
use crate::base::color::Color;
use crate::render::display_list::Pen;

/// One symbol, drawn at each of a list of points.
#[derive(Clone, Debug)]
pub struct Markers {
    /// All finite.
    pub points: Arc<[DVec3]>,
    /// A colour for each point, which replaces that of `fill`. May be empty.
    pub colors: Arc<[[u8; 3]]>,
    pub marker: MarkerShape,
    /// The diameter.
    pub size: f64,
    pub fill: Option<Color>,
    pub outline: Option<Pen>,
    pub hidden: HiddenStyle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MarkerShape {
    Circle,
    Square,
    Diamond,
    Triangle,
    TriangleDown,
    Star,
    Plus,
    Cross,
}

impl Markers {
    /// Makes filled circles.
    pub fn dots(points: impl Into<Arc<[DVec3]>>, size: f64, color: Color) -> Self {
        let (points, colors, marker) = (points.into(), Arc::default(), MarkerShape::Circle);
        Self {
            points,
            colors,
            marker,
            size,
            fill: Some(color),
            outline: None,
            hidden: HiddenStyle::Hide,
        }
    }

    /// Returns how far a marker may extend from its point.
    pub fn outset(&self) -> f64 {
        let corner =
            if self.marker == MarkerShape::Circle { 1.0 } else { std::f64::consts::SQRT_2 };
        (corner * self.size + self.outline.as_ref().map_or(0.0, |pen| pen.width)) / 2.0
    }
}

use std::sync::Arc;

use glam::DVec3;

use super::ink::Hidden;
use crate::color::Color;
use crate::drawing::Pen;

/// The same symbol at each of some points.
#[derive(Clone, Debug)]
pub struct Markers {
    /// All finite.
    pub points: Arc<[DVec3]>,
    /// One for each point, in place of the fill's own, or none at all.
    pub colors: Arc<[[u8; 3]]>,
    pub marker: Marker,
    /// The diameter.
    pub size: f64,
    pub fill: Option<Color>,
    pub outline: Option<Pen>,
    pub hidden: Hidden,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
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
    /// Filled circles.
    pub fn dots(points: impl Into<Arc<[DVec3]>>, size: f64, color: Color) -> Self {
        let (points, colors, marker) = (points.into(), Arc::default(), Marker::Circle);
        Self {
            points,
            colors,
            marker,
            size,
            fill: Some(color),
            outline: None,
            hidden: Hidden::Hide,
        }
    }

    /// How far what is drawn may reach from a point.
    pub fn reach(&self) -> f64 {
        let corner = if self.marker == Marker::Circle { 1.0 } else { std::f64::consts::SQRT_2 };
        (corner * self.size + self.outline.as_ref().map_or(0.0, |pen| pen.width)) / 2.0
    }
}

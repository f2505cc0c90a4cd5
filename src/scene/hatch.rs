//! Lines across a fill or a cut face.

use super::stroke_style::StrokeStyle;
use crate::base::color::Color;
use crate::base::error::NodeId;
use crate::render::display_list::LineCap;

/// Evenly spaced parallel lines on the page.
#[derive(Clone, Debug, PartialEq)]
pub struct Hatch {
    /// In degrees, anticlockwise from the horizontal.
    pub angle: f64,
    /// The distance from one line to the next.
    pub spacing: f64,
    /// Whether the scene gives the angle. If not, it is chosen to differ from the neighbours'.
    pub has_given_angle: bool,
    pub has_given_spacing: bool,
    pub color: Color,
    /// The width of the object's own lines.
    pub stroke_width: f64,
    /// The value of the `hatch` key, if an object or a group has it, and not a named style.
    pub source: Option<NodeId>,
}

impl Hatch {
    pub const DEFAULT_ANGLE: f64 = 45.0;
    pub const DEFAULT_SPACING: f64 = 8.0;

    /// The smallest spacing that a scene may give. Finer lines would look like a plain tint.
    pub const MIN_SPACING: f64 = 1.0;

    /// Returns the style of its lines. As in technical drawing, they are half as wide as outlines.
    pub fn stroke_style(&self) -> StrokeStyle {
        let width = (self.stroke_width / 2.0).min(self.spacing / 4.0);
        let mut style = StrokeStyle::solid(self.color, width);
        style.pen.cap = LineCap::Butt;
        style
    }
}

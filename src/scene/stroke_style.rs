//! Stroke styles and arrowheads.

use crate::base::color::Color;
use crate::render::display_list::{LineCap, LineJoin, Pen};

/// How a line is drawn.
#[derive(Clone, Debug, PartialEq)]
pub struct StrokeStyle {
    pub pen: Pen,
    pub hidden: HiddenStyle,
    /// The width of the gap that it cuts, on each side, in lines that pass behind it.
    pub halo: f64,
    pub arrow: Option<Arrow>,
}

/// How the parts of a stroke behind an opaque surface are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HiddenStyle {
    Hide,
    Dashed,
    Show,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arrow {
    /// Whether there is a head at the start, and at the end.
    pub ends: [bool; 2],
    pub head: ArrowHead,
    pub length: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArrowHead {
    Stealth,
    Triangle,
    Open,
    Bar,
}

impl StrokeStyle {
    /// Makes a solid line with round caps and joins.
    pub fn solid(color: Color, width: f64) -> Self {
        let pen = Pen { color, width, cap: LineCap::Round, join: LineJoin::Round, dash: None };
        Self { pen, hidden: HiddenStyle::Hide, halo: 0.0, arrow: None }
    }

    /// Returns how far the stroke and its arrowheads may extend from the centre line.
    pub fn outset(&self) -> f64 {
        let head = self.arrow.map_or(0.0, |arrow| arrow.length / 2.0 + self.pen.width / 2.0);
        head.max(self.pen.outset())
    }
}

impl Arrow {
    /// Returns the default length of an arrowhead on a line of this width.
    pub fn default_length(width: f64) -> f64 {
        6.0 + 3.0 * width
    }
}

//! The width, caps, joins and dashes of a stroke on the page.

use std::sync::Arc;

use crate::base::color::Color;

/// How a line is stroked. The terms are SVG's.
#[derive(Clone, Debug, PartialEq)]
pub struct Pen {
    pub color: Color,
    /// The width in pixels, which is positive. There is no minimum: a hairline is drawn faint, and
    /// is not widened.
    pub width: f64,
    pub cap: LineCap,
    pub join: LineJoin,
    /// An even number of lengths, alternately dash and gap. Some may be zero, but their mean is at
    /// least [`Self::MIN_MEAN_DASH`].
    pub dash: Option<Arc<[f64]>>,
}

impl Pen {
    /// A mitre longer than this many widths becomes a bevel.
    pub const MITER_LIMIT: f64 = 4.0;

    /// The smallest mean length of a dash pattern, in pixels. A finer one would be invisible and
    /// slow.
    pub const MIN_MEAN_DASH: f64 = 0.125;

    /// Returns how far the stroke may extend from its centre line, including caps and joins.
    pub fn outset(&self) -> f64 {
        let radii = match (self.join, self.cap) {
            (LineJoin::Miter, _) => Self::MITER_LIMIT,
            (_, LineCap::Square) => std::f64::consts::SQRT_2,
            _ => 1.0,
        };
        radii * self.width / 2.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineCap {
    Butt,
    Round,
    Square,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineJoin {
    Miter,
    Round,
    Bevel,
}

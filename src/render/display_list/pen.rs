use std::sync::Arc;

use crate::base::color::Color;

/// How a line is stroked. The terms are SVG's.
#[derive(Clone, Debug, PartialEq)]
pub struct Pen {
    pub color: Color,
    /// Positive, and as small as may be: a hairline is faint, not widened.
    pub width: f64,
    pub cap: LineCap,
    pub join: LineJoin,
    /// An even number of lengths, drawn and skipped in turn. Some may be zero, but their mean is
    /// at least [`Self::FINEST_DASH`].
    pub dash: Option<Arc<[f64]>>,
}

impl Pen {
    /// A mitre longer than this many widths becomes a bevel.
    pub const MITER_LIMIT: f64 = 4.0;

    /// Finer patterns cannot be seen, and would only cost time.
    pub const MIN_MEAN_DASH: f64 = 0.125;

    /// How far from the centre line a cap or a join may reach.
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

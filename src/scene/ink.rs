use crate::color::Color;
use crate::drawing::{Cap, Join, Pen};

/// How a line is drawn.
#[derive(Clone, Debug)]
pub struct Ink {
    pub pen: Pen,
    pub hidden: Hidden,
    pub halo: f64,
    pub arrow: Option<Arrow>,
}

/// What becomes of a stroke behind an opaque surface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hidden {
    Hide,
    Dashed,
    Show,
}

#[derive(Clone, Copy, Debug)]
pub struct Arrow {
    /// Whether there is a head at the start, and at the end.
    pub ends: [bool; 2],
    pub head: Head,
    pub length: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Head {
    Stealth,
    Triangle,
    Open,
    Bar,
}

impl Ink {
    /// A solid line with round ends and corners.
    pub fn plain(color: Color, width: f64) -> Self {
        let pen = Pen { color, width, cap: Cap::Round, join: Join::Round, dash: None };
        Self { pen, hidden: Hidden::Hide, halo: 0.0, arrow: None }
    }

    /// How far what is drawn may reach from the centre line.
    pub fn reach(&self) -> f64 {
        let head = self.arrow.map_or(0.0, |arrow| arrow.length / 2.0 + self.pen.width / 2.0);
        head.max(self.pen.reach())
    }
}

impl Arrow {
    /// The length of head that suits a line of this width.
    pub fn length_for(width: f64) -> f64 {
        6.0 + 3.0 * width
    }
}

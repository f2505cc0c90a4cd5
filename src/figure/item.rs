//! What objects become on the page, before it is known what hides what. Lengths are in pixels.

use glam::{DVec2, DVec3, IVec2};

use crate::camera::Projector;
use crate::color::Color;
use crate::drawing::{Fill, Pen, Sheet};
use crate::scene::{Hidden, Label, Marker};
use crate::visibility::Wire;

pub struct Item {
    /// Its object's place in the pass.
    pub rank: usize,
    pub part: Part,
}

pub enum Part {
    Strand(Strand),
    Stamp(Stamp),
    /// A filled shape in a flat pass.
    Area(Fill),
    Sheet(Box<(Sheet, Projector)>),
}

/// One unbroken line of a stroke.
pub struct Strand {
    pub wire: Wire,
    pub pen: Pen,
    pub hidden: Hidden,
    pub halo: f64,
    /// How far the wire may be from the line that it stands for.
    pub slack: f64,
    /// In pixel mode, the pixels of a thin line, each with its distance along the line.
    pub pixels: Option<Vec<(IVec2, f64)>>,
}

/// Something that is seen whole or not at all, as its anchor is.
pub struct Stamp {
    pub anchor: DVec3,
    pub radius: f64,
    pub hidden: Hidden,
    pub art: Art,
}

pub enum Art {
    /// Centred on the anchor.
    Marker {
        marker: Marker,
        size: f64,
        fill: Option<Color>,
        outline: Option<Pen>,
    },
    /// An arrowhead: filled in the pen's colour, or else stroked with it.
    Head {
        points: Vec<DVec2>,
        pen: Pen,
        is_filled: bool,
    },
    Label(Box<Label>),
}

impl Art {
    /// Its colour, if it has just one.
    pub fn color(&self) -> Option<Color> {
        match self {
            Self::Marker { fill, outline: None, .. } => *fill,
            Self::Marker { fill: None, outline: Some(pen), .. } | Self::Head { pen, .. } => {
                Some(pen.color)
            }
            Self::Marker { .. } | Self::Label(_) => None,
        }
    }
}

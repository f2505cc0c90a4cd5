//! Page items: objects after projection and before visibility. Lengths are in pixels.

use glam::{DVec2, DVec3, IVec2};

use crate::base::color::Color;
use crate::geometry::camera::Projector;
use crate::render::display_list::{FillMark, Pen, ProjectedMesh};
use crate::render::visibility::DepthPolyline;
use crate::scene::{HiddenStyle, Label, MarkerShape};

pub struct PageItem {
    /// The index of its object in the pass.
    pub object_index: usize,
    pub kind: PageItemKind,
}

pub enum PageItemKind {
    Stroke(StrokeItem),
    Billboard(Billboard),
    /// A filled shape in a flat pass.
    Fill(FillMark),
    Mesh(Box<(ProjectedMesh, Projector)>),
}

/// One connected polyline of a stroke.
pub struct StrokeItem {
    pub polyline: DepthPolyline,
    pub pen: Pen,
    pub hidden: HiddenStyle,
    pub halo: f64,
    /// How far the polyline may be from the curve that it approximates.
    pub depth_tolerance: f64,
    /// In pixel mode, the pixels of a thin line, each with its distance along the line.
    pub pixels: Option<Vec<(IVec2, f64)>>,
}

/// A flat symbol that is wholly visible or wholly hidden, according to its anchor.
pub struct Billboard {
    pub anchor: DVec3,
    pub radius: f64,
    pub hidden: HiddenStyle,
    pub content: BillboardContent,
}

pub enum BillboardContent {
    /// Centred on the anchor.
    Marker {
        marker: MarkerShape,
        size: f64,
        fill: Option<Color>,
        outline: Option<Pen>,
    },
    /// An arrowhead, either filled with the pen's colour or stroked with the pen.
    ArrowHead {
        points: Vec<DVec2>,
        pen: Pen,
        is_filled: bool,
    },
    Label(Box<Label>),
}

impl BillboardContent {
    /// Returns its colour, if it has only one.
    pub fn color(&self) -> Option<Color> {
        match self {
            Self::Marker { fill, outline: None, .. } => *fill,
            Self::Marker { fill: None, outline: Some(pen), .. } | Self::ArrowHead { pen, .. } => {
                Some(pen.color)
            }
            Self::Marker { .. } | Self::Label(_) => None,
        }
    }
}

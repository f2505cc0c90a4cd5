//! Detail views: panels that magnify a part of another.

use glam::DVec3;

use super::label::{Label, LabelStyle};
use super::stroke_style::StrokeStyle;
use crate::base::error::NodeId;

/// The `zoom` of a panel.
#[derive(Clone, Debug)]
pub struct Detail {
    /// The index of the panel that it magnifies. No chain of parents is a cycle.
    pub parent: usize,
    pub region: DetailRegion,
    /// How many times larger than in the parent the region is shown. By default it fills the panel.
    pub factor: Option<f64>,
    /// The name that stands beside its mark on the parent.
    pub letter: Option<Label>,
    /// The style of its frame, and of its mark.
    pub stroke: StrokeStyle,
    /// The style of its default caption.
    pub label_style: LabelStyle,
    /// Its table in the scene file.
    pub source: NodeId,
}

/// The part of the parent that a detail shows, in world coordinates.
#[derive(Clone, Copy, Debug)]
pub enum DetailRegion {
    /// A circle on the page.
    Round { center: DVec3, radius: f64 },
    /// The rectangle on the page that holds these ranges of x, y and z. `None` is the whole range.
    Ranges([Option<[f64; 2]>; 3]),
}

impl Detail {
    pub fn is_round(&self) -> bool {
        matches!(self.region, DetailRegion::Round { .. })
    }
}

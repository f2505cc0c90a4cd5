use std::sync::Arc;

use glam::{DMat4, DVec4};

use super::volume::Volume;
use crate::camera::Projector;
use crate::color::Color;
use crate::drawing::{Cap, Pen};
use crate::geometry::Rect;
use crate::scene::Object;

/// What a drawing is made for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Pixels,
    /// A file that may be enlarged, and so needs finer curves.
    Vectors,
}

/// How the objects of one pass get to the page.
#[derive(Clone, Copy, Debug)]
pub struct Stage {
    /// To homogeneous pixels and depth.
    pub to_page: DMat4,
    /// To the coordinates in which light is worked out, and the eye in those.
    pub to_view: DMat4,
    pub eye: DVec4,
    /// Its sides are whole numbers.
    pub clip: Rect,
    pub volume: Option<Volume>,
    /// Pixels to the CSS pixel, for widths and sizes.
    pub unit: f64,
    pub target: Target,
    pub is_aliased: bool,
}

impl Stage {
    /// How far a chord may stray from its curve, in pixels.
    pub const TOLERANCE: f64 = 0.1;

    /// The same for the edge of an area, where every error shows as a change of coverage.
    pub const FINE: f64 = 0.025;

    /// For an object whose ink reaches so many CSS pixels from its geometry.
    pub fn projector(&self, object: &Object, reach: f64, measures_depth: bool) -> Projector {
        let transform = object.transform.as_deref();
        Projector {
            matrix: transform
                .map_or(self.to_page, |&transform| self.to_page * DMat4::from(transform)),
            region: self.clip.expanded(reach * self.unit + 2.0),
            tolerance: if self.target == Target::Vectors { Self::FINE } else { Self::TOLERANCE },
            measures_depth,
        }
    }

    /// The same pen in pixels. Dashes too fine to see become the tint that they would add up to.
    pub fn pen(&self, pen: &Pen) -> Pen {
        let scaled = Pen { width: pen.width * self.unit, dash: None, ..*pen };
        let Some(dash) = &pen.dash else { return scaled };
        let period: f64 = dash.iter().sum();
        if period * self.unit >= Pen::FINEST_DASH * dash.len() as f64 {
            let dash: Arc<[f64]> = dash.iter().map(|length| length * self.unit).collect();
            return Pen { dash: Some(dash), ..scaled };
        }
        let is_tinted = pen.cap == Cap::Butt && !self.is_aliased;
        let share = if is_tinted { dash.iter().step_by(2).sum::<f64>() / period } else { 1.0 };
        Pen { color: Color { alpha: pen.color.alpha * share as f32, ..pen.color }, ..scaled }
    }
}

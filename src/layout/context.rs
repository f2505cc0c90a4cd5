//! The settings that all objects of a pass share.

use std::sync::Arc;

use glam::{DMat4, DVec4};

use super::clip_box::ClipBox;
use super::limits::PlotLimits;
use crate::base::Rect;
use crate::base::color::Color;
use crate::geometry::camera::Projector;
use crate::render::display_list::{LineCap, Pen};
use crate::scene::Object;

/// The kind of output that a display list is built for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutputKind {
    Raster,
    /// A file that may be enlarged, and so needs finer curves.
    Vector,
}

/// How the objects of one pass map to the page.
#[derive(Clone, Copy, Debug)]
pub struct PassContext {
    /// From the world to homogeneous pixels and depth.
    pub to_page: DMat4,
    /// From the world to view coordinates, in which lighting is computed.
    pub to_view: DMat4,
    /// The eye in homogeneous view coordinates.
    pub eye: DVec4,
    /// The clip rectangle, in whole pixels.
    pub clip: Rect,
    /// The bounds of a circle that the pass is also clipped to.
    pub round_clip: Option<Rect>,
    pub clip_box: Option<ClipBox>,
    pub limits: PlotLimits,
    /// Pixels per CSS pixel, by which widths and sizes are scaled.
    pub pixel_ratio: f64,
    pub output: OutputKind,
    pub is_aliased: bool,
}

impl PassContext {
    /// The largest distance between a curve and its chords, in pixels.
    pub const TOLERANCE: f64 = 0.1;

    /// The tolerance for the edge of a fill, where any error shows as a change of coverage.
    pub const FINE_TOLERANCE: f64 = 0.025;

    /// Returns the projector for an object that is drawn up to `outset` CSS pixels beyond its
    /// geometry.
    pub fn projector(&self, object: &Object, outset: f64, measures_depth: bool) -> Projector {
        let transform = object.transform.as_deref();
        Projector {
            matrix: transform
                .map_or(self.to_page, |&transform| self.to_page * DMat4::from(transform)),
            region: self.clip.expanded(outset * self.pixel_ratio + 2.0),
            tolerance: if self.output == OutputKind::Vector {
                Self::FINE_TOLERANCE
            } else {
                Self::TOLERANCE
            },
            measures_depth,
        }
    }

    /// Converts a pen to pixels. Dashes too fine to see become a solid line of the same mean
    /// coverage.
    pub fn scaled_pen(&self, pen: &Pen) -> Pen {
        let scaled = Pen { width: pen.width * self.pixel_ratio, dash: None, ..*pen };
        let Some(dash) = &pen.dash else { return scaled };
        let period: f64 = dash.iter().sum();
        if period * self.pixel_ratio >= Pen::MIN_MEAN_DASH * dash.len() as f64 {
            let dash: Arc<[f64]> = dash.iter().map(|length| length * self.pixel_ratio).collect();
            return Pen { dash: Some(dash), ..scaled };
        }
        let is_tinted = pen.cap == LineCap::Butt && !self.is_aliased;
        let coverage = if is_tinted { dash.iter().step_by(2).sum::<f64>() / period } else { 1.0 };
        Pen { color: Color { alpha: pen.color.alpha * coverage as f32, ..pen.color }, ..scaled }
    }
}

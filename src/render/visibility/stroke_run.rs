use std::ops::Range;

use super::classify::Visibility;
use super::polyline::DepthPolyline;
use crate::base::color::Color;

/// A run of a stroke, with what decides how it meets others.
#[derive(Clone, Debug)]
pub struct StrokeRun {
    pub polyline: DepthPolyline,
    /// Which of the caller's things it is part of. At equal depth the later is on top.
    pub source: usize,
    pub visibility: Visibility,
    /// Ribbons of one colour look the same in either order. `None` is for one of several colours.
    pub color: Option<Color>,
    /// Half of the width.
    pub radius: f64,
    pub halo: f64,
    /// How far the wire may be from the line that it stands for.
    pub depth_tolerance: f64,
    /// A marker, an arrowhead or a label is drawn whole or not at all.
    pub is_atomic: bool,
}

impl StrokeRun {
    /// Abutting parts of a stroke overlap by this many pixels, or the page would show between them.
    const SEAM_OVERLAP: f64 = 0.5;

    /// The part between each pair of lengths along the wire.
    pub fn slices(
        &self,
        ranges: impl IntoIterator<Item = Range<f64>>,
    ) -> impl Iterator<Item = Self> {
        self.polyline.slices(ranges).into_iter().map(|polyline| Self { polyline, ..*self })
    }

    /// `range`, lengthened to reach under the next part unless the stroke is translucent.
    pub fn with_seam_overlap(&self, range: Range<f64>) -> Range<f64> {
        let is_opaque = self.color.is_some_and(|color| color.alpha >= 1.0);
        range.start..range.end + if is_opaque { Self::SEAM_OVERLAP } else { 0.0 }
    }
}

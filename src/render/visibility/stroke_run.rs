//! The unit that halos are cut from and that is sorted for painting.

use std::ops::Range;

use super::classify::Visibility;
use super::polyline::DepthPolyline;
use crate::base::color::Color;

/// A part of a stroke with uniform visibility, and the properties that decide how it overlaps
/// others.
#[derive(Clone, Debug)]
pub struct StrokeRun {
    pub polyline: DepthPolyline,
    /// The caller's index of the item that the run belongs to. Runs are given in this order, so at
    /// equal depth the higher index is on top.
    pub source: usize,
    pub visibility: Visibility,
    /// The run's colour, or `None` if it has several. Runs of the same colour look the same in
    /// either order, so their crossings are ignored.
    pub color: Option<Color>,
    /// Half the stroke's width, in pixels.
    pub radius: f64,
    /// The width of the gap cut on each side in strokes that pass behind this one, in pixels.
    pub halo: f64,
    /// The uncertainty in the run's depth, in pixels, such as the polyline's distance from the
    /// exact curve. Depths that differ by less count as equal.
    pub depth_tolerance: f64,
    /// Whether the run must be drawn whole or not at all, as a marker, arrowhead or label is.
    pub is_atomic: bool,
}

impl StrokeRun {
    /// Abutting parts of a stroke overlap by this many pixels. Otherwise the background would show
    /// through the antialiased seam.
    const SEAM_OVERLAP: f64 = 0.5;

    /// The part of the run in each range of arc lengths.
    pub fn slices(
        &self,
        ranges: impl IntoIterator<Item = Range<f64>>,
    ) -> impl Iterator<Item = Self> {
        self.polyline.slices(ranges).into_iter().map(|polyline| Self { polyline, ..*self })
    }

    /// Extends the end of `range` by [`Self::SEAM_OVERLAP`] if the run is opaque. A translucent run
    /// would be darker where its parts overlapped.
    pub fn with_seam_overlap(&self, range: Range<f64>) -> Range<f64> {
        let is_opaque = self.color.is_some_and(|color| color.alpha >= 1.0);
        range.start..range.end + if is_opaque { Self::SEAM_OVERLAP } else { 0.0 }
    }
}

//! Fits a plot together with its guides.
//!
//! Labels keep their size while geometry scales, and the ticks of the axes both depend on the scale
//! and limit it. So the objects are fitted first, and the fit is repeated with the space that their
//! guides then need. Text is first set as it was written, and is wrapped or shrunk only if that
//! leaves it unreadable or the plot too small.

use super::guides::{Guides, TextFaults, TextFit};
use super::plot::Plot;
use crate::geometry::camera::PaddedBounds;

/// The most times that the fit is repeated. Wrapped text needs more, since a shorter axis gives its
/// title more lines, which shorten the other axes.
const MAX_NATURAL_FITS: usize = 3;
const MAX_WRAPPED_FITS: usize = 8;

/// The part of its size without guides that a plot should keep beside text that is as written, and
/// beside text that is already wrapped.
const MIN_NATURAL_SCALE: f64 = 0.6;
const MIN_WRAPPED_SCALE: f64 = 0.5;

/// Below this part, the plot is too small whatever the length of its text.
const MIN_SCALE: f64 = 0.3;

/// The factors on the room for text that are tried in turn.
const ROOM_FACTORS: [f64; 3] = [1.0, 0.8, 0.6];

/// How much larger the plot must become to justify wrapping or shrinking readable text.
const MIN_GAIN: f64 = 1.1;

/// How much larger a crushed plot must become to be worth labels that touch.
const DECISIVE_GAIN: f64 = 2.0;

pub struct GuideFit {
    /// The bounds of the objects and their guides.
    pub bounds: Vec<PaddedBounds>,
    pub text_fit: TextFit,
    faults: TextFaults,
    /// The plot's scale, relative to that before the guides were added.
    relative_scale: f64,
    /// Whether its text leaves the plot too small.
    is_crushed: bool,
}

impl GuideFit {
    /// Returns the fit that alters the text least, among those with a good result.
    pub fn best(plot: &Plot) -> Self {
        let with = |text_fit| Self::new(plot, text_fit, plot.content_bounds());
        let mut best = with(TextFit::NATURAL);
        for room_factor in ROOM_FACTORS.map(Some) {
            if best.is_good() {
                break;
            }
            let in_place = with(TextFit { room_factor, moves_legend: false });
            let moved = (in_place.faults.is_legend_crowded)
                .then(|| with(TextFit { room_factor, moves_legend: true }));
            for next in [in_place].into_iter().chain(moved) {
                if next.is_better_than(&best) {
                    best = next;
                }
            }
        }
        best
    }

    /// Adds the space that the guides need to `bounds`.
    pub fn new(plot: &Plot, text_fit: TextFit, bounds: &[PaddedBounds]) -> Self {
        let mut bounds = bounds.to_vec();
        let initial = plot.fit(&bounds);
        let (mut mapping, mut guides) = (initial, Guides::new(plot, &initial, text_fit));
        let is_natural = text_fit == TextFit::NATURAL;
        for _ in 0..if is_natural { MAX_NATURAL_FITS } else { MAX_WRAPPED_FITS } {
            bounds.extend(guides.padded_bounds(&mapping));
            let next = plot.fit(&bounds);
            if next == mapping {
                break;
            }
            (mapping, guides) = (next, Guides::new(plot, &next, text_fit));
        }
        let relative_scale = (mapping.scale / initial.scale).min_element();
        let min_scale = if is_natural { MIN_NATURAL_SCALE } else { MIN_WRAPPED_SCALE };
        // A short 3D axis has no labels, so it is the first guides that show all the text.
        let has_long_text = || Guides::new(plot, &initial, text_fit).has_long_text();
        let is_crushed =
            relative_scale < MIN_SCALE || (relative_scale < min_scale && has_long_text());
        Self { bounds, text_fit, faults: guides.faults(), relative_scale, is_crushed }
    }

    fn is_good(&self) -> bool {
        self.faults == TextFaults::default() && !self.is_crushed
    }

    fn is_better_than(&self, other: &Self) -> bool {
        let gains = |a: &Self, b: &Self, gain: f64| {
            b.is_crushed && a.relative_scale > gain * b.relative_scale
        };
        let serious = |fit: &Self| TextFaults { overlaps: 0, ..fit.faults };
        let order = (serious(self).cmp(&serious(other)))
            .then(gains(other, self, DECISIVE_GAIN).cmp(&gains(self, other, DECISIVE_GAIN)))
            .then(self.faults.overlaps.cmp(&other.faults.overlaps));
        order.is_lt() || (order.is_eq() && gains(self, other, MIN_GAIN))
    }
}

//! Cuts curves into spans that are nearly straight.

use std::sync::Arc;

use glam::DVec3;

use super::budget::IntersectionBudget;
use super::tolerances::box_around;
use crate::base::{Bounds, nearest_on_segment};
use crate::geometry::curve::Curve;

/// A curve starts as at least this many spans.
const MIN_SPANS: usize = 64;

/// A span is halved while it bulges by more than this fraction of its chord.
const MAX_BULGE: f64 = 0.02;

/// The most times that a span is halved for bulging, and to find where the curve is defined.
const MAX_SPLITS: u32 = 10;
const MAX_SPLITS_AT_GAP: u32 = 52;

/// Where a span is probed: unevenly, to avoid aliasing with a periodic curve.
const PROBES: [f64; 3] = [0.21, 0.5, 0.83];

/// Returns the bounds of a few points of `curves`, at parameters that are unlikely to be poles.
pub fn rough_bounds(curves: &[Arc<dyn Curve>]) -> Bounds {
    let points = curves.iter().flat_map(|curve| {
        let (start, end) = curve.domain().into_inner();
        let fractions = (0..MIN_SPANS).map(|step| (step as f64 + PROBES[2]) / MIN_SPANS as f64);
        fractions.map(move |fraction| curve.eval(start + fraction * (end - start)))
    });
    points.filter(|point| point.is_finite()).collect()
}

#[derive(Clone, Copy)]
pub struct Span<'a> {
    curve: &'a dyn Curve,
    /// The factors on the curve's coordinates.
    scale: DVec3,
    /// The position of the curve in its list.
    pub curve_index: usize,
    /// The parameters of the smooth piece that the span is part of.
    piece: [f64; 2],
    pub range: [f64; 2],
    ends: [DVec3; 2],
    /// How far the curve may be from the chord.
    bulge: f64,
}

impl<'a> Span<'a> {
    /// Returns the spans of all `curves`, where those are defined.
    pub fn cover(
        curves: &'a [Arc<dyn Curve>],
        scale: DVec3,
        budget: &IntersectionBudget,
    ) -> Vec<Self> {
        let mut spans = Vec::new();
        for (curve_index, curve) in curves.iter().enumerate() {
            let breakpoints = curve.breakpoints();
            let parts = MIN_SPANS.div_ceil(breakpoints.len().max(2) - 1);
            for &[start, end] in breakpoints.array_windows().filter(|[start, end]| start < end) {
                // At a breakpoint, a curve is that of the next piece.
                let piece =
                    [start, if end < *curve.domain().end() { end.next_down() } else { end }];
                let (curve, ends) = (&**curve, [DVec3::NAN; 2]);
                let whole =
                    Self { curve, scale, curve_index, piece, range: piece, ends, bulge: 0.0 };
                for part in 0..parts {
                    let range =
                        [part, part + 1].map(|it| whole.parameter(it as f64 / parts as f64));
                    whole.with_range(range).subdivide(0, &mut spans, budget);
                }
            }
        }
        spans
    }

    fn subdivide(mut self, splits: u32, spans: &mut Vec<Self>, budget: &IntersectionBudget) {
        budget.spend(4);
        let ([start, end], probes) = (self.ends, PROBES.map(|it| self.point(self.parameter(it))));
        let defined = probes.iter().chain(&self.ends).filter(|point| point.is_finite()).count();
        let bulge = |it: DVec3| it.distance(start.lerp(end, nearest_on_segment(it, start, end)));
        self.bulge = 2.0 * probes.map(bulge).into_iter().fold(0.0, f64::max);
        let needs_split = match defined {
            0 => false,
            5 => self.bulge > 2.0 * MAX_BULGE * self.length() && splits < MAX_SPLITS,
            _ => splits < MAX_SPLITS_AT_GAP,
        };
        if needs_split && !budget.is_exhausted() {
            self.halves().into_iter().for_each(|half| half.subdivide(splits + 1, spans, budget));
        } else if defined == 5 && start != end {
            spans.push(self);
        }
    }

    pub fn halves(&self) -> [Self; 2] {
        let ([start, end], middle) = (self.range, self.parameter(0.5));
        [[start, middle], [middle, end]]
            .map(|range| Self { bulge: self.bulge / 2.0, ..self.with_range(range) })
    }

    fn with_range(&self, range: [f64; 2]) -> Self {
        Self { range, ends: range.map(|t| self.point(t)), ..*self }
    }

    /// Returns the parameter at a `fraction` of the span, which may reach beyond it to the ends of
    /// its piece.
    pub fn parameter(&self, fraction: f64) -> f64 {
        self.clamp(self.range[0] * (1.0 - fraction) + self.range[1] * fraction)
    }

    /// Returns the nearest parameter to `t` on the span's piece.
    pub fn clamp(&self, t: f64) -> f64 {
        t.max(self.piece[0]).min(self.piece[1])
    }

    pub fn point(&self, t: f64) -> DVec3 {
        self.curve.eval(t) * self.scale
    }

    /// Returns the unit tangent at `t`, or the direction of the chord where there is none.
    pub fn tangent(&self, t: f64) -> DVec3 {
        let chord = self.ends[1] - self.ends[0];
        self.curve.tangent(t).map_or(chord, |tangent| tangent * self.scale).normalize_or_zero()
    }

    pub fn length(&self) -> f64 {
        self.ends[0].distance(self.ends[1])
    }

    pub fn bounds(&self, margin: f64) -> Bounds {
        box_around(self.ends, self.bulge + margin)
    }

    /// Returns the parameter of the nearest point to `target` on the span or just beyond it, by the
    /// Gauss-Newton method.
    pub fn nearest(&self, target: DVec3) -> f64 {
        let [low, high] = [-1.0, 2.0].map(|fraction| self.parameter(fraction));
        let chord = (self.ends[1] - self.ends[0]) / (self.range[1] - self.range[0]);
        let mut t = self.parameter(nearest_on_segment(target, self.ends[0], self.ends[1]));
        for _ in 0..12 {
            let velocity = Some(self.curve.derivative(t, 1) * self.scale);
            let velocity = velocity.filter(|it| it.length_squared().is_normal()).unwrap_or(chord);
            let step = (target - self.point(t)).dot(velocity) / velocity.length_squared();
            let next = (t + step).max(low).min(high);
            if next == t || !self.point(next).is_finite() {
                break;
            }
            t = next;
        }
        t
    }
}

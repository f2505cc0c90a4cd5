//! Graphs and parametric formulas, which may have peaks, poles, jumps and undefined stretches.

use glam::DVec3;

use super::gauge::{Frame, Gauge, SPECK, budget, is_usable};
use super::poles::trim_poles;
use super::spans::{Sample, Span, Verdict, bisect, polylines};
use crate::camera::Projector;
use crate::curve::Curve;
use crate::expr::{Formula, FormulaCurve, Interval};
use crate::geometry::Bounds;

/// Polylines within the projector's tolerance of the curve, wherever that can be seen.
///
/// They follow the parameter upward, and break at poles, jumps and undefined stretches. Waves that
/// are too close to tell apart become a zigzag between their crests and troughs.
pub fn trace_formula(curve: &FormulaCurve, projector: &Projector) -> Vec<Vec<DVec3>> {
    let frame = Frame::of_bulk(|t| curve.eval(t), curve.range);
    polylines(&follow(curve, frame, projector, 1 << 19), projector)
}

/// Polylines that have the curve's extent to about a ten-thousandth, however narrow its peaks.
///
/// Where it runs off to infinity it is cut short, a little outside the bulk of its points.
pub fn sketch_formula(curve: &FormulaCurve) -> Vec<Vec<DVec3>> {
    let frame = Frame::of_bulk(|t| curve.eval(t), curve.range);
    let mut stretches = follow(curve, frame, &frame, 1 << 17);
    trim_poles(&mut stretches, curve, frame);
    polylines(&stretches, &frame)
}

fn follow(curve: &FormulaCurve, frame: Frame, gauge: &impl Gauge, most: usize) -> Vec<Vec<Sample>> {
    let budget = budget(most, curve.coordinates.iter().map(Formula::cost).sum());
    let mut judge = Judge { curve, frame, gauge, budget };
    bisect(&curve.range.map(|t| judge.sample(t)), |span| judge.verdict(span))
}

struct Judge<'a, G> {
    curve: &'a FormulaCurve,
    /// The curve's own scale, against which rounding errors are measured.
    frame: Frame,
    gauge: &'a G,
    /// How many more samples may be taken.
    budget: usize,
}

impl<G: Gauge> Judge<'_, G> {
    fn sample(&mut self, t: f64) -> Sample {
        self.budget = self.budget.saturating_sub(1);
        Sample { t, point: self.curve.eval(t) }
    }

    fn may_split(&self, span: Span) -> bool {
        self.budget > 0 && span.can_split()
    }

    fn verdict(&mut self, span: Span) -> Verdict {
        let values = self.curve.coordinates.each_ref().map(|f| f.bounds(parameters(span)));
        let bounds =
            Bounds { min: values.map(|v| v.low).into(), max: values.map(|v| v.high).into() };
        let is_continuous = values.iter().all(|value| value.is_continuous);
        if is_continuous && span.is_defined_at_ends() {
            return self.unbroken(span, bounds);
        }
        // Bounds stay infinite for a long way round some poles, such as that of 1/(x² − 2x + 1).
        let has_left_the_page = span.is_defined_at_ends()
            && !self.gauge.may_see(span.surroundings(DVec3::ZERO))
            && self.hairline_axis(span, bounds).is_some();
        let known_end = span.ends().into_iter().find(|&point| is_usable(point));
        let is_settled = match known_end {
            Some(point) => self.gauge.blur(point, bounds.size()) <= SPECK,
            // If it is continuous nonetheless, it overflows or is lost in rounding errors.
            None => is_continuous && span.depth >= 8,
        };
        let is_unseen = bounds.is_empty() || has_left_the_page || !self.gauge.may_see(bounds);
        if is_unseen || is_settled || !self.may_split(span) {
            return Verdict::Gap;
        }
        // Zero is the likeliest place for a break, and the one that bisection is slowest to reach.
        let holds_zero = span.start.t < 0.0 && 0.0 < span.end.t;
        Verdict::Split(self.trusted_sample(if holds_zero { 0.0 } else { span.middle() }))
    }

    /// A sample near a break, undefined if it is mostly rounding error, as (1 − cos x)/x² is near 0.
    fn trusted_sample(&mut self, t: f64) -> Sample {
        let sample = self.sample(t);
        let noise = self.curve.coordinates.each_ref().map(|f| f.rounding_error([t]));
        let noise = DVec3::from(noise.map(|noise| if noise.is_finite() { noise } else { 0.0 }));
        if self.frame.blur(sample.point, noise) <= 1.0 {
            sample
        } else {
            Sample { t, point: DVec3::NAN }
        }
    }

    /// The verdict on a span that is continuous and lies within `bounds`.
    fn unbroken(&mut self, span: Span, bounds: Bounds) -> Verdict {
        // A function whose slope varies by s over a width h is within s·h/4 of its chord.
        let slopes = self.curve.coordinates.each_ref().map(|f| f.gradient_bounds(parameters(span)));
        let error = DVec3::from(slopes.map(|[slope]| slope.width())) * span.width() / 4.0;
        let near = span.surroundings(error);
        let bounds = Bounds { min: bounds.min.max(near.min), max: bounds.max.min(near.max) };
        if !self.may_split(span)
            || !self.gauge.may_see(bounds)
            || self.gauge.blur_among(span.ends(), error.min(bounds.size())) <= 1.0 - SPECK
        {
            return Verdict::CHORD;
        }
        match self.hairline_axis(span, bounds) {
            // All that can be seen of it is how far it reaches.
            Some(axis) => Verdict::Line(
                [-1.0, 1.0].into_iter().filter_map(|sign| self.peak(span, axis, sign)).collect(),
            ),
            None => Verdict::Split(self.sample(span.middle())),
        }
    }

    /// The one axis along which `bounds` has any extent to speak of, if there is such an axis.
    fn hairline_axis(&self, span: Span, bounds: Bounds) -> Option<usize> {
        (0..3).find(|&axis| {
            let mut thickness = bounds.size();
            thickness[axis] = 0.0;
            self.gauge.blur_among(span.ends(), thickness) <= 0.75
        })
    }

    /// The sample that is farthest along `axis` toward `sign`, unless that is an end of the span.
    ///
    /// It is found by always taking the half whose bound is the more promising.
    fn peak(&mut self, mut span: Span, axis: usize, sign: f64) -> Option<Sample> {
        let formula = &self.curve.coordinates[axis];
        let height = |sample: Sample| sign * sample.point[axis];
        let ceiling = |span: Span| {
            let bounds = formula.bounds(parameters(span));
            (sign * bounds.low).max(sign * bounds.high)
        };
        let end = if height(span.start) > height(span.end) { span.start } else { span.end };
        let (mut best, mut hope) = (end, ceiling(span));
        while self.may_split(span)
            && hope > height(best)
            && self.gauge.blur(best.point, DVec3::AXES[axis] * (hope - height(best))) > 0.5
        {
            let middle = self.sample(span.middle());
            if is_usable(middle.point) && height(middle) > height(best) {
                best = middle;
            }
            let [left, right] = span.split(middle).map(|half| (half, ceiling(half)));
            (span, hope) = if left.1 >= right.1 { left } else { right };
        }
        (best.t != end.t).then_some(best)
    }
}

fn parameters(span: Span) -> [Interval; 1] {
    [Interval::new(span.start.t, span.end.t)]
}

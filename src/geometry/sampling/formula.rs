//! Graphs and parametric formulas, which may have peaks, poles, jumps and undefined stretches.

use glam::DVec3;

use super::bisection::{BisectionStep, CurveSample, Subcurve, bisect, polylines};
use super::metric::{BoxMetric, ErrorMetric, MIN_STEP, is_usable, subdivision_budget};
use super::poles::trim_poles;
use crate::base::Bounds;
use crate::geometry::camera::Projector;
use crate::geometry::curve::Curve;
use crate::geometry::expr::{Formula, FormulaCurve, Interval};

/// Polylines within the projector's tolerance of the curve, wherever that can be seen.
///
/// They follow the parameter upward, and break at poles, jumps and undefined stretches. Waves that
/// are too close to tell apart become a zigzag between their crests and troughs.
pub fn sample_formula(curve: &FormulaCurve, projector: &Projector) -> Vec<Vec<DVec3>> {
    let box_metric = BoxMetric::around_central_points(|t| curve.eval(t), curve.range);
    polylines(&sample_branches(curve, box_metric, projector, 1 << 19), projector)
}

/// Polylines that have the curve's extent to about a ten-thousandth, however narrow its peaks.
///
/// Where it runs off to infinity it is cut short, a little outside the bulk of its points.
pub fn sample_formula_for_bounds(curve: &FormulaCurve) -> Vec<Vec<DVec3>> {
    let box_metric = BoxMetric::around_central_points(|t| curve.eval(t), curve.range);
    let mut branches = sample_branches(curve, box_metric, &box_metric, 1 << 17);
    trim_poles(&mut branches, curve, box_metric);
    polylines(&branches, &box_metric)
}

fn sample_branches(
    curve: &FormulaCurve,
    box_metric: BoxMetric,
    metric: &impl ErrorMetric,
    max_samples: usize,
) -> Vec<Vec<CurveSample>> {
    let budget = subdivision_budget(
        max_samples,
        curve.coordinates.iter().map(Formula::instruction_count).sum(),
    );
    let mut sampler = FormulaSampler { curve, box_metric, metric, budget };
    bisect(&curve.range.map(|t| sampler.sample(t)), |subcurve| sampler.refine(subcurve))
}

struct FormulaSampler<'a, G> {
    curve: &'a FormulaCurve,
    /// The curve's own scale, against which rounding errors are measured.
    box_metric: BoxMetric,
    metric: &'a G,
    /// How many more samples may be taken.
    budget: usize,
}

impl<G: ErrorMetric> FormulaSampler<'_, G> {
    fn sample(&mut self, t: f64) -> CurveSample {
        self.budget = self.budget.saturating_sub(1);
        CurveSample { t, point: self.curve.eval(t) }
    }

    fn may_split(&self, subcurve: Subcurve) -> bool {
        self.budget > 0 && subcurve.can_split()
    }

    fn refine(&mut self, subcurve: Subcurve) -> BisectionStep {
        let values =
            self.curve.coordinates.each_ref().map(|f| f.bounds(parameter_interval(subcurve)));
        let bounds =
            Bounds { min: values.map(|v| v.low).into(), max: values.map(|v| v.high).into() };
        let is_continuous = values.iter().all(|value| value.is_continuous);
        if is_continuous && subcurve.is_defined_at_ends() {
            return self.refine_continuous(subcurve, bounds);
        }
        // Bounds stay infinite for a long way round some poles, such as that of 1/(x² − 2x + 1).
        let is_off_page = subcurve.is_defined_at_ends()
            && !self.metric.may_be_visible(subcurve.chord_bounds(DVec3::ZERO))
            && self.needle_axis(subcurve, bounds).is_some();
        let known_end = subcurve.ends().into_iter().find(|&point| is_usable(point));
        let is_resolved = match known_end {
            Some(point) => self.metric.error_size(point, bounds.size()) <= MIN_STEP,
            // If it is continuous nonetheless, it overflows or is lost in rounding errors.
            None => is_continuous && subcurve.depth >= 8,
        };
        let is_invisible = bounds.is_empty() || is_off_page || !self.metric.may_be_visible(bounds);
        if is_invisible || is_resolved || !self.may_split(subcurve) {
            return BisectionStep::Gap;
        }
        // Zero is the likeliest place for a break, and the one that bisection is slowest to reach.
        let contains_zero = subcurve.start.t < 0.0 && 0.0 < subcurve.end.t;
        BisectionStep::Split(self.sample_unless_noisy(if contains_zero {
            0.0
        } else {
            subcurve.middle()
        }))
    }

    /// A sample near a break, undefined if it is mostly rounding error, as (1 − cos x)/x² is near 0.
    fn sample_unless_noisy(&mut self, t: f64) -> CurveSample {
        let sample = self.sample(t);
        let noise = self.curve.coordinates.each_ref().map(|f| f.rounding_error([t]));
        let noise = DVec3::from(noise.map(|noise| if noise.is_finite() { noise } else { 0.0 }));
        if self.box_metric.error_size(sample.point, noise) <= 1.0 {
            sample
        } else {
            CurveSample { t, point: DVec3::NAN }
        }
    }

    /// The verdict on a span that is continuous and lies within `bounds`.
    fn refine_continuous(&mut self, subcurve: Subcurve, bounds: Bounds) -> BisectionStep {
        // A function whose slope varies by s over a width h is within s·h/4 of its chord.
        let slopes = self
            .curve
            .coordinates
            .each_ref()
            .map(|f| f.gradient_bounds(parameter_interval(subcurve)));
        let error = DVec3::from(slopes.map(|[slope]| slope.width())) * subcurve.width() / 4.0;
        let near = subcurve.chord_bounds(error);
        let bounds = Bounds { min: bounds.min.max(near.min), max: bounds.max.min(near.max) };
        if !self.may_split(subcurve)
            || !self.metric.may_be_visible(bounds)
            || self.metric.max_error_size(subcurve.ends(), error.min(bounds.size()))
                <= 1.0 - MIN_STEP
        {
            return BisectionStep::CHORD;
        }
        match self.needle_axis(subcurve, bounds) {
            // All that can be seen of it is how far it reaches.
            Some(axis) => BisectionStep::Polyline(
                [-1.0, 1.0]
                    .into_iter()
                    .filter_map(|sign| self.find_extremum(subcurve, axis, sign))
                    .collect(),
            ),
            None => BisectionStep::Split(self.sample(subcurve.middle())),
        }
    }

    /// The one axis along which `bounds` has any extent to speak of, if there is such an axis.
    fn needle_axis(&self, subcurve: Subcurve, bounds: Bounds) -> Option<usize> {
        (0..3).find(|&axis| {
            let mut thickness = bounds.size();
            thickness[axis] = 0.0;
            self.metric.max_error_size(subcurve.ends(), thickness) <= 0.75
        })
    }

    /// The sample that is farthest along `axis` toward `sign`, unless that is an end of the span.
    ///
    /// It is found by always taking the half whose bound is the more promising.
    fn find_extremum(
        &mut self,
        mut subcurve: Subcurve,
        axis: usize,
        sign: f64,
    ) -> Option<CurveSample> {
        let formula = &self.curve.coordinates[axis];
        let height = |sample: CurveSample| sign * sample.point[axis];
        let upper_bound = |subcurve: Subcurve| {
            let bounds = formula.bounds(parameter_interval(subcurve));
            (sign * bounds.low).max(sign * bounds.high)
        };
        let end = if height(subcurve.start) > height(subcurve.end) {
            subcurve.start
        } else {
            subcurve.end
        };
        let (mut best, mut bound) = (end, upper_bound(subcurve));
        while self.may_split(subcurve)
            && bound > height(best)
            && self.metric.error_size(best.point, DVec3::AXES[axis] * (bound - height(best))) > 0.5
        {
            let middle = self.sample(subcurve.middle());
            if is_usable(middle.point) && height(middle) > height(best) {
                best = middle;
            }
            let [left, right] = subcurve.split(middle).map(|half| (half, upper_bound(half)));
            (subcurve, bound) = if left.1 >= right.1 { left } else { right };
        }
        (best.t != end.t).then_some(best)
    }
}

fn parameter_interval(subcurve: Subcurve) -> [Interval; 1] {
    [Interval::new(subcurve.start.t, subcurve.end.t)]
}

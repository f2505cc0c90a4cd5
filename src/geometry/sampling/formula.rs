//! Samples graphs and parametric formulas by adaptive bisection with interval arithmetic, which
//! finds narrow peaks, poles, jumps and undefined intervals.

use glam::DVec3;

use super::bisection::{BisectionStep, CurveSample, Subcurve, bisect, join_branches};
use super::metric::{BoxMetric, ErrorMetric, MIN_STEP, is_usable, subdivision_budget};
use super::poles::trim_poles;
use super::result::Sampling;
use crate::base::Bounds;
use crate::geometry::curve::Curve;
use crate::geometry::expr::{Formula, FormulaCurve, Interval};

/// The maximum number of samples for drawing a curve.
const MAX_SAMPLES: usize = 1 << 19;

/// The maximum number of samples for finding a curve's bounds.
const MAX_SAMPLES_FOR_BOUNDS: usize = 1 << 17;

/// The bisection depth at which to give up on a continuous subcurve with no usable end point.
const MAX_UNUSABLE_DEPTH: u32 = 8;

/// A box no thicker than this many tolerances looks like a line segment.
const MAX_LINE_THICKNESS: f64 = 0.75;

/// The accuracy, in tolerances, to which an extremum is located.
const EXTREMUM_ACCURACY: f64 = 0.5;

/// Polylines within the metric's tolerance of the curve, wherever the curve is visible.
///
/// They run in order of increasing parameter, and break at poles, jumps and undefined intervals.
/// Oscillations too dense to resolve become a zigzag between their maxima and minima.
pub fn sample_formula(curve: &FormulaCurve, metric: &impl ErrorMetric) -> Sampling {
    let box_metric = BoxMetric::around_central_points(|t| curve.eval(t), curve.range);
    let mut sampler = FormulaSampler::new(curve, box_metric, metric, MAX_SAMPLES);
    let branches = join_branches(curve, &sampler.sample_branches(), metric);
    Sampling { branches, is_undersampled: sampler.budget == 0 }
}

/// Polylines whose bounds match the curve's to about 1 part in 10,000, however narrow its peaks.
///
/// A branch that goes to infinity is cut off a little outside the box that holds most of the curve.
pub fn sample_formula_for_bounds(curve: &FormulaCurve) -> Vec<Vec<DVec3>> {
    let box_metric = BoxMetric::around_central_points(|t| curve.eval(t), curve.range);
    let mut branches = FormulaSampler::new(curve, box_metric, &box_metric, MAX_SAMPLES_FOR_BOUNDS)
        .sample_branches();
    trim_poles(&mut branches, curve, box_metric);
    join_branches(curve, &branches, &box_metric).into_iter().map(|branch| branch.points).collect()
}

/// The refinement test that [`bisect`] applies to a formula curve.
struct FormulaSampler<'a, M> {
    curve: &'a FormulaCurve,
    /// Measures rounding errors against the size of the curve itself, whatever the view.
    box_metric: BoxMetric,
    metric: &'a M,
    /// How many more samples may be taken.
    budget: usize,
}

impl<'a, M: ErrorMetric> FormulaSampler<'a, M> {
    fn new(
        curve: &'a FormulaCurve,
        box_metric: BoxMetric,
        metric: &'a M,
        max_samples: usize,
    ) -> Self {
        let operations = curve.coordinates.iter().map(Formula::instruction_count).sum();
        Self { curve, box_metric, metric, budget: subdivision_budget(max_samples, operations) }
    }

    /// The samples of each continuous branch of the curve.
    fn sample_branches(&mut self) -> Vec<Vec<CurveSample>> {
        bisect(&self.curve.range.map(|t| self.sample(t)), |subcurve| self.refine(subcurve))
    }

    fn sample(&mut self, t: f64) -> CurveSample {
        self.budget = self.budget.saturating_sub(1);
        CurveSample { t, point: self.curve.eval(t) }
    }

    fn may_split(&self, subcurve: Subcurve) -> bool {
        self.budget > 0 && subcurve.can_split()
    }

    /// Decides whether `subcurve` is drawn, skipped or split.
    fn refine(&mut self, subcurve: Subcurve) -> BisectionStep {
        let values =
            self.curve.coordinates.each_ref().map(|f| f.bounds(parameter_interval(subcurve)));
        let bounds =
            Bounds { min: values.map(|v| v.low).into(), max: values.map(|v| v.high).into() };
        let is_continuous = values.iter().all(|value| value.is_continuous);
        if is_continuous && subcurve.is_defined_at_ends() {
            return self.refine_continuous(subcurve, bounds);
        }
        // Interval bounds stay infinite over a wide range around some poles, such as that of
        // 1/(x² − 2x + 1). So also stop if the chord is off the page and the bounds are thin.
        let is_off_page = subcurve.is_defined_at_ends()
            && !self.metric.may_be_visible(subcurve.chord_bounds(DVec3::ZERO))
            && self.thin_box_axis(subcurve, bounds).is_some();
        let known_end = subcurve.ends().into_iter().find(|&point| is_usable(point));
        let is_resolved = match known_end {
            Some(point) => self.metric.error_size(point, bounds.size()) <= MIN_STEP,
            // Continuous but with no usable end: the values overflow or are dominated by rounding.
            None => is_continuous && subcurve.depth >= MAX_UNUSABLE_DEPTH,
        };
        let is_invisible = bounds.is_empty() || is_off_page || !self.metric.may_be_visible(bounds);
        if is_invisible || is_resolved || !self.may_split(subcurve) {
            return BisectionStep::Gap;
        }
        // Split at zero if possible. It is the likeliest place for a discontinuity, and the slowest
        // for bisection to reach, because floats are densest there.
        let contains_zero = subcurve.start.t < 0.0 && 0.0 < subcurve.end.t;
        BisectionStep::Split(self.sample_unless_noisy(if contains_zero {
            0.0
        } else {
            subcurve.middle()
        }))
    }

    /// Samples near a discontinuity. The point is NaN if its rounding error exceeds the tolerance,
    /// as that of (1 − cos x)/x² does near 0.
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

    /// Like [`Self::refine`], for a subcurve that is continuous and lies within `bounds`.
    fn refine_continuous(&mut self, subcurve: Subcurve, bounds: Bounds) -> BisectionStep {
        // A function whose slope varies by s over a width h is within s·h/4 of its chord.
        let slopes = self
            .curve
            .coordinates
            .each_ref()
            .map(|f| f.gradient_bounds(parameter_interval(subcurve)));
        let error = DVec3::from(slopes.map(|[slope]| slope.width())) * subcurve.width() / 4.0;
        let near = subcurve.chord_bounds(error);
        let bounds = bounds.intersection(near);
        if !self.may_split(subcurve)
            || !self.metric.may_be_visible(bounds)
            || self.metric.max_error_size(subcurve.ends(), error.min(bounds.size()))
                <= 1.0 - MIN_STEP
        {
            return BisectionStep::CHORD;
        }
        match self.thin_box_axis(subcurve, bounds) {
            // The subcurve looks like a line segment along `axis`, so only its extremes matter.
            Some(axis) => BisectionStep::Polyline(
                [-1.0, 1.0]
                    .into_iter()
                    .filter_map(|sign| self.find_extremum(subcurve, axis, sign))
                    .collect(),
            ),
            None => BisectionStep::Split(self.sample(subcurve.middle())),
        }
    }

    /// The axis along which `bounds` extends, if it is negligibly thin along the other two.
    fn thin_box_axis(&self, subcurve: Subcurve, bounds: Bounds) -> Option<usize> {
        (0..3).find(|&axis| {
            let mut thickness = bounds.size();
            thickness[axis] = 0.0;
            self.metric.max_error_size(subcurve.ends(), thickness) <= MAX_LINE_THICKNESS
        })
    }

    /// The sample where `sign` times coordinate `axis` is greatest, or `None` if that is an end of
    /// the subcurve.
    ///
    /// This is a greedy branch and bound: it always descends into the half with the higher bound.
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
            && self.metric.error_size(best.point, DVec3::AXES[axis] * (bound - height(best)))
                > EXTREMUM_ACCURACY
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

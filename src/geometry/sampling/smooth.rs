//! Samples curves that have no interval bounds and are assumed smooth between breakpoints, by
//! adaptive bisection with a chord-distance test.

use glam::DVec3;

use super::bisection::{BisectionStep, CurveSample, Subcurve, bisect, join_branches};
use super::metric::{BoxMetric, ErrorMetric, is_usable};
use super::result::Sampling;
use crate::geometry::curve::Curve;

/// The maximum number of splits, in addition to those needed to reach [`MIN_DEPTH`].
const MAX_SPLITS: usize = 1 << 15;

/// Subcurves are always split to this depth. A wider one may contain several oscillations of a
/// polynomial, which the test points could miss.
const MIN_DEPTH: u32 = 4;

/// Where a subcurve is compared with its chord. The spacing is uneven to avoid aliasing.
const TEST_FRACTIONS: [f64; 5] = [0.11, 0.31, 0.5, 0.73, 0.92];

/// Safety factor on the measured error, since the test points may miss the maximum.
const ERROR_MARGIN: f64 = 1.25;

/// The same for culling. It is larger because losing a visible piece is worse than drawing it
/// slightly off.
const CULLING_MARGIN: f64 = 4.0;

/// Polylines whose bounds match the curve's to about 1 part in 10,000.
pub fn sample_smooth_for_bounds(curve: &dyn Curve) -> Vec<Vec<DVec3>> {
    sample_smooth(
        curve,
        &BoxMetric::around_central_points(|t| curve.eval(t), curve.domain().into_inner().into()),
    )
    .into_polylines()
}

/// Polylines within the metric's tolerance of the curve, wherever the curve is visible.
///
/// The result is a single polyline unless the curve's values overflow.
pub fn sample_smooth(curve: &dyn Curve, metric: &impl ErrorMetric) -> Sampling {
    let sample = |t| CurveSample { t, point: curve.eval(t) };
    let seeds: Vec<CurveSample> = curve.breakpoints().into_iter().map(sample).collect();
    let mut budget = MAX_SPLITS + (seeds.len() << MIN_DEPTH);
    let branches = bisect(&seeds, |subcurve| {
        let is_needed = || subcurve.depth < MIN_DEPTH || exceeds_tolerance(curve, subcurve, metric);
        if budget > 0 && subcurve.can_split() && is_needed() {
            budget -= 1;
            BisectionStep::Split(sample(subcurve.middle()))
        } else if subcurve.is_defined_at_ends() {
            BisectionStep::CHORD
        } else {
            BisectionStep::Gap
        }
    });
    Sampling { branches: join_branches(curve, &branches, metric), is_undersampled: budget == 0 }
}

/// Whether replacing the subcurve by its chord would cause a visible error.
fn exceeds_tolerance(curve: &dyn Curve, subcurve: Subcurve, metric: &impl ErrorMetric) -> bool {
    let [a, b] = subcurve.ends();
    if !subcurve.is_defined_at_ends() {
        return is_usable(a) || is_usable(b);
    }
    let deviation =
        |s: f64| (curve.eval(subcurve.start.t + s * subcurve.width()) - a.lerp(b, s)).abs();
    let error = TEST_FRACTIONS.map(deviation).into_iter().fold(DVec3::ZERO, DVec3::max);
    metric.may_be_visible(subcurve.chord_bounds(CULLING_MARGIN * error))
        && metric.max_error_size([a, b], ERROR_MARGIN * error) > 1.0
}

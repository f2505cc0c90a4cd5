//! Curves that are known only by their points, and trusted to be smooth between breakpoints.

use glam::DVec3;

use super::bisection::{BisectionStep, CurveSample, Subcurve, bisect, polylines};
use super::metric::{BoxMetric, ErrorMetric, is_usable};
use crate::geometry::camera::Projector;
use crate::geometry::curve::Curve;

/// How many times spans may be split, beyond the first few levels.
const MAX_SPLITS: usize = 1 << 15;

/// A span this wide may hold several waves of a polynomial, so its probes prove nothing.
const MIN_DEPTH: u32 = 4;

/// Where a span is compared with its chord: unevenly, so as not to fall in step with a wave.
const TEST_FRACTIONS: [f64; 5] = [0.11, 0.31, 0.5, 0.73, 0.92];

/// Polylines within the projector's tolerance of the curve, wherever that can be seen.
///
/// There is just one, from end to end, unless the curve's values overflow.
pub fn sample_smooth(curve: &dyn Curve, projector: &Projector) -> Vec<Vec<DVec3>> {
    sample_polylines(curve, projector)
}

/// Polylines that have the curve's extent, to about a ten-thousandth.
pub fn sample_smooth_for_bounds(curve: &dyn Curve) -> Vec<Vec<DVec3>> {
    sample_polylines(
        curve,
        &BoxMetric::around_central_points(|t| curve.eval(t), curve.domain().into_inner().into()),
    )
}

fn sample_polylines(curve: &dyn Curve, metric: &impl ErrorMetric) -> Vec<Vec<DVec3>> {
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
    polylines(&branches, metric)
}

/// Whether the span's chord would be a visible error.
fn exceeds_tolerance(curve: &dyn Curve, subcurve: Subcurve, metric: &impl ErrorMetric) -> bool {
    let [a, b] = subcurve.ends();
    if !subcurve.is_defined_at_ends() {
        return is_usable(a) || is_usable(b);
    }
    let deviation =
        |s: f64| (curve.eval(subcurve.start.t + s * subcurve.width()) - a.lerp(b, s)).abs();
    let error = TEST_FRACTIONS.map(deviation).into_iter().fold(DVec3::ZERO, DVec3::max);
    // The probes miss the worst, and to lose a piece is worse than to draw it a little off.
    metric.may_be_visible(subcurve.chord_bounds(4.0 * error))
        && metric.max_error_size([a, b], 1.25 * error) > 1.0
}

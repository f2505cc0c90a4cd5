//! Trims the branches of a sampled curve that go to infinity, so that its bounds can be framed.

use glam::DVec3;

use super::bisection::CurveSample;
use super::metric::{BoxMetric, ErrorMetric};
use crate::geometry::curve::Curve;
use crate::geometry::expr::{FormulaCurve, Interval};

/// The parameter step used to examine the end of a branch, relative to the curve's range.
const RELATIVE_STEP: f64 = 1e-5;

/// An end is steep if it moves by more than this fraction of the metric's scale in one step.
const STEEP_CHANGE: f64 = 0.01;

/// Cuts each branch that ends at a pole back to where it leaves a box twice the size of the
/// metric's. Branches that lie entirely outside are removed.
pub fn trim_poles(
    branches: &mut Vec<Vec<CurveSample>>,
    curve: &FormulaCurve,
    box_metric: BoxMetric,
) {
    let step = RELATIVE_STEP * (curve.range[1] - curve.range[0]);
    for branch in branches.iter_mut() {
        // Examine the last sample and then reverse the branch, so that both ends are handled.
        for inward in [-step, step] {
            let Some(&end) = branch.last() else { break };
            let change = curve.eval(end.t + inward) - end.point;
            for (axis, unit) in DVec3::AXES.into_iter().enumerate() {
                // A pole is both steep and unbounded. A narrow peak has finite bounds, and a
                // removable singularity such as that of sin(x)/x is not steep.
                let is_steep = box_metric.error_size(end.point, unit * change[axis])
                    > STEEP_CHANGE / BoxMetric::TOLERANCE;
                let nearby = [Interval::new(end.t - step, end.t + step)];
                if is_steep && curve.coordinates[axis].bounds(nearby).width().is_infinite() {
                    let center = box_metric.0.center();
                    trim_end(branch, axis, center[axis], box_metric.scale(center)[axis]);
                }
            }
            branch.reverse();
        }
    }
    branches.retain(|branch| !branch.is_empty());
}

/// Cuts off the tail of `branch` that is farther than `max_offset` from `center` along `axis`.
fn trim_end(branch: &mut Vec<CurveSample>, axis: usize, center: f64, max_offset: f64) {
    let offset = |sample: &CurveSample| sample.point[axis] - center;
    let Some(side) = branch.last().map(|end| offset(end).signum()) else { return };
    let mut outside = None;
    while let Some(sample) = branch.pop_if(|sample| side * offset(sample) > max_offset) {
        outside = Some(sample);
    }
    if let (Some(&inside), Some(outside)) = (branch.last(), outside) {
        let s = (side * max_offset - offset(&inside)) / (offset(&outside) - offset(&inside));
        let t = inside.t + s * (outside.t - inside.t);
        branch.push(CurveSample { t, point: inside.point.lerp(outside.point, s) });
    }
}

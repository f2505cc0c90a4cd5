//! Cuts the infinite branches off a sketch, so that it can be framed.

use glam::DVec3;

use super::bisection::CurveSample;
use super::metric::{BoxMetric, ErrorMetric};
use crate::geometry::curve::Curve;
use crate::geometry::expr::{FormulaCurve, Interval};

/// Shortens each stretch that ends at a pole, back to where it leaves a box twice the frame's size.
pub fn trim_poles(
    branches: &mut Vec<Vec<CurveSample>>,
    curve: &FormulaCurve,
    box_metric: BoxMetric,
) {
    let step = 1e-5 * (curve.range[1] - curve.range[0]);
    for branch in branches.iter_mut() {
        for inward in [-step, step] {
            let Some(&end) = branch.last() else { break };
            let change = curve.eval(end.t + inward) - end.point;
            for (axis, unit) in DVec3::AXES.into_iter().enumerate() {
                // A steep peak has finite bounds, and a hole such as that of sin(x)/x is not steep.
                let is_steep = box_metric.error_size(end.point, unit * change[axis])
                    > 0.01 / BoxMetric::TOLERANCE;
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

/// Cuts off the tail that is farther than `reach` from `center` along `axis`.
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

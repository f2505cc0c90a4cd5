//! Cuts the infinite branches off a sketch, so that it can be framed.

use glam::DVec3;

use super::gauge::{Frame, Gauge};
use super::spans::Sample;
use crate::curve::Curve;
use crate::expr::{FormulaCurve, Interval};

/// Shortens each stretch that ends at a pole, back to where it leaves a box twice the frame's size.
pub fn trim_poles(stretches: &mut Vec<Vec<Sample>>, curve: &FormulaCurve, frame: Frame) {
    let step = 1e-5 * (curve.range[1] - curve.range[0]);
    for stretch in stretches.iter_mut() {
        for inward in [-step, step] {
            let Some(&end) = stretch.last() else { break };
            let change = curve.eval(end.t + inward) - end.point;
            for (axis, unit) in DVec3::AXES.into_iter().enumerate() {
                // A steep peak has finite bounds, and a hole such as that of sin(x)/x is not steep.
                let is_steep = frame.blur(end.point, unit * change[axis]) > 0.01 / Frame::TOLERANCE;
                let nearby = [Interval::new(end.t - step, end.t + step)];
                if is_steep && curve.coordinates[axis].bounds(nearby).width().is_infinite() {
                    let center = frame.0.center();
                    trim_end(stretch, axis, center[axis], frame.scale(center)[axis]);
                }
            }
            stretch.reverse();
        }
    }
    stretches.retain(|stretch| !stretch.is_empty());
}

/// Cuts off the tail that is farther than `reach` from `center` along `axis`.
fn trim_end(stretch: &mut Vec<Sample>, axis: usize, center: f64, reach: f64) {
    let offset = |sample: &Sample| sample.point[axis] - center;
    let Some(side) = stretch.last().map(|end| offset(end).signum()) else { return };
    let mut outside = None;
    while let Some(sample) = stretch.pop_if(|sample| side * offset(sample) > reach) {
        outside = Some(sample);
    }
    if let (Some(&inside), Some(outside)) = (stretch.last(), outside) {
        let s = (side * reach - offset(&inside)) / (offset(&outside) - offset(&inside));
        let t = inside.t + s * (outside.t - inside.t);
        stretch.push(Sample { t, point: inside.point.lerp(outside.point, s) });
    }
}

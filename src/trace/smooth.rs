//! Curves that are known only by their points, and trusted to be smooth between breakpoints.

use glam::DVec3;

use super::gauge::{Frame, Gauge, is_usable};
use super::spans::{Sample, Span, Verdict, bisect, polylines};
use crate::camera::Projector;
use crate::curve::Curve;

/// How many times spans may be split, beyond the first few levels.
const BUDGET: usize = 1 << 15;

/// A span this wide may hold several waves of a polynomial, so its probes prove nothing.
const SHALLOWEST: u32 = 4;

/// Where a span is compared with its chord: unevenly, so as not to fall in step with a wave.
const PROBES: [f64; 5] = [0.11, 0.31, 0.5, 0.73, 0.92];

/// Polylines within the projector's tolerance of the curve, wherever that can be seen.
///
/// There is just one, from end to end, unless the curve's values overflow.
pub fn trace_smooth(curve: &dyn Curve, projector: &Projector) -> Vec<Vec<DVec3>> {
    follow(curve, projector)
}

/// Polylines that have the curve's extent, to about a ten-thousandth.
pub fn sketch_smooth(curve: &dyn Curve) -> Vec<Vec<DVec3>> {
    follow(curve, &Frame::of_bulk(|t| curve.eval(t), curve.domain().into_inner().into()))
}

fn follow(curve: &dyn Curve, gauge: &impl Gauge) -> Vec<Vec<DVec3>> {
    let sample = |t| Sample { t, point: curve.eval(t) };
    let seeds: Vec<Sample> = curve.breakpoints().into_iter().map(sample).collect();
    let mut budget = BUDGET + (seeds.len() << SHALLOWEST);
    let stretches = bisect(&seeds, |span| {
        let is_needed = || span.depth < SHALLOWEST || is_rough(curve, span, gauge);
        if budget > 0 && span.can_split() && is_needed() {
            budget -= 1;
            Verdict::Split(sample(span.middle()))
        } else if span.is_defined_at_ends() {
            Verdict::CHORD
        } else {
            Verdict::Gap
        }
    });
    polylines(&stretches, gauge)
}

/// Whether the span's chord would be a visible error.
fn is_rough(curve: &dyn Curve, span: Span, gauge: &impl Gauge) -> bool {
    let [a, b] = span.ends();
    if !span.is_defined_at_ends() {
        return is_usable(a) || is_usable(b);
    }
    let stray = |s: f64| (curve.eval(span.start.t + s * span.width()) - a.lerp(b, s)).abs();
    let error = PROBES.map(stray).into_iter().fold(DVec3::ZERO, DVec3::max);
    // The probes miss the worst, and to lose a piece is worse than to draw it a little off.
    gauge.may_see(span.surroundings(4.0 * error)) && gauge.blur_among([a, b], 1.25 * error) > 1.0
}

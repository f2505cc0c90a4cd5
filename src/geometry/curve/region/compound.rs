//! A curve that is made of parts of others.

use std::ops::RangeInclusive;
use std::sync::Arc;

use glam::DVec3;

use crate::geometry::curve::Curve;

/// A curve from one parameter to another, which may be lower.
#[derive(Clone, Debug)]
pub struct CurveSpan {
    pub curve: Arc<dyn Curve>,
    pub range: [f64; 2],
}

impl CurveSpan {
    /// The derivative at a `fraction` of the way along, taken from inside the span.
    pub fn derivative(&self, fraction: f64, order: usize) -> DVec3 {
        let [start, end] = self.range;
        let t = start * (1.0 - fraction) + end * fraction;
        let t = if order > 0 { t.min(start.max(end).next_down()) } else { t };
        self.curve.derivative(t, order) * libm::pow(end - start, order as f64)
    }

    /// Splits it at those of its curve's `breakpoints` that lie well inside it.
    pub fn split(&self, breakpoints: &[f64]) -> Vec<Self> {
        let [start, end] = self.range;
        let margin = 1e-9 * (end - start).abs();
        let [first, last] = [start.min(end) + margin, start.max(end) - margin]
            .map(|t| breakpoints.partition_point(|&it| it < t));
        let mut stops = breakpoints[first..last].to_vec();
        if end < start {
            stops.reverse();
        }
        let stops = [&[start], &stops[..], &[end]].concat();
        stops.array_windows().map(|&range| Self { curve: self.curve.clone(), range }).collect()
    }
}

/// Smooth spans that follow each other, with one unit of parameter for each.
#[derive(Debug)]
pub struct CompoundCurve(pub Vec<CurveSpan>);

impl Curve for CompoundCurve {
    fn domain(&self) -> RangeInclusive<f64> {
        0.0..=self.0.len() as f64
    }

    fn derivative(&self, t: f64, order: usize) -> DVec3 {
        let index = (t as usize).min(self.0.len() - 1);
        self.0[index].derivative(t - index as f64, order)
    }

    fn breakpoints(&self) -> Vec<f64> {
        (0..=self.0.len()).map(|index| index as f64).collect()
    }
}

//! Breadth-first bisection of a curve's parameter.

use std::collections::VecDeque;

use glam::DVec3;

use super::metric::{ErrorMetric, JOIN_DISTANCE, is_usable};
use crate::base::Bounds;

/// A curve's point at a parameter. It may be undefined.
#[derive(Clone, Copy, Debug)]
pub struct CurveSample {
    pub t: f64,
    pub point: DVec3,
}

/// A stretch of a curve.
#[derive(Clone, Copy, Debug)]
pub struct Subcurve {
    pub start: CurveSample,
    pub end: CurveSample,
    /// How many bisections led to it.
    pub depth: u32,
}

impl Subcurve {
    pub fn width(self) -> f64 {
        self.end.t - self.start.t
    }

    pub fn middle(self) -> f64 {
        self.start.t.midpoint(self.end.t)
    }

    pub fn ends(self) -> [DVec3; 2] {
        [self.start.point, self.end.point]
    }

    pub fn is_defined_at_ends(self) -> bool {
        self.ends().into_iter().all(is_usable)
    }

    /// The box round all points that are within `error` of the chord.
    pub fn chord_bounds(self, error: DVec3) -> Bounds {
        let [a, b] = self.ends();
        Bounds { min: a.min(b) - error, max: a.max(b) + error }
    }

    pub fn split(self, middle: CurveSample) -> [Self; 2] {
        let depth = self.depth + 1;
        [Self { end: middle, depth, ..self }, Self { start: middle, depth, ..self }]
    }

    pub fn can_split(self) -> bool {
        // Floats are so dense near zero that bisection there would go on for a thousand levels.
        const MAX_DEPTH: u32 = 80;
        self.depth < MAX_DEPTH && self.start.t < self.middle() && self.middle() < self.end.t
    }
}

/// What is to become of a span.
pub enum BisectionStep {
    /// A line from end to end, by way of these samples.
    Polyline(Vec<CurveSample>),
    Gap,
    Split(CurveSample),
}

impl BisectionStep {
    pub const CHORD: Self = Self::Polyline(Vec::new());
}

/// The unbroken stretches of a curve, from bisecting between `seeds` until `judge` is content.
///
/// The judge must stop splitting when its budget is spent. No stretch is empty.
pub fn bisect(
    seeds: &[CurveSample],
    mut refine: impl FnMut(Subcurve) -> BisectionStep,
) -> Vec<Vec<CurveSample>> {
    let mut queue: VecDeque<Subcurve> =
        seeds.array_windows().map(|&[start, end]| Subcurve { start, end, depth: 0 }).collect();
    // Each sample, with whether a line leads to it.
    let mut samples = vec![(seeds[0], false)];
    while let Some(subcurve) = queue.pop_front() {
        match refine(subcurve) {
            BisectionStep::Split(middle) => queue.extend(subcurve.split(middle)),
            BisectionStep::Gap => samples.push((subcurve.end, false)),
            BisectionStep::Polyline(via) => {
                samples.extend(via.into_iter().chain([subcurve.end]).map(|sample| (sample, true)))
            }
        }
    }
    samples.retain(|(sample, _)| is_usable(sample.point));
    samples.sort_by(|a, b| a.0.t.total_cmp(&b.0.t));
    let branches = samples.chunk_by(|_, &(_, is_joined)| is_joined);
    branches.map(|branch| branch.iter().map(|&(sample, _)| sample).collect()).collect()
}

/// The lines that `stretches` make, once gaps too small to see are closed and lone points dropped.
pub fn polylines(branches: &[Vec<CurveSample>], metric: &impl ErrorMetric) -> Vec<Vec<DVec3>> {
    let groups = branches.chunk_by(|before, after| {
        metric.distance(before[before.len() - 1].point, after[0].point) <= JOIN_DISTANCE
    });
    let lines =
        groups.map(|group| group.iter().flatten().map(|sample| sample.point).collect::<Vec<_>>());
    lines.filter(|line| line.len() > 1).map(|line| metric.drop_close_points(&line)).collect()
}

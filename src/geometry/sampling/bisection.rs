//! Breadth-first adaptive bisection of a curve's parameter range.

use std::collections::VecDeque;

use glam::DVec3;

use super::metric::{ErrorMetric, JOIN_DISTANCE, is_usable};
use super::result::Branch;
use crate::base::Bounds;
use crate::geometry::curve::Curve;

/// A parameter and the curve's point there, which is not finite where the curve is undefined.
#[derive(Clone, Copy, Debug)]
pub struct CurveSample {
    pub t: f64,
    pub point: DVec3,
}

/// The part of a curve between two samples.
#[derive(Clone, Copy, Debug)]
pub struct Subcurve {
    pub start: CurveSample,
    pub end: CurveSample,
    /// The number of bisections that produced this subcurve.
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

    /// The bounding box of the chord, expanded by `error`.
    pub fn chord_bounds(self, error: DVec3) -> Bounds {
        let [a, b] = self.ends();
        Bounds { min: a.min(b) - error, max: a.max(b) + error }
    }

    pub fn split(self, middle: CurveSample) -> [Self; 2] {
        let depth = self.depth + 1;
        [Self { end: middle, depth, ..self }, Self { start: middle, depth, ..self }]
    }

    pub fn can_split(self) -> bool {
        // Floats are so dense near zero that bisection there would otherwise take 1,000 levels.
        const MAX_DEPTH: u32 = 80;
        self.depth < MAX_DEPTH && self.start.t < self.middle() && self.middle() < self.end.t
    }
}

/// What [`bisect`] does with a subcurve.
pub enum BisectionStep {
    /// Accept it as a polyline from start to end through these intermediate samples.
    Polyline(Vec<CurveSample>),
    /// Draw nothing between its ends.
    Gap,
    /// Split it at this sample, and test both halves.
    Split(CurveSample),
}

impl BisectionStep {
    /// Accept the straight line from start to end.
    pub const CHORD: Self = Self::Polyline(Vec::new());
}

/// Bisects the intervals between `seeds` as `refine` directs, and returns the samples of each
/// connected branch in parameter order. No branch is empty.
///
/// `refine` must eventually stop splitting, typically when its budget runs out.
pub fn bisect(
    seeds: &[CurveSample],
    mut refine: impl FnMut(Subcurve) -> BisectionStep,
) -> Vec<Vec<CurveSample>> {
    let mut queue: VecDeque<Subcurve> =
        seeds.array_windows().map(|&[start, end]| Subcurve { start, end, depth: 0 }).collect();
    // Each sample, with whether it is joined to the previous one.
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

/// Converts the result of [`bisect`] to polylines, closing gaps too small to see and dropping
/// isolated points.
pub fn join_branches(
    curve: &dyn Curve,
    runs: &[Vec<CurveSample>],
    metric: &impl ErrorMetric,
) -> Vec<Branch> {
    let groups = runs.chunk_by(|before, after| {
        metric.distance(before[before.len() - 1].point, after[0].point) <= JOIN_DISTANCE
    });
    let (mut branches, mut previous_end) = (Vec::<Branch>::new(), 0.0);
    for group in groups {
        let points: Vec<_> = group.iter().flatten().map(|sample| sample.point).collect();
        let Some(last) = group.iter().flatten().last().filter(|_| points.len() > 1) else {
            continue;
        };
        let mut is_terminal = [true; 2];
        if let Some(previous) = branches.last_mut() {
            is_terminal[0] = is_undefined_between(curve, previous_end, group[0][0].t);
            previous.is_terminal[1] = is_terminal[0];
        }
        branches.push(Branch { points: metric.drop_close_points(&points), is_terminal });
        previous_end = last.t;
    }
    branches
}

/// Whether the gap between two branches is an interval on which the curve has no value, and not
/// just a pole or a jump.
fn is_undefined_between(curve: &dyn Curve, start: f64, end: f64) -> bool {
    const MIN_RELATIVE_WIDTH: f64 = 1e-6;
    let (first, last) = curve.domain().into_inner();
    // The test is off the middle, which is where a symmetric gap has its pole.
    end - start > MIN_RELATIVE_WIDTH * (last - first)
        && curve.eval(start + 0.382 * (end - start)).is_nan()
}

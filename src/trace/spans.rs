//! Breadth-first bisection of a curve's parameter.

use std::collections::VecDeque;

use glam::DVec3;

use super::gauge::{Gauge, TOUCHING, is_usable};
use crate::geometry::Bounds;

/// A curve's point at a parameter. It may be undefined.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub t: f64,
    pub point: DVec3,
}

/// A stretch of a curve.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub start: Sample,
    pub end: Sample,
    /// How many bisections led to it.
    pub depth: u32,
}

impl Span {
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
    pub fn surroundings(self, error: DVec3) -> Bounds {
        let [a, b] = self.ends();
        Bounds { min: a.min(b) - error, max: a.max(b) + error }
    }

    pub fn split(self, middle: Sample) -> [Self; 2] {
        let depth = self.depth + 1;
        [Self { end: middle, depth, ..self }, Self { start: middle, depth, ..self }]
    }

    pub fn can_split(self) -> bool {
        // Floats are so dense near zero that bisection there would go on for a thousand levels.
        const DEEPEST: u32 = 80;
        self.depth < DEEPEST && self.start.t < self.middle() && self.middle() < self.end.t
    }
}

/// What is to become of a span.
pub enum Verdict {
    /// A line from end to end, by way of these samples.
    Line(Vec<Sample>),
    Gap,
    Split(Sample),
}

impl Verdict {
    pub const CHORD: Self = Self::Line(Vec::new());
}

/// The unbroken stretches of a curve, from bisecting between `seeds` until `judge` is content.
///
/// The judge must stop splitting when its budget is spent. No stretch is empty.
pub fn bisect(seeds: &[Sample], mut judge: impl FnMut(Span) -> Verdict) -> Vec<Vec<Sample>> {
    let mut open: VecDeque<Span> =
        seeds.array_windows().map(|&[start, end]| Span { start, end, depth: 0 }).collect();
    // Each sample, with whether a line leads to it.
    let mut samples = vec![(seeds[0], false)];
    while let Some(span) = open.pop_front() {
        match judge(span) {
            Verdict::Split(middle) => open.extend(span.split(middle)),
            Verdict::Gap => samples.push((span.end, false)),
            Verdict::Line(via) => {
                samples.extend(via.into_iter().chain([span.end]).map(|sample| (sample, true)))
            }
        }
    }
    samples.retain(|(sample, _)| is_usable(sample.point));
    samples.sort_by(|a, b| a.0.t.total_cmp(&b.0.t));
    let stretches = samples.chunk_by(|_, &(_, is_joined)| is_joined);
    stretches.map(|stretch| stretch.iter().map(|&(sample, _)| sample).collect()).collect()
}

/// The lines that `stretches` make, once gaps too small to see are closed and lone points dropped.
pub fn polylines(stretches: &[Vec<Sample>], gauge: &impl Gauge) -> Vec<Vec<DVec3>> {
    let groups = stretches.chunk_by(|before, after| {
        gauge.separation(before[before.len() - 1].point, after[0].point) <= TOUCHING
    });
    let lines =
        groups.map(|group| group.iter().flatten().map(|sample| sample.point).collect::<Vec<_>>());
    lines.filter(|line| line.len() > 1).map(|line| gauge.weed(&line)).collect()
}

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
/// The judge must stop splitting when its budget is spent. A gap too small to see is closed.
pub fn bisect(
    seeds: &[Sample],
    gauge: &impl Gauge,
    mut judge: impl FnMut(Span) -> Verdict,
) -> Vec<Vec<Sample>> {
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
    let stretches = samples.chunk_by(|(a, _), &(b, is_joined)| {
        is_joined || gauge.separation(a.point, b.point) <= TOUCHING
    });
    let lines = stretches.filter(|stretch| stretch.len() > 1);
    lines.map(|line| line.iter().map(|&(sample, _)| sample).collect()).collect()
}

/// The points of `stretches` that are worth keeping.
pub fn polylines(stretches: &[Vec<Sample>], gauge: &impl Gauge) -> Vec<Vec<DVec3>> {
    let points = |stretch: &Vec<Sample>| stretch.iter().map(|s| s.point).collect::<Vec<_>>();
    stretches.iter().map(|stretch| gauge.weed(&points(stretch))).collect()
}

//! Breaks: the jumps and poles at which a surface is not connected.

use glam::{DVec2, DVec3};

use super::map::SurfaceFormula;
use crate::base::Rect;

/// A smaller jump, in pixels, is bridged.
const MIN_JUMP: f64 = 0.4;

/// The number of bisections in each of the two stages that locate a break.
const STAGE_LENGTH: usize = 7;

/// Where a segment is bisected. The exact middle would often land on the break itself.
const SPLIT: f64 = 0.487_1;

/// A segment with more jumps than this on one side of the first is too dense to resolve.
const MAX_FURTHER_JUMPS: usize = 3;

/// The ends of a segment of parameters, each with its point in pixels.
type Span = [(DVec2, DVec3); 2];

fn rise([(_, a), (_, b)]: Span) -> f64 {
    a.distance(b)
}

impl SurfaceFormula {
    /// Finds a break on the segment between two `ends`, and returns the parameters just before and
    /// just after it. `scales` gives the pixels per unit of each coordinate.
    pub fn find_break(&self, ends: [DVec2; 2], scales: DVec3) -> Option<[DVec2; 2]> {
        let enclosure = self.enclose(Rect::from_iter(ends));
        if enclosure.is_continuous() {
            return None;
        }
        let whole = ends.map(|at| (at, self.point(at) * scales));
        let is_unbounded = enclosure.is_unbounded();
        if !rise(whole).is_finite() || (!is_unbounded && rise(whole) < MIN_JUMP / 2.0) {
            return None;
        }
        let narrow = |span| {
            (0..STAGE_LENGTH).try_fold(span, |span, _| self.broken_half(span, scales, is_unbounded))
        };
        let coarse = narrow(whole)?;
        let fine = narrow(coarse)?;
        let around = fine.map(|(at, _)| at);
        let enclosure = self.enclose(Rect::from_iter(around));
        let noise = |at| {
            if enclosure.is_unbounded() { (self.noise(at) * scales).length() } else { 0.0 }
        };
        // The rise of a continuous formula shrinks with the span, and that of a jump does not. A
        // jump that the rest of the segment takes back is only grazed.
        let is_jump = || {
            rise(fine) > MIN_JUMP.max(rise(coarse) / 2.0)
                && rise(whole) > rise(fine) / 2.0
                && rise(fine) > noise(around[0]) + noise(around[1])
        };
        // The two sides of a pole may be level with each other, but they never settle.
        let is_pole = || {
            let travel = |from: Span, to: Span, end: usize| rise([from[end], to[end]]);
            let earlier = travel(whole, coarse, 0).min(travel(whole, coarse, 1));
            let least = MIN_JUMP.max(earlier / 4.0);
            (0..2).any(|end| travel(coarse, fine, end) > least.max(noise(around[end])))
        };
        let is_break =
            !enclosure.is_continuous() && (is_jump() || (enclosure.is_unbounded() && is_pole()));
        is_break.then_some(around)
    }

    /// Returns the half of `span` that is likelier to hold a break, if either can.
    fn broken_half(&self, span: Span, scales: DVec3, is_unbounded: bool) -> Option<Span> {
        let at = span[0].0 + SPLIT * (span[1].0 - span[0].0);
        let middle = (at, self.point(at) * scales);
        if !middle.1.is_finite() {
            return None;
        }
        let mut halves = [[span[0], middle], [middle, span[1]]];
        if rise(halves[1]) > rise(halves[0]) {
            halves.reverse();
        }
        if !is_unbounded && rise(halves[0]) > 4.0 * rise(halves[1]) {
            return Some(halves[0]);
        }
        halves
            .into_iter()
            .find(|&[(a, _), (b, _)]| !self.enclose(Rect::from_iter([a, b])).is_continuous())
    }

    /// If the segment between two `ends` is broken, returns how far the surface is connected from
    /// each. A dense staircase counts as unbroken, since it looks like a slope.
    pub fn connected_ends(&self, ends: [DVec2; 2], scales: DVec3) -> Option<[DVec2; 2]> {
        let around = self.find_break(ends, scales)?;
        let reach = |end: usize| {
            let mut reach = around[end];
            for _ in 0..=MAX_FURTHER_JUMPS {
                match self.find_break([ends[end], reach], scales) {
                    Some([nearer, _]) => reach = nearer,
                    None => return Some(reach),
                }
            }
            self.enclose(Rect::from_iter(ends)).is_unbounded().then_some(reach)
        };
        Some([reach(0)?, reach(1)?])
    }

    /// Whether the surface jumps as soon as the parameters move from `at` in the direction of
    /// `step`, which is tiny.
    pub fn jumps_at(&self, at: DVec2, step: DVec2, scales: DVec3) -> bool {
        let [here, near, far] = [0.0, 1.0, 2.0].map(|k| self.point(at + k * step) * scales);
        here.distance(near) > MIN_JUMP.max(100.0 * near.distance(far))
    }
}

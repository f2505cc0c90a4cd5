//! The straight parts of a line that the pen is down for, and that can be seen.

use std::ops::Range;

use glam::DVec2;

use super::dash::Pattern;
use crate::drawing::Line;
use crate::geometry::Rect;

/// A shorter segment has no direction to speak of.
const SHORTEST: f64 = 1e-9;

/// A lone point counts as one segment.
pub fn segment_count(points: &[DVec2], closed: bool) -> u32 {
    (if closed || points.len() < 2 { points.len() } else { points.len() - 1 }) as u32
}

/// The ends of a segment. After the last point comes the first.
#[inline]
pub fn segment(points: &[DVec2], index: u32) -> [DVec2; 2] {
    [points[index as usize], *points.get(index as usize + 1).unwrap_or(&points[0])]
}

/// All or part of a segment. It has a direction even if it has no length.
#[derive(Clone, Copy)]
pub struct Leg {
    pub from: DVec2,
    pub direction: DVec2,
    pub length: f64,
    /// Whether it carries on from the leg before. The first carries on from the last in a loop.
    pub is_joined: bool,
    /// Whether its start, and its end, goes without a cap.
    pub cut: [bool; 2],
}

impl Leg {
    pub fn to(&self) -> DVec2 {
        self.from + self.direction * self.length
    }
}

/// Finds the legs of one line after another.
#[derive(Default)]
pub struct Legs {
    legs: Vec<Leg>,
    /// Whether the last leg reached the point that the line has been followed to.
    is_down: bool,
    /// Whether the first leg starts where the line does.
    starts_down: bool,
    /// Whether any of the line has gone by.
    has_moved: bool,
}

impl Legs {
    /// The legs within `view`, of those pieces of a line that are given by their segments and
    /// phase. Outside `view`, legs may be missing or end early.
    pub fn find(
        &mut self,
        line: &Line,
        points: &[DVec2],
        pieces: impl Iterator<Item = (Range<u32>, f64)>,
        pattern: Option<&Pattern>,
        view: Rect,
    ) -> &[Leg] {
        self.legs.clear();
        (self.is_down, self.starts_down, self.has_moved) = (false, false, false);
        let mut next = 0;
        for (segments, mut phase) in pieces {
            if segments.start != next {
                self.skip();
            }
            next = segments.end;
            for [from, to] in segments.map(|index| segment(points, index)) {
                if pattern.is_none() && !is_near(from, to, view) {
                    self.skip();
                    continue;
                }
                let length = from.distance(to);
                if length >= SHORTEST {
                    self.follow(from, (to - from) / length, length, pattern, phase, view);
                }
                phase += length;
            }
        }
        if next != segment_count(points, line.closed) {
            self.skip();
        }
        if self.has_moved && line.closed {
            self.close();
            return &self.legs;
        }
        if !self.has_moved {
            self.follow(points[0], DVec2::X, SHORTEST, pattern, line.phase, view);
        }
        if let Some(first) = self.legs.first_mut() {
            first.cut[0] = line.cut[0] && self.starts_down;
        }
        if let Some(last) = self.legs.last_mut() {
            last.cut[1] = line.cut[1] && self.is_down;
        }
        &self.legs
    }

    fn skip(&mut self) {
        (self.is_down, self.has_moved) = (false, true);
    }

    #[inline]
    fn follow(
        &mut self,
        from: DVec2,
        direction: DVec2,
        length: f64,
        pattern: Option<&Pattern>,
        phase: f64,
        view: Rect,
    ) {
        let was_down = std::mem::take(&mut self.is_down);
        let mut add = |drawn: Range<f64>| {
            let is_at_start = drawn.start <= 0.0;
            let (start, end) = (drawn.start.max(0.0), drawn.end);
            self.starts_down |= is_at_start && !self.has_moved;
            self.is_down = end >= length;
            self.legs.push(Leg {
                from: from + direction * start,
                direction,
                length: end.min(length) - start,
                is_joined: is_at_start && was_down,
                cut: [false; 2],
            });
        };
        match pattern {
            None => add(0.0..length),
            Some(pattern) => {
                let seen = part_within(from, direction, length, view);
                if !seen.is_empty() {
                    let dashes = pattern.dashes(phase + seen.start, seen.end - seen.start);
                    dashes.for_each(|dash| add(dash.start + seen.start..dash.end + seen.start));
                }
            }
        }
        self.has_moved = true;
    }

    /// Joins the end of a closed line to its start, and begins at a gap if there is one.
    fn close(&mut self) {
        if self.starts_down && self.is_down {
            self.legs[0].is_joined = true;
            let gap = self.legs.iter().position(|leg| !leg.is_joined);
            self.legs.rotate_left(gap.unwrap_or(0));
        }
    }
}

/// Whether the bounds of a segment meet `view`.
#[inline]
fn is_near(from: DVec2, to: DVec2, view: Rect) -> bool {
    (from.min(to).cmple(view.max) & from.max(to).cmpge(view.min)).all()
}

/// The distances along a segment that are within `view` (Liang and Barsky).
fn part_within(from: DVec2, direction: DVec2, length: f64, view: Rect) -> Range<f64> {
    let (low, high) = ((view.min - from) / direction, (view.max - from) / direction);
    low.min(high).max_element().max(0.0)..low.max(high).min_element().min(length)
}

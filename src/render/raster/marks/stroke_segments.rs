//! The straight parts of a line that the pen is down for, and that can be seen.

use std::ops::Range;

use glam::DVec2;

use super::dash::DashIntervals;
use crate::base::Rect;
use crate::render::display_list::StrokePolyline;

/// A shorter segment has no direction to speak of.
const MIN_SEGMENT_LENGTH: f64 = 1e-9;

/// A lone point counts as one segment.
pub fn segment_count(points: &[DVec2], closed: bool) -> u32 {
    (if closed || points.len() < 2 { points.len() } else { points.len() - 1 }) as u32
}

/// The ends of a segment. After the last point comes the first.
#[inline]
pub fn segment_ends(points: &[DVec2], index: u32) -> [DVec2; 2] {
    [points[index as usize], *points.get(index as usize + 1).unwrap_or(&points[0])]
}

/// All or part of a segment. It has a direction even if it has no length.
#[derive(Clone, Copy)]
pub struct StrokeSegment {
    pub from: DVec2,
    pub direction: DVec2,
    pub length: f64,
    /// Whether it carries on from the leg before. The first carries on from the last in a loop.
    pub is_joined: bool,
    /// Whether its start, and its end, goes without a cap.
    pub cut: [bool; 2],
}

impl StrokeSegment {
    pub fn to(&self) -> DVec2 {
        self.from + self.direction * self.length
    }
}

/// Finds the legs of one line after another.
#[derive(Default)]
pub struct StrokeSegmenter {
    segments: Vec<StrokeSegment>,
    /// Whether the last leg reached the point that the line has been followed to.
    is_pen_down: bool,
    /// Whether the first leg starts where the line does.
    starts_pen_down: bool,
    /// Whether any of the line has gone by.
    has_advanced: bool,
}

impl StrokeSegmenter {
    /// The legs within `view`, of those pieces of a line that are given by their segments and
    /// phase. Outside `view`, legs may be missing or end early.
    pub fn split(
        &mut self,
        line: &StrokePolyline,
        points: &[DVec2],
        pieces: impl Iterator<Item = (Range<u32>, f64)>,
        pattern: Option<&DashIntervals>,
        view: Rect,
    ) -> &[StrokeSegment] {
        self.segments.clear();
        (self.is_pen_down, self.starts_pen_down, self.has_advanced) = (false, false, false);
        let mut next = 0;
        for (segments, mut phase) in pieces {
            if segments.start != next {
                self.skip();
            }
            next = segments.end;
            for [from, to] in segments.map(|index| segment_ends(points, index)) {
                if pattern.is_none() && !bounds_overlap(from, to, view) {
                    self.skip();
                    continue;
                }
                let length = from.distance(to);
                if length >= MIN_SEGMENT_LENGTH {
                    self.add_segment(from, (to - from) / length, length, pattern, phase, view);
                }
                phase += length;
            }
        }
        if next != segment_count(points, line.closed) {
            self.skip();
        }
        if self.has_advanced && line.closed {
            self.close();
            return &self.segments;
        }
        if !self.has_advanced {
            self.add_segment(
                points[0],
                DVec2::X,
                MIN_SEGMENT_LENGTH,
                pattern,
                line.dash_offset,
                view,
            );
        }
        if let Some(first) = self.segments.first_mut() {
            first.cut[0] = line.cut[0] && self.starts_pen_down;
        }
        if let Some(last) = self.segments.last_mut() {
            last.cut[1] = line.cut[1] && self.is_pen_down;
        }
        &self.segments
    }

    fn skip(&mut self) {
        (self.is_pen_down, self.has_advanced) = (false, true);
    }

    #[inline]
    fn add_segment(
        &mut self,
        from: DVec2,
        direction: DVec2,
        length: f64,
        pattern: Option<&DashIntervals>,
        phase: f64,
        view: Rect,
    ) {
        let was_pen_down = std::mem::take(&mut self.is_pen_down);
        let mut add = |drawn: Range<f64>| {
            let is_at_start = drawn.start <= 0.0;
            let (start, end) = (drawn.start.max(0.0), drawn.end);
            self.starts_pen_down |= is_at_start && !self.has_advanced;
            self.is_pen_down = end >= length;
            self.segments.push(StrokeSegment {
                from: from + direction * start,
                direction,
                length: end.min(length) - start,
                is_joined: is_at_start && was_pen_down,
                cut: [false; 2],
            });
        };
        match pattern {
            None => add(0.0..length),
            Some(pattern) => {
                let visible = clip_segment(from, direction, length, view);
                if !visible.is_empty() {
                    let dashes = pattern.dashes(phase + visible.start, visible.end - visible.start);
                    dashes
                        .for_each(|dash| add(dash.start + visible.start..dash.end + visible.start));
                }
            }
        }
        self.has_advanced = true;
    }

    /// Joins the end of a closed line to its start, and begins at a gap if there is one.
    fn close(&mut self) {
        if self.starts_pen_down && self.is_pen_down {
            self.segments[0].is_joined = true;
            let gap = self.segments.iter().position(|segment| !segment.is_joined);
            self.segments.rotate_left(gap.unwrap_or(0));
        }
    }
}

/// Whether the bounds of a segment meet `view`.
#[inline]
fn bounds_overlap(from: DVec2, to: DVec2, view: Rect) -> bool {
    (from.min(to).cmple(view.max) & from.max(to).cmpge(view.min)).all()
}

/// The distances along a segment that are within `view` (Liang and Barsky).
fn clip_segment(from: DVec2, direction: DVec2, length: f64, view: Rect) -> Range<f64> {
    let (low, high) = ((view.min - from) / direction, (view.max - from) / direction);
    low.min(high).max_element().max(0.0)..low.max(high).min_element().min(length)
}

//! Dashes and culls a polyline, producing the straight segments that the stroker outlines.

use std::ops::Range;

use glam::DVec2;

use super::dash::DashIntervals;
use crate::base::Rect;
use crate::render::display_list::StrokePolyline;

/// Segments shorter than this, in pixels, are skipped because their direction is unreliable.
const MIN_SEGMENT_LENGTH: f64 = 1e-9;

/// The number of segments in a polyline. A single point counts as one segment.
pub fn segment_count(points: &[DVec2], closed: bool) -> u32 {
    (if closed || points.len() < 2 { points.len() } else { points.len() - 1 }) as u32
}

/// The endpoints of segment `index`. The segment from the last point leads to the first.
#[inline]
pub fn segment_ends(points: &[DVec2], index: u32) -> [DVec2; 2] {
    [points[index as usize], *points.get(index as usize + 1).unwrap_or(&points[0])]
}

/// A polyline's segment, or the part of one that a dash covers.
#[derive(Clone, Copy)]
pub struct StrokeSegment {
    pub from: DVec2,
    /// A unit vector, even if `length` is zero.
    pub direction: DVec2,
    pub length: f64,
    /// Whether it continues the previous segment, so that they meet in a join instead of caps. In a
    /// closed loop, the first segment continues the last.
    pub is_joined: bool,
    /// Whether to omit the cap at its start and at its end.
    pub cut: [bool; 2],
}

impl StrokeSegment {
    pub fn to(&self) -> DVec2 {
        self.from + self.direction * self.length
    }
}

/// Converts polylines to [`StrokeSegment`]s, reusing one buffer.
#[derive(Default)]
pub struct StrokeSegmenter {
    segments: Vec<StrokeSegment>,
    /// Whether the last segment extends to the current point of the polyline.
    is_pen_down: bool,
    /// Whether the first segment starts at the first point of the polyline.
    starts_pen_down: bool,
    /// Whether any of the polyline has been processed or skipped yet.
    has_advanced: bool,
}

impl StrokeSegmenter {
    /// Returns the drawn segments of `line`.
    ///
    /// `pieces` lists the parts to process, in order, each as a range of segment indices and the
    /// dash offset at its start. Outside `cull_rect`, segments may be missing or end early.
    pub fn split(
        &mut self,
        line: &StrokePolyline,
        points: &[DVec2],
        pieces: impl Iterator<Item = (Range<u32>, f64)>,
        pattern: Option<&DashIntervals>,
        cull_rect: Rect,
    ) -> &[StrokeSegment] {
        self.segments.clear();
        (self.is_pen_down, self.starts_pen_down, self.has_advanced) = (false, false, false);
        let mut next = 0;
        for (segments, mut dash_offset) in pieces {
            if segments.start != next {
                self.skip();
            }
            next = segments.end;
            for [from, to] in segments.map(|index| segment_ends(points, index)) {
                if pattern.is_none() && !bounds_overlap(from, to, cull_rect) {
                    self.skip();
                    continue;
                }
                let length = from.distance(to);
                if length >= MIN_SEGMENT_LENGTH {
                    let direction = (to - from) / length;
                    self.add_segment(from, direction, length, pattern, dash_offset, cull_rect);
                }
                dash_offset += length;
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
            // All the points coincide. A tiny segment gives the dot its caps.
            self.add_segment(
                points[0],
                DVec2::X,
                MIN_SEGMENT_LENGTH,
                pattern,
                line.dash_offset,
                cull_rect,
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

    /// Passes over part of the polyline without drawing it.
    fn skip(&mut self) {
        (self.is_pen_down, self.has_advanced) = (false, true);
    }

    /// Adds one segment of the polyline, or if it is dashed, its dashes within `cull_rect`.
    #[inline]
    fn add_segment(
        &mut self,
        from: DVec2,
        direction: DVec2,
        length: f64,
        pattern: Option<&DashIntervals>,
        dash_offset: f64,
        cull_rect: Rect,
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
                let visible = clip_segment(from, direction, length, cull_rect);
                if !visible.is_empty() {
                    let dashes =
                        pattern.dashes(dash_offset + visible.start, visible.end - visible.start);
                    dashes
                        .for_each(|dash| add(dash.start + visible.start..dash.end + visible.start));
                }
            }
        }
        self.has_advanced = true;
    }

    /// Joins the end of a closed polyline to its start if both are drawn. The segments are then
    /// rotated to begin after a gap, if there is one, so that joined segments are adjacent.
    fn close(&mut self) {
        if self.starts_pen_down && self.is_pen_down {
            self.segments[0].is_joined = true;
            let gap = self.segments.iter().position(|segment| !segment.is_joined);
            self.segments.rotate_left(gap.unwrap_or(0));
        }
    }
}

/// Whether the bounding box of a segment overlaps `cull_rect`.
#[inline]
fn bounds_overlap(from: DVec2, to: DVec2, cull_rect: Rect) -> bool {
    (from.min(to).cmple(cull_rect.max) & from.max(to).cmpge(cull_rect.min)).all()
}

/// The range of distances along a segment that lie within `cull_rect` (Liang-Barsky clipping).
fn clip_segment(from: DVec2, direction: DVec2, length: f64, cull_rect: Rect) -> Range<f64> {
    let (low, high) = ((cull_rect.min - from) / direction, (cull_rect.max - from) / direction);
    low.min(high).max_element().max(0.0)..low.max(high).min_element().min(length)
}

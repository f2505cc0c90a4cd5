//! The outline of the area that a pen sweeps.
//!
//! The outline is the sum of a rectangle for each leg, a wedge for each join and the caps, all
//! counter-clockwise, with the edges that would cancel left out. So it winds round every point of
//! the stroke at least once and never backward, even where a wide pen takes a tight bend.

use glam::DVec2;

use super::edges::PathEdges;
use super::stroke_segments::StrokeSegment;
use crate::base::Rect;
use crate::render::display_list::{LineCap, LineJoin, Pen};

/// An arc is halved until it is this near its chord. Its outline is then within a third of this.
const MAX_SAGITTA: f64 = 0.125;

/// Up to this radius, an octagon of the same area looks round.
const MAX_OCTAGON_RADIUS: f64 = 0.8;

/// A mitre stands in for any join that it overshoots by less than this, in pixels and in radii.
const MAX_MITER_OVERSHOOT: f64 = 0.04;

/// A wider pen is as good as infinite, and would leave no precision for the page.
const MAX_WIDTH: f64 = 1e9;

/// How far from its line a pen can paint.
pub fn stroke_extent(pen: &Pen) -> f64 {
    pen.outset().min(Pen::MITER_LIMIT * MAX_WIDTH / 2.0) + MAX_SAGITTA
}

#[derive(Clone, Copy)]
enum StrokeSide {
    Left,
    Right,
}

impl StrokeSide {
    /// The vector that points to this side of `direction`, and is as long.
    fn normal(self, direction: DVec2) -> DVec2 {
        match self {
            Self::Left => direction.perp(),
            Self::Right => -direction.perp(),
        }
    }
}

pub struct Stroker<'a> {
    pen: &'a Pen,
    radius: f64,
    /// A join is mitred if one plus the cosine of its turn is at least this.
    miter_threshold: f64,
    /// The points that the two sides have been drawn to.
    current_points: [DVec2; 2],
    edges: &'a mut PathEdges,
    /// Holds the joins whose inner sides have been left to overlap.
    pub inner_join_overlaps: Rect,
}

impl<'a> Stroker<'a> {
    pub fn new(pen: &'a Pen, edges: &'a mut PathEdges) -> Self {
        let radius = pen.width.min(MAX_WIDTH) / 2.0;
        let miter_limit = match pen.join {
            LineJoin::Miter => Pen::MITER_LIMIT,
            LineJoin::Round | LineJoin::Bevel => 1.0 + MAX_MITER_OVERSHOOT / radius.max(1.0),
        };
        let miter_threshold = 2.0 / (miter_limit * miter_limit);
        Self {
            pen,
            radius,
            miter_threshold,
            current_points: [DVec2::ZERO; 2],
            edges,
            inner_join_overlaps: Rect::EMPTY,
        }
    }

    /// Adds the outline of the legs of one line.
    pub fn add(&mut self, segments: &[StrokeSegment]) {
        for run in segments.chunk_by(|_, next| next.is_joined) {
            let (first, last) = (&run[0], &run[run.len() - 1]);
            // In a loop, corners cut from the inside must not meet, or they could leave a hole.
            let room = if first.is_joined { 0.5 } else { 1.0 };
            let start = self.offset_points(first.from, first.direction);
            self.current_points = start;
            for pair in run.windows(2) {
                self.join(&pair[0], &pair[1], room);
            }
            if first.is_joined {
                self.join(last, first, room);
                self.both_lines_to(start);
            } else {
                self.both_lines_to(self.offset_points(last.to(), last.direction));
                self.cap(last.to(), last.direction, last.cut[1]);
                self.current_points = [start[1], start[0]];
                self.cap(first.from, -first.direction, first.cut[0]);
            }
        }
    }

    /// The points on the left and the right of the line.
    fn offset_points(&self, center: DVec2, direction: DVec2) -> [DVec2; 2] {
        [StrokeSide::Left, StrokeSide::Right]
            .map(|side| center + side.normal(direction) * self.radius)
    }

    #[inline(always)]
    fn line_to(&mut self, side: StrokeSide, to: DVec2) {
        let from = std::mem::replace(&mut self.current_points[side as usize], to);
        match side {
            StrokeSide::Left => self.edges.add(to, from),
            StrokeSide::Right => self.edges.add(from, to),
        }
    }

    #[inline(always)]
    fn both_lines_to(&mut self, [left, right]: [DVec2; 2]) {
        self.line_to(StrokeSide::Left, left);
        self.line_to(StrokeSide::Right, right);
    }

    /// Draws both sides along `before` and round the corner. The inner sides stop where they cross
    /// if that takes no more than the share `room` of either leg.
    #[inline(always)]
    fn join(&mut self, before: &StrokeSegment, after: &StrokeSegment, room: f64) {
        let (center, radius) = (after.from, self.radius);
        let sine = before.direction.perp_dot(after.direction);
        let one_plus_cosine = 1.0 + before.direction.dot(after.direction);
        let miter = (before.direction + after.direction) / one_plus_cosine;
        // The overlap reaches along each leg by the greater of sin(turn) and tan(turn / 2) radii.
        let room = room * before.length.min(after.length) * one_plus_cosine.min(1.0);
        let (sides_cross, is_mitered) = (
            radius * sine.abs() < room && one_plus_cosine > 1e-6,
            one_plus_cosine >= self.miter_threshold,
        );
        if sides_cross && is_mitered {
            return self.both_lines_to(self.offset_points(center, miter));
        }
        let (inner, outer) = if sine > 0.0 {
            (StrokeSide::Left, StrokeSide::Right)
        } else {
            (StrokeSide::Right, StrokeSide::Left)
        };
        if sides_cross {
            self.line_to(inner, center + inner.normal(miter) * radius);
        } else {
            self.inner_join_overlaps =
                self.inner_join_overlaps.union(Rect::new(center, center).expanded(1.5 * radius));
            self.line_to(inner, center + inner.normal(before.direction) * radius);
            self.line_to(inner, center);
            self.line_to(inner, center + inner.normal(after.direction) * radius);
        }
        if is_mitered {
            return self.line_to(outer, center + outer.normal(miter) * radius);
        }
        let (from, to) = (outer.normal(before.direction), outer.normal(after.direction));
        self.line_to(outer, center + from * radius);
        match self.pen.join {
            LineJoin::Round => {
                let middle = outer.normal(to - from).normalize_or(from);
                self.arc(outer, center, [from, middle, to], middle.dot(from));
            }
            LineJoin::Miter | LineJoin::Bevel => self.line_to(outer, center + to * radius),
        }
    }

    /// Draws the right side round the end of the line, to meet the left.
    fn cap(&mut self, center: DVec2, direction: DVec2, is_cut: bool) {
        let ([left, right], ahead) = (self.current_points, direction * self.radius);
        match if is_cut { LineCap::Butt } else { self.pen.cap } {
            LineCap::Butt => {}
            LineCap::Round => self.arc(
                StrokeSide::Right,
                center,
                [-direction.perp(), direction, direction.perp()],
                0.0,
            ),
            LineCap::Square => {
                self.line_to(StrokeSide::Right, right + ahead);
                self.line_to(StrokeSide::Right, left + ahead);
            }
        }
        self.line_to(StrokeSide::Right, left);
    }

    /// Draws a side round at most half a circle, through three evenly spaced unit vectors. `cosine`
    /// is that of the angle from one to the next.
    fn arc(
        &mut self,
        side: StrokeSide,
        center: DVec2,
        [from, middle, to]: [DVec2; 3],
        cosine: f64,
    ) {
        let sagitta = self.radius * (1.0 - cosine);
        let [start, end] = [from, to].map(|unit| center + unit * self.radius);
        if !Rect::new(start.min(end), start.max(end)).expanded(sagitta).overlaps(self.edges.view())
        {
            return self.line_to(side, end);
        }
        let half_cosine = (0.5 + 0.5 * cosine).sqrt();
        for [from, to] in [[from, middle], [middle, to]] {
            let middle = (from + to) * (0.5 / half_cosine);
            let sagitta = self.radius * (1.0 - half_cosine);
            if sagitta > MAX_SAGITTA && self.radius > MAX_OCTAGON_RADIUS {
                self.arc(side, center, [from, middle, to], half_cosine);
            } else {
                // A triangle 4/3 as high as a segment of a parabola has its area (Archimedes).
                self.line_to(side, center + middle * (self.radius + sagitta / 3.0));
                self.line_to(side, center + to * self.radius);
            }
        }
    }
}

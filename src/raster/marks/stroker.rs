//! The outline of the area that a pen sweeps.
//!
//! The outline is the sum of a rectangle for each leg, a wedge for each join and the caps, all
//! counter-clockwise, with the edges that would cancel left out. So it winds round every point of
//! the stroke at least once and never backward, even where a wide pen takes a tight bend.

use glam::DVec2;

use super::edges::Edges;
use super::legs::Leg;
use crate::drawing::{Cap, Join, Pen};
use crate::geometry::Rect;

/// An arc is halved until it is this near its chord. Its outline is then within a third of this.
const SAGITTA: f64 = 0.125;

/// Up to this radius, an octagon of the same area looks round.
const TINY: f64 = 0.8;

/// A mitre stands in for any join that it overshoots by less than this, in pixels and in radii.
const OVERSHOOT: f64 = 0.04;

/// A wider pen is as good as infinite, and would leave no precision for the page.
const WIDEST: f64 = 1e9;

/// How far from its line a pen can paint.
pub fn reach(pen: &Pen) -> f64 {
    pen.reach().min(Pen::MITER_LIMIT * WIDEST / 2.0) + SAGITTA
}

#[derive(Clone, Copy)]
enum Side {
    Left,
    Right,
}

impl Side {
    /// The vector that points to this side of `direction`, and is as long.
    fn of(self, direction: DVec2) -> DVec2 {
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
    least_mitred: f64,
    /// The points that the two sides have been drawn to.
    tips: [DVec2; 2],
    edges: &'a mut Edges,
    /// Holds the joins whose inner sides have been left to overlap.
    pub folds: Rect,
}

impl<'a> Stroker<'a> {
    pub fn new(pen: &'a Pen, edges: &'a mut Edges) -> Self {
        let radius = pen.width.min(WIDEST) / 2.0;
        let longest_mitre = match pen.join {
            Join::Miter => Pen::MITER_LIMIT,
            Join::Round | Join::Bevel => 1.0 + OVERSHOOT / radius.max(1.0),
        };
        let least_mitred = 2.0 / (longest_mitre * longest_mitre);
        Self { pen, radius, least_mitred, tips: [DVec2::ZERO; 2], edges, folds: Rect::EMPTY }
    }

    /// Adds the outline of the legs of one line.
    pub fn add(&mut self, legs: &[Leg]) {
        for run in legs.chunk_by(|_, next| next.is_joined) {
            let (first, last) = (&run[0], &run[run.len() - 1]);
            // In a loop, corners cut from the inside must not meet, or they could leave a hole.
            let room = if first.is_joined { 0.5 } else { 1.0 };
            let start = self.across(first.from, first.direction);
            self.tips = start;
            for pair in run.windows(2) {
                self.join(&pair[0], &pair[1], room);
            }
            if first.is_joined {
                self.join(last, first, room);
                self.extend_both(start);
            } else {
                self.extend_both(self.across(last.to(), last.direction));
                self.cap(last.to(), last.direction, last.cut[1]);
                self.tips = [start[1], start[0]];
                self.cap(first.from, -first.direction, first.cut[0]);
            }
        }
    }

    /// The points on the left and the right of the line.
    fn across(&self, center: DVec2, direction: DVec2) -> [DVec2; 2] {
        [Side::Left, Side::Right].map(|side| center + side.of(direction) * self.radius)
    }

    #[inline(always)]
    fn extend(&mut self, side: Side, to: DVec2) {
        let from = std::mem::replace(&mut self.tips[side as usize], to);
        match side {
            Side::Left => self.edges.add(to, from),
            Side::Right => self.edges.add(from, to),
        }
    }

    #[inline(always)]
    fn extend_both(&mut self, [left, right]: [DVec2; 2]) {
        self.extend(Side::Left, left);
        self.extend(Side::Right, right);
    }

    /// Draws both sides along `before` and round the corner. The inner sides stop where they cross
    /// if that takes no more than the share `room` of either leg.
    #[inline(always)]
    fn join(&mut self, before: &Leg, after: &Leg, room: f64) {
        let (center, radius) = (after.from, self.radius);
        let sine = before.direction.perp_dot(after.direction);
        let spread = 1.0 + before.direction.dot(after.direction);
        let mitre = (before.direction + after.direction) / spread;
        // The overlap reaches along each leg by the greater of sin(turn) and tan(turn / 2) radii.
        let room = room * before.length.min(after.length) * spread.min(1.0);
        let (sides_cross, is_mitred) =
            (radius * sine.abs() < room && spread > 1e-6, spread >= self.least_mitred);
        if sides_cross && is_mitred {
            return self.extend_both(self.across(center, mitre));
        }
        let (inner, outer) =
            if sine > 0.0 { (Side::Left, Side::Right) } else { (Side::Right, Side::Left) };
        if sides_cross {
            self.extend(inner, center + inner.of(mitre) * radius);
        } else {
            self.folds = self.folds.union(Rect::new(center, center).expanded(1.5 * radius));
            self.extend(inner, center + inner.of(before.direction) * radius);
            self.extend(inner, center);
            self.extend(inner, center + inner.of(after.direction) * radius);
        }
        if is_mitred {
            return self.extend(outer, center + outer.of(mitre) * radius);
        }
        let (from, to) = (outer.of(before.direction), outer.of(after.direction));
        self.extend(outer, center + from * radius);
        match self.pen.join {
            Join::Round => {
                let middle = outer.of(to - from).normalize_or(from);
                self.arc(outer, center, [from, middle, to], middle.dot(from));
            }
            Join::Miter | Join::Bevel => self.extend(outer, center + to * radius),
        }
    }

    /// Draws the right side round the end of the line, to meet the left.
    fn cap(&mut self, center: DVec2, direction: DVec2, is_cut: bool) {
        let ([left, right], ahead) = (self.tips, direction * self.radius);
        match if is_cut { Cap::Butt } else { self.pen.cap } {
            Cap::Butt => {}
            Cap::Round => {
                self.arc(Side::Right, center, [-direction.perp(), direction, direction.perp()], 0.0)
            }
            Cap::Square => {
                self.extend(Side::Right, right + ahead);
                self.extend(Side::Right, left + ahead);
            }
        }
        self.extend(Side::Right, left);
    }

    /// Draws a side round at most half a circle, through three evenly spaced unit vectors. `cosine`
    /// is that of the angle from one to the next.
    fn arc(&mut self, side: Side, center: DVec2, [from, middle, to]: [DVec2; 3], cosine: f64) {
        let sagitta = self.radius * (1.0 - cosine);
        let [start, end] = [from, to].map(|way| center + way * self.radius);
        if !Rect::new(start.min(end), start.max(end)).expanded(sagitta).overlaps(self.edges.view())
        {
            return self.extend(side, end);
        }
        let half_cosine = (0.5 + 0.5 * cosine).sqrt();
        for [from, to] in [[from, middle], [middle, to]] {
            let middle = (from + to) * (0.5 / half_cosine);
            let sagitta = self.radius * (1.0 - half_cosine);
            if sagitta > SAGITTA && self.radius > TINY {
                self.arc(side, center, [from, middle, to], half_cosine);
            } else {
                // A triangle 4/3 as high as a segment of a parabola has its area (Archimedes).
                self.extend(side, center + middle * (self.radius + sagitta / 3.0));
                self.extend(side, center + to * self.radius);
            }
        }
    }
}

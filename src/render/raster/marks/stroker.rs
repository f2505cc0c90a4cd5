//! Stroke expansion: converts segments to the outline of the area that the pen sweeps.
//!
//! The outline is the sum of a rectangle per segment, a wedge per join, and the caps. All are
//! counter-clockwise, and edges that would cancel are omitted. The winding number is therefore at
//! least one throughout the stroke and never negative, even where a wide pen turns tightly.

use glam::DVec2;

use super::edges::PathEdges;
use super::stroke_segments::StrokeSegment;
use crate::base::Rect;
use crate::render::display_list::{LineCap, LineJoin, Pen};

/// Arcs are bisected until they are within this many pixels of their chords. The polygon that is
/// emitted is then within a third of this distance of the arc.
const MAX_SAGITTA: f64 = 0.125;

/// Up to this radius in pixels, an octagon of equal area looks round, so arcs are not bisected
/// further.
const MAX_OCTAGON_RADIUS: f64 = 0.8;

/// A round or bevel join is drawn as a miter, which is cheaper, if the miter's tip extends less
/// than this beyond the pen's radius, both in pixels and as a fraction of the radius.
const MAX_MITER_OVERSHOOT: f64 = 0.04;

/// Pen widths are clamped to this. A wider pen looks the same, and would leave too little precision
/// for coordinates on the page.
const MAX_WIDTH: f64 = 1e9;

/// If 1 + cos(turn) is no more than this, a join is a reversal and its inner sides have no usable
/// intersection.
const MIN_ONE_PLUS_COSINE: f64 = 1e-6;

/// A bound on how far the inner sides of a join of up to 90° overlap from its vertex, in pen radii:
/// √2, rounded up. Sharper turns are found by the `self_overlap` module.
const INNER_OVERLAP_RADII: f64 = 1.5;

/// The greatest distance from the centre line at which `pen` can paint, in pixels.
pub fn stroke_extent(pen: &Pen) -> f64 {
    pen.outset().min(Pen::MITER_LIMIT * MAX_WIDTH / 2.0) + MAX_SAGITTA
}

/// A side of the centre line, looking along it.
#[derive(Clone, Copy)]
enum StrokeSide {
    Left,
    Right,
}

impl StrokeSide {
    /// Rotates `direction` by 90° toward this side, keeping its length.
    fn normal(self, direction: DVec2) -> DVec2 {
        match self {
            Self::Left => direction.perp(),
            Self::Right => -direction.perp(),
        }
    }
}

/// Emits the outline of a stroke as edges, tracing its left and right sides together.
pub struct Stroker<'a> {
    pen: &'a Pen,
    radius: f64,
    /// A join is mitered if 1 + cos(turn) is at least this.
    miter_threshold: f64,
    /// The last point emitted on each side, indexed by [`StrokeSide`].
    current_points: [DVec2; 2],
    edges: &'a mut PathEdges,
    /// A bounding box of the joins whose inner sides overlap instead of being trimmed.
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

    /// Adds the outline of one polyline's segments, with their joins and caps.
    pub fn add(&mut self, segments: &[StrokeSegment]) {
        for run in segments.chunk_by(|_, next| next.is_joined) {
            let (first, last) = (&run[0], &run[run.len() - 1]);
            // In a closed loop, an inner corner may trim only half of a segment. If the trims from
            // its two ends met, they could leave a hole.
            let max_trim_fraction = if first.is_joined { 0.5 } else { 1.0 };
            let start = self.offset_points(first.from, first.direction);
            self.current_points = start;
            for pair in run.windows(2) {
                self.join(&pair[0], &pair[1], max_trim_fraction);
            }
            if first.is_joined {
                self.join(last, first, max_trim_fraction);
                self.both_lines_to(start);
            } else {
                self.both_lines_to(self.offset_points(last.to(), last.direction));
                self.cap(last.to(), last.direction, last.cut[1]);
                self.current_points = [start[1], start[0]];
                self.cap(first.from, -first.direction, first.cut[0]);
            }
        }
    }

    /// The points one radius to the left and right of `center`, scaled by the length of
    /// `direction`.
    fn offset_points(&self, center: DVec2, direction: DVec2) -> [DVec2; 2] {
        [StrokeSide::Left, StrokeSide::Right]
            .map(|side| center + side.normal(direction) * self.radius)
    }

    /// Extends one side. Left edges are reversed, to keep the outline counter-clockwise.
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

    /// Extends both sides along `before` and around its corner with `after`.
    ///
    /// The inner sides are trimmed to their intersection if that removes less than
    /// `max_trim_fraction` of either segment. Otherwise they are routed through the vertex.
    #[inline(always)]
    fn join(&mut self, before: &StrokeSegment, after: &StrokeSegment, max_trim_fraction: f64) {
        let (center, radius) = (after.from, self.radius);
        let sine = before.direction.perp_dot(after.direction);
        let one_plus_cosine = 1.0 + before.direction.dot(after.direction);
        let miter = (before.direction + after.direction) / one_plus_cosine;
        // The inner sides overlap for max(sin(turn), tan(turn / 2)) radii along each segment, and
        // tan(turn / 2) = sin(turn) / (1 + cos(turn)).
        let max_trim =
            max_trim_fraction * before.length.min(after.length) * one_plus_cosine.min(1.0);
        let (sides_cross, is_mitered) = (
            radius * sine.abs() < max_trim && one_plus_cosine > MIN_ONE_PLUS_COSINE,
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
            self.inner_join_overlaps = self
                .inner_join_overlaps
                .union(Rect::new(center, center).expanded(INNER_OVERLAP_RADII * radius));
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

    /// Extends the right side around the end of the line to meet the left. A cut end gets a butt
    /// cap.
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

    /// Extends one side along an arc of at most 180°, flattening it by recursive bisection.
    ///
    /// The arc passes through three evenly spaced unit vectors, and `cosine` is the cosine of the
    /// angle between neighbouring ones. An arc outside the window is replaced by its chord.
    fn arc(
        &mut self,
        side: StrokeSide,
        center: DVec2,
        [from, middle, to]: [DVec2; 3],
        cosine: f64,
    ) {
        let sagitta = self.radius * (1.0 - cosine);
        let [start, end] = [from, to].map(|unit| center + unit * self.radius);
        if !Rect::new(start.min(end), start.max(end))
            .expanded(sagitta)
            .overlaps(self.edges.window_rect())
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
                // Preserve the area: a parabolic segment has the area of a triangle on the same
                // chord that is 4/3 as high (Archimedes).
                self.line_to(side, center + middle * (self.radius + sagitta / 3.0));
                self.line_to(side, center + to * self.radius);
            }
        }
    }
}

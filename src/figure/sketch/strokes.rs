//! Lines to strands and arrowheads.

use glam::{DVec2, DVec4};

use super::arrows::with_heads;
use super::bresenham;
use super::lines::Line;
use crate::camera::{Projector, Stretch};
use crate::figure::item::{Item, Part, Strand};
use crate::figure::stage::Stage;
use crate::geometry::Rect;
use crate::scene::Ink;
use crate::visibility::Wire;

/// In pixel mode a line is clipped only in integers, which moves no pixel, unless it goes past this.
const VAST: Rect = Rect::new(DVec2::splat(-1e12), DVec2::splat(1e12));

/// Draws the lines of one object with one ink.
pub struct Stroker<'a> {
    pub stage: &'a Stage,
    pub projector: &'a Projector,
    pub ink: &'a Ink,
    pub rank: usize,
    /// How far the lines may be from those that they stand for. Zero if they are straight.
    pub slack: f64,
}

impl Stroker<'_> {
    /// Whether lines are one pixel wide, and so are Bresenham's.
    pub fn is_thin(&self) -> bool {
        self.stage.is_aliased && self.ink.pen.width * self.stage.unit < 2.0
    }

    /// `parts` is only a buffer.
    pub fn stroke(&self, line: &Line, parts: &mut Vec<Stretch>, items: &mut Vec<Item>) {
        let Some(volume) =
            self.stage.volume.filter(|it| !line.points.iter().all(|&at| it.holds(at)))
        else {
            return self.stroke_whole(line, parts, items);
        };
        for points in volume.lines(line.points) {
            let is_kept =
                [points.first() == line.points.first(), points.last() == line.points.last()];
            let is_terminal = [0, 1].map(|end| line.is_terminal[end] && is_kept[end]);
            self.stroke_whole(&Line { points: &points, closed: false, is_terminal }, parts, items);
        }
    }

    fn stroke_whole(&self, line: &Line, parts: &mut Vec<Stretch>, items: &mut Vec<Item>) {
        let region = if self.is_thin() { VAST } else { self.projector.region };
        let mut points = Vec::new();
        parts.clear();
        // Corners are centred before clipping, since a cut end that moved would tilt its line.
        let centered = (self.stage.is_aliased && !self.is_thin() && self.slack == 0.0)
            .then(|| line.points.iter().map(|&point| self.centered(point)).collect::<Vec<_>>());
        let whole = centered.as_deref().unwrap_or(line.points);
        Projector { region, ..*self.projector }.clip_line(whole, &mut points, parts);
        for (index, &Stretch { start, cut, distance }) in parts.iter().enumerate() {
            let end = parts.get(index + 1).map_or(points.len(), |next| next.start);
            let points = if parts.len() == 1 {
                std::mem::take(&mut points)
            } else {
                points[start..end].to_vec()
            };
            let wire = Wire { points, closed: line.closed && cut == [false; 2], cut, distance };
            let Some(arrow) = self.ink.arrow else {
                items.push(self.strand(wire, self.slack > 0.0));
                continue;
            };
            let ends = [0, 1].map(|end| arrow.ends[end] && line.is_terminal[end] && !cut[end]);
            let (shaft, heads) = with_heads(wire, ends, arrow, self.ink, self.stage);
            items.extend(shaft.map(|shaft| self.strand(shaft, self.slack > 0.0)));
            items.extend(
                heads.into_iter().map(|head| Item { rank: self.rank, part: Part::Stamp(head) }),
            );
        }
    }

    /// A homogeneous point, moved to the middle of its pixel if it has one.
    fn centered(&self, point: DVec4) -> DVec4 {
        let place = point.truncate() / point.w;
        if point.w < Projector::NEAR || !place.abs().cmplt(VAST.max.extend(f64::MAX)).all() {
            return point;
        }
        bresenham::centered(place, self.ink.pen.width * self.stage.unit).extend(1.0) * point.w
    }

    /// In pixel mode, the chords of a wire that `is_curved` are joined with no doubled corners.
    pub fn strand(&self, wire: Wire, is_curved: bool) -> Item {
        let pixels = self.is_thin().then(|| bresenham::along(&wire, self.stage.clip, is_curved));
        let (pen, halo) = (self.stage.pen(&self.ink.pen), self.ink.halo * self.stage.unit);
        let slack = self.slack + if self.stage.is_aliased && pixels.is_none() { 0.75 } else { 0.0 };
        let strand = Strand { wire, pen, hidden: self.ink.hidden, halo, slack, pixels };
        Item { rank: self.rank, part: Part::Strand(strand) }
    }
}

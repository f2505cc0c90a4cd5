//! A connected sequence of cubics.

use glam::DVec3;

use super::cubic::Cubic;
use crate::base::Bounds;
use crate::geometry::curve::PiecewiseBezier;

#[derive(Clone, Debug, Default)]
pub struct Chain {
    /// Each starts where the one before it ends.
    pub pieces: Vec<Cubic>,
    pub is_closed: bool,
}

impl Chain {
    pub fn open(pieces: Vec<Cubic>) -> Self {
        Self { pieces, is_closed: false }
    }

    pub fn bounds(&self, margin: f64) -> Bounds {
        self.pieces.iter().map(|piece| piece.bounds(margin)).fold(Bounds::EMPTY, Bounds::union)
    }

    /// Returns the two ends, each with the unit tangent that leads out of the chain. There must be
    /// a piece.
    pub fn ends(&self) -> [(DVec3, DVec3); 2] {
        let (first, last) = (self.pieces[0], self.pieces[self.pieces.len() - 1]);
        [(first.start(), -first.tangent(0.0)), (last.end(), last.tangent(1.0))]
    }

    pub fn reversed(self) -> Self {
        Self { pieces: self.pieces.iter().rev().map(Cubic::reversed).collect(), ..self }
    }

    /// Replaces each run of pieces that one cubic follows to within `tolerance` by that cubic.
    pub fn simplified(self, tolerance: f64) -> Self {
        let merge = |run: &[Cubic]| {
            let (first, last) = (run[0], run[run.len() - 1]);
            let tangents = [first.tangent(0.0), last.tangent(1.0)];
            let merged = Cubic::hermite([first.start(), last.end()], tangents);
            let follows = |piece: &Cubic| {
                [0.25, 0.5, 1.0].iter().all(|&t| merged.nearest(piece.point(t)).1 <= tolerance)
            };
            (tangents[0].dot(tangents[1]) > 0.7 && run.iter().all(follows)).then_some(merged)
        };
        let (mut pieces, mut rest) = (Vec::new(), &self.pieces[..]);
        while let Some(&first) = rest.first() {
            // An exponential search for the longest run.
            let (mut piece, mut count, mut stride) = (first, 1, 1);
            while stride > 0 {
                match rest.get(..count + stride).and_then(merge) {
                    Some(merged) => (piece, count, stride) = (merged, count + stride, 2 * stride),
                    None => stride /= 2,
                }
            }
            pieces.push(piece);
            rest = &rest[count..];
        }
        Self { pieces, ..self }
    }

    /// Drops a last or first piece of at most `length` that turns a corner. Where a line of tangency
    /// ends on a rim, the face beyond that rim is touched too, and would turn an arrowhead.
    pub fn without_hooks(mut self, length: f64) -> Self {
        for _ in 0..if self.is_closed { 0 } else { 2 } {
            if let [.., before, last] = self.pieces[..]
                && last.chord_length() <= length
                && before.tangent(1.0).dot(last.tangent(1.0)) < 0.9
            {
                self.pieces.pop();
            }
            self = self.reversed();
        }
        self
    }

    /// Gives the chain a start and a direction that do not depend on how it was found.
    ///
    /// An open one starts at the end with the least x, then y, then z. A closed one starts where
    /// they are greatest, and runs anticlockwise seen from +z, or else from +x or +y. Coordinates
    /// within `tolerance` are equal.
    pub fn normalized(self, tolerance: f64) -> Self {
        if !self.is_closed {
            let [start, end] = self.ends().map(|end| end.0);
            return if precedes(end, start, tolerance) { self.reversed() } else { self };
        }
        let (size, origin) = (self.bounds(0.0).size(), self.pieces[0].start());
        let sector = |it: &Cubic| (it.start() - origin).cross(it.end() - origin);
        let bulge = |it: &Cubic| (it.point(0.5) - it.start()).cross(it.end() - it.start());
        let area: DVec3 = self.pieces.iter().map(|it| sector(it) + bulge(it) * (4.0 / 3.0)).sum();
        let is_clear = |area: &f64| area.abs() > 1e-4 * size.length_squared();
        let is_clockwise =
            [area.z, area.x, area.y].into_iter().find(is_clear).is_some_and(|it| it < 0.0);
        let axis = (0..2).find(|&axis| size[axis] > tolerance).unwrap_or(2);
        let chain = if is_clockwise { self.reversed() } else { self };
        chain.started_at_maximum(axis, tolerance)
    }

    fn started_at_maximum(mut self, axis: usize, tolerance: f64) -> Self {
        let maximum = |piece: &Cubic| {
            let rises = |t: f64| piece.derivative(t)[axis] > 0.0;
            let (mut low, mut high) = (0.0_f64, 1.0);
            if rises(0.0) && !rises(1.0) {
                for _ in 0..50 {
                    let middle = low.midpoint(high);
                    *(if rises(middle) { &mut low } else { &mut high }) = middle;
                }
            }
            // A maximum at the very end is the start of the next piece.
            Some(low).filter(|t| t.min(1.0 - t) * piece.chord_length() > tolerance).unwrap_or(0.0)
        };
        let candidates = self.pieces.iter().map(maximum).enumerate();
        let point = |(index, t): (usize, f64)| self.pieces[index].point(t);
        // A point beside a smooth maximum is level with it, but must not win the tie.
        let is_peak = |&(index, t): &(usize, f64)| {
            let before = self.pieces[(index + self.pieces.len() - 1) % self.pieces.len()];
            t > 0.0
                || before.tangent(1.0)[axis] > -1e-5 && self.pieces[index].tangent(0.0)[axis] < 1e-5
        };
        let (index, t) = (candidates.filter(is_peak))
            .reduce(|a, b| if precedes(point(a), point(b), tolerance) { b } else { a })
            .unwrap_or_default();
        self.pieces.rotate_left(index);
        if t > 0.0 {
            let first = self.pieces[0];
            self.pieces[0] = first.part(t, 1.0);
            self.pieces.push(first.part(0.0, t));
        }
        self
    }

    /// Returns it as a curve whose parameter runs from 0 to 1, in proportion to its length.
    pub fn to_curve(&self, scale: DVec3) -> Option<PiecewiseBezier> {
        let last = self.pieces.last()?;
        let mut points =
            Vec::from_iter(self.pieces.iter().flat_map(|it| &it.0[..3]).map(|&it| it * scale));
        points.push(if self.is_closed { points[0] } else { last.end() * scale });
        let lengths = Vec::from_iter(self.pieces.iter().map(Cubic::length));
        Some(PiecewiseBezier::new(&points, 3).ok()?.with_shares(&lengths))
    }
}

/// Compares by x, then y, then z, where coordinates within `tolerance` are equal.
fn precedes(a: DVec3, b: DVec3, tolerance: f64) -> bool {
    (b - a).to_array().into_iter().find(|it| it.abs() > tolerance) > Some(0.0)
}

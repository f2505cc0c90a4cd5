//! Any outline to polylines of homogeneous page points, not yet clipped.

use glam::{DVec3, DVec4, Vec4Swizzles};

use crate::camera::{Flattener, Projector};
use crate::curve::PiecewiseBezier;
use crate::scene::Outline;
use crate::trace::{trace_formula, trace_implicit, trace_smooth};

pub struct Line<'a> {
    pub points: &'a [DVec4],
    /// If so, the last point is the first again.
    pub closed: bool,
    /// Whether it starts, and ends, where the user's line does, and not at a pole or a jump.
    pub is_terminal: [bool; 2],
}

/// Keeps its buffers from one outline to the next.
#[derive(Default)]
pub struct Liner {
    flattener: Flattener,
    points: Vec<DVec4>,
}

impl Liner {
    /// Visits each unbroken line. If it `is_measured`, even the parts out of sight keep their length.
    pub fn each(
        &mut self,
        outline: &Outline,
        projector: &Projector,
        is_measured: bool,
        mut visit: impl FnMut(Line),
    ) {
        let traced = match outline {
            Outline::Polyline { points, closed } => {
                for run in points.split(|point| !point.is_finite()).filter(|run| !run.is_empty()) {
                    visit(Line {
                        points: self.lift(run, *closed, projector),
                        closed: *closed,
                        is_terminal: [true; 2],
                    });
                }
                return;
            }
            Outline::Path(subpaths) => {
                for subpath in subpaths {
                    let mut visit = |line: Line| visit(Line { closed: subpath.closed, ..line });
                    self.pieces(&subpath.curve, projector, is_measured, &mut visit);
                }
                return;
            }
            Outline::Lagrange(curve) => trace_smooth(&**curve, projector),
            Outline::Newton(curve) => trace_smooth(&**curve, projector),
            Outline::Graph(curve) | Outline::Parametric(curve) => trace_formula(curve, projector),
            Outline::Implicit(curve) => trace_implicit(&curve.0, curve.1, projector),
            _ => {
                return outline
                    .to_bezier()
                    .iter()
                    .for_each(|it| self.pieces(it, projector, is_measured, &mut visit));
            }
        };
        for (index, line) in traced.iter().enumerate() {
            self.lift(line, false, projector);
            self.finish([index == 0, index + 1 == traced.len()], &mut visit);
        }
    }

    pub fn lift(&mut self, points: &[DVec3], closed: bool, projector: &Projector) -> &[DVec4] {
        let points = points.iter().chain(points.first().filter(|_| closed));
        self.points.clear();
        self.points.extend(points.map(|&point| projector.homogeneous(point)));
        &self.points
    }

    fn pieces(
        &mut self,
        curve: &PiecewiseBezier,
        projector: &Projector,
        is_measured: bool,
        visit: &mut impl FnMut(Line),
    ) {
        let (mut end, mut is_first) = (None, true);
        for piece in curve.pieces() {
            if end != Some(piece[0]) {
                if end.is_some() {
                    self.finish([std::mem::take(&mut is_first), false], visit);
                }
                self.points.clear();
                self.points.push(projector.matrix * piece[0]);
            }
            self.flattener.flatten(piece, projector, is_measured, &mut self.points);
            end = piece.last().copied();
        }
        self.finish([is_first, true], visit);
    }

    /// Visits the line in the buffer, which is closed if it comes back to its start.
    fn finish(&mut self, is_terminal: [bool; 2], visit: &mut impl FnMut(Line)) {
        let (first, last) = (self.points[0], self.points.len() - 1);
        let gap =
            (first.xyz() * self.points[last].w).distance_squared(self.points[last].xyz() * first.w);
        let closed = last > 2
            && gap <= 1e-12 * (first.w * self.points[last].w) * (first.w * self.points[last].w);
        if closed {
            self.points[last] = first;
        }
        visit(Line { points: &self.points, closed, is_terminal });
    }
}

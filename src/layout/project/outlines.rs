//! Flattens outlines to polylines of homogeneous page points, which are not yet clipped.

use glam::{DVec3, DVec4, Vec4Swizzles};

use crate::geometry::camera::{Flattener, Projector};
use crate::geometry::curve::PiecewiseBezier;
use crate::geometry::sampling::{Branch, Sampling, sample_formula, sample_implicit, sample_smooth};
use crate::scene::Outline;

pub struct HomogeneousPolyline<'a> {
    pub points: &'a [DVec4],
    /// If closed, the last point repeats the first.
    pub closed: bool,
    /// Whether the outline stops at its start, and at its end. If not, the outline goes on across a
    /// pole or a jump, and has no arrowhead there.
    pub is_terminal: [bool; 2],
}

/// Flattens outlines, reusing its buffers from one to the next.
#[derive(Default)]
pub struct OutlineFlattener {
    flattener: Flattener,
    points: Vec<DVec4>,
    is_undersampled: bool,
}

impl OutlineFlattener {
    /// Visits each connected polyline. If the caller `needs_arc_length`, parts that are out of view
    /// keep their length too.
    pub fn for_each_polyline(
        &mut self,
        outline: &Outline,
        projector: &Projector,
        needs_arc_length: bool,
        mut visit: impl FnMut(HomogeneousPolyline),
    ) {
        let sampled = match outline {
            Outline::Polyline { points, closed } => {
                for run in points.split(|point| !point.is_finite()).filter(|run| !run.is_empty()) {
                    visit(HomogeneousPolyline {
                        points: self.transform_points(run, *closed, projector),
                        closed: *closed,
                        is_terminal: [true; 2],
                    });
                }
                return;
            }
            Outline::Path(subpaths) => {
                for subpath in subpaths {
                    let mut visit = |line: HomogeneousPolyline| {
                        visit(HomogeneousPolyline { closed: subpath.closed, ..line })
                    };
                    self.flatten_bezier(&subpath.curve, projector, needs_arc_length, &mut visit);
                }
                return;
            }
            Outline::Lagrange(curve) => sample_smooth(&**curve, projector),
            Outline::Newton(curve) => sample_smooth(&**curve, projector),
            Outline::Graph(curve) | Outline::Parametric(curve) => sample_formula(curve, projector),
            Outline::Implicit(curve) => sample_implicit(&curve.0, curve.1, projector),
            Outline::Modified(modified) => modified.lines(projector),
            _ => {
                return outline.to_bezier().iter().for_each(|it| {
                    self.flatten_bezier(it, projector, needs_arc_length, &mut visit)
                });
            }
        };
        for Branch { points, is_terminal } in self.accept(sampled) {
            self.transform_points(&points, false, projector);
            self.finish(is_terminal, &mut visit);
        }
    }

    /// Visits the corners of each polygon that a fill of the outline covers. An arc is closed through
    /// its centre, a graph along the x axis, and any other curve by a chord.
    pub fn for_each_polygon(
        &mut self,
        outline: &Outline,
        projector: &Projector,
        needs_arc_length: bool,
        mut visit: impl FnMut(&[DVec4]),
    ) {
        match outline {
            Outline::Graph(curve) => {
                for Branch { mut points, .. } in self.accept(sample_formula(curve, projector)) {
                    points.extend(outline.closing_corners([points[points.len() - 1], points[0]]));
                    visit(self.transform_points(&points, false, projector));
                }
            }
            Outline::Modified(modified) => {
                for Branch { points, .. } in self.accept(modified.polygons(projector)) {
                    visit(self.transform_points(&points, false, projector));
                }
            }
            Outline::Ellipse(arc) if !arc.is_full() => {
                let center = [projector.homogeneous(arc.center)];
                self.for_each_polyline(outline, projector, needs_arc_length, |line| {
                    visit(&[line.points, &center].concat())
                });
            }
            _ => self
                .for_each_polyline(outline, projector, needs_arc_length, |line| visit(line.points)),
        }
    }

    /// Visits the boundary of each polygon of [`Self::for_each_polygon`], as a closed polyline.
    pub fn for_each_boundary(
        &mut self,
        outline: &Outline,
        projector: &Projector,
        needs_arc_length: bool,
        mut visit: impl FnMut(HomogeneousPolyline),
    ) {
        if matches!(outline, Outline::Modified(_)) {
            // Its lines were closed before they were cut.
            return self.for_each_polyline(outline, projector, needs_arc_length, visit);
        }
        self.for_each_polygon(outline, projector, needs_arc_length, |corners| {
            let mut points = [corners, &corners[..1]].concat();
            points.dedup();
            visit(HomogeneousPolyline {
                points: &points,
                closed: points.len() > 2,
                is_terminal: [true; 2],
            });
        });
    }

    /// Whether a curve has run out of its sampling budget since the last call.
    pub fn take_is_undersampled(&mut self) -> bool {
        std::mem::take(&mut self.is_undersampled)
    }

    fn accept(&mut self, sampling: Sampling) -> Vec<Branch> {
        self.is_undersampled |= sampling.is_undersampled;
        sampling.branches
    }

    /// Transforms a polyline into the buffer, and returns it. A `closed` one gets its first point
    /// again.
    pub fn transform_points(
        &mut self,
        points: &[DVec3],
        closed: bool,
        projector: &Projector,
    ) -> &[DVec4] {
        let points = points.iter().chain(points.first().filter(|_| closed));
        self.points.clear();
        self.points.extend(points.map(|&point| projector.homogeneous(point)));
        &self.points
    }

    fn flatten_bezier(
        &mut self,
        curve: &PiecewiseBezier,
        projector: &Projector,
        needs_arc_length: bool,
        visit: &mut impl FnMut(HomogeneousPolyline),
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
            self.flattener.flatten(piece, projector, needs_arc_length, &mut self.points);
            end = piece.last().copied();
        }
        self.finish([is_first, true], visit);
    }

    /// Visits the polyline in the buffer. It counts as closed if it ends where it starts.
    fn finish(&mut self, is_terminal: [bool; 2], visit: &mut impl FnMut(HomogeneousPolyline)) {
        let (first, last) = (self.points[0], self.points.len() - 1);
        let gap =
            (first.xyz() * self.points[last].w).distance_squared(self.points[last].xyz() * first.w);
        let closed = last > 2
            && gap <= 1e-12 * (first.w * self.points[last].w) * (first.w * self.points[last].w);
        if closed {
            self.points[last] = first;
        }
        visit(HomogeneousPolyline { points: &self.points, closed, is_terminal });
    }
}

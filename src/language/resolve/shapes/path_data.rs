//! Converts SVG path data to rational cubics, which represent its arcs exactly at any zoom.

use glam::{DVec2, DVec3};
use svgtypes::{PathParser, PathSegment};

use crate::base::unit_vector;
use crate::geometry::curve::{Bezier, CurveError, PiecewiseBezier};
use crate::language::resolve::value_reader::{ResolveResult, ValueReader};
use crate::scene::Subpath;

pub fn read(value: ValueReader) -> ResolveResult<Vec<Subpath>> {
    let help = r#"begin with a move, as in "M 0 0 L 4 0 A 2 2 0 0 1 0 0 Z""#;
    let mut builder = SubpathBuilder::default();
    for segment in PathParser::from(&*with_commas_first(&value.interpolated()?)) {
        let segment = segment.map_err(|error| {
            value.node.error(format!("this is not SVG path data: {error}"), help)
        })?;
        builder.add_segment(segment).map_err(|error| value.node.locate(error.into()))?;
    }
    builder.finish(false).map_err(|error| value.node.locate(error.into()))?;
    if builder.subpaths.is_empty() {
        if !builder.has_omitted_arc {
            return Err(value.node.error("this path draws nothing", help));
        }
        let message = "this path draws nothing, since an arc to its own start is left out";
        value.env.context.warn(value.node, message, "draw a whole ellipse as two arcs");
    }
    let points = builder.subpaths.iter().flat_map(|subpath| subpath.curve.control_points());
    value.check_magnitudes(points.flat_map(|point| point.to_array()))?;
    Ok(builder.subpaths)
}

/// Moves each comma in front of the white space before it. SVG allows that space, but `svgtypes`
/// refuses it after an arc's flag. Nothing else moves, so the positions in its errors stay true.
fn with_commas_first(data: &str) -> String {
    let mut result = String::with_capacity(data.len());
    for part in data.split_inclusive(',') {
        match part.strip_suffix(',') {
            Some(before) => {
                let (values, space) = before.split_at(before.trim_ascii_end().len());
                result.extend([values, ",", space]);
            }
            None => result.push_str(part),
        }
    }
    result
}

#[derive(Default)]
struct SubpathBuilder {
    subpaths: Vec<Subpath>,
    /// The control points and weights of the current subpath, except its first.
    points: Vec<DVec3>,
    weights: Vec<f64>,
    start: DVec2,
    current: DVec2,
    /// The degree and the last inner control point of the previous segment, which the commands
    /// `S` and `T` reflect.
    handle: Option<(usize, DVec2)>,
    /// Whether a move has begun a subpath that is not closed yet.
    is_open: bool,
    has_omitted_arc: bool,
}

impl SubpathBuilder {
    fn add_segment(&mut self, segment: PathSegment) -> Result<(), CurveError> {
        let (at, handle) = (self.current, self.handle.take());
        let point = |x, y| DVec2::new(x, y) + if segment.is_abs() { DVec2::ZERO } else { at };
        let mirrored = |degree| handle.filter(|it| it.0 == degree).map_or(at, |it| 2.0 * at - it.1);
        match segment {
            PathSegment::MoveTo { x, y, .. } => {
                self.finish(false)?;
                (self.start, self.current, self.is_open) = (point(x, y), point(x, y), true);
                Ok(())
            }
            PathSegment::LineTo { x, y, .. } => self.curve(&[point(x, y)]),
            PathSegment::HorizontalLineTo { x, .. } => self.curve(&[point(x, 0.0).with_y(at.y)]),
            PathSegment::VerticalLineTo { y, .. } => self.curve(&[point(0.0, y).with_x(at.x)]),
            PathSegment::Quadratic { x1, y1, x, y, .. } => {
                self.curve(&[point(x1, y1), point(x, y)])
            }
            PathSegment::SmoothQuadratic { x, y, .. } => self.curve(&[mirrored(2), point(x, y)]),
            PathSegment::CurveTo { x1, y1, x2, y2, x, y, .. } => {
                self.curve(&[point(x1, y1), point(x2, y2), point(x, y)])
            }
            PathSegment::SmoothCurveTo { x2, y2, x, y, .. } => {
                self.curve(&[mirrored(3), point(x2, y2), point(x, y)])
            }
            PathSegment::EllipticalArc {
                rx, ry, x_axis_rotation, large_arc, sweep, x, y, ..
            } => self.arc(
                DVec2::new(rx, ry).abs(),
                unit_vector(x_axis_rotation),
                large_arc,
                sweep,
                point(x, y),
            ),
            PathSegment::ClosePath { .. } => {
                // A move that is closed at once is a line of no length, whose caps make a dot.
                let is_dot = std::mem::take(&mut self.is_open) && self.points.is_empty();
                if is_dot || at != self.start {
                    self.curve(&[self.start])?;
                }
                self.handle = None;
                self.finish(!is_dot)
            }
        }
    }

    fn curve(&mut self, controls: &[DVec2]) -> Result<(), CurveError> {
        let points: Vec<_> =
            [self.current].iter().chain(controls).map(|point| point.extend(0.0)).collect();
        self.add(Bezier::new(&points)?);
        self.handle = Some((controls.len(), points[controls.len() - 1].truncate()));
        Ok(())
    }

    fn add(&mut self, mut piece: Bezier) {
        while piece.degree() < 3 {
            piece = piece.elevate();
        }
        self.points.extend(&piece.control_points()[1..]);
        self.weights.extend(&piece.weights()[1..]);
        self.current = self.points[self.points.len() - 1].truncate();
    }

    /// Converts from endpoint to centre parameterization, as in the implementation notes of the SVG
    /// specification.
    fn arc(
        &mut self,
        radii: DVec2,
        axis: DVec2,
        is_large: bool,
        is_positive: bool,
        end: DVec2,
    ) -> Result<(), CurveError> {
        if end == self.current {
            self.has_omitted_arc = true;
            return Ok(());
        }
        // Work in coordinates that make the ellipse a unit circle, with the origin at the middle of
        // the chord.
        let half = axis.with_y(-axis.y).rotate((self.current - end) / 2.0) / radii;
        if !(half.is_finite() && half.length() > 1e-12) {
            return self.curve(&[end]);
        }
        let growth = half.length().max(1.0);
        let (half, radii) = (half / growth, radii * growth);
        let side = if is_large == is_positive { 1.0 } else { -1.0 };
        let center = half.perp() * side * (half.length_squared().recip() - 1.0).max(0.0).sqrt();
        let [from, to] =
            [half - center, -half - center].map(|v| libm::atan2(v.y, v.x).to_degrees());
        let turn = if is_positive {
            (to - from).rem_euclid(360.0)
        } else {
            -(from - to).rem_euclid(360.0)
        };
        let center = self.current.midpoint(end) + axis.rotate(center * radii);
        let axes = [axis * radii.x, axis.perp() * radii.y].map(|vector| vector.extend(0.0));
        let arc = PiecewiseBezier::arc(center.extend(0.0), axes, [from, from + turn]);
        let count = arc.pieces().len();
        (0..count).for_each(|piece| self.add(arc.piece_at((piece as f64 + 0.5) / count as f64)));
        self.current = end;
        self.points.last_mut().into_iter().for_each(|last| *last = end.extend(0.0));
        Ok(())
    }

    fn finish(&mut self, closed: bool) -> Result<(), CurveError> {
        if !self.points.is_empty() {
            let points: Vec<_> =
                [self.start.extend(0.0)].into_iter().chain(self.points.drain(..)).collect();
            let weights: Vec<_> = [1.0].into_iter().chain(self.weights.drain(..)).collect();
            let curve = PiecewiseBezier::new(&points, 3)?.with_weights(&weights)?;
            self.subpaths.push(Subpath { curve, closed });
        }
        Ok(())
    }
}

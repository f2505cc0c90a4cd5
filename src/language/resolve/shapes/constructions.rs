//! What `show` and `labels` add to a curve. They become ordinary objects, which later stages draw
//! like any other.

use std::sync::Arc;

use glam::DVec3;

use super::object_reader::ObjectReader;
use crate::base::Bounds;
use crate::base::color::Color;
use crate::base::error::Diagnostic;
use crate::geometry::curve::{Bezier, Curve, hull_edges};
use crate::language::resolve::value_reader::{ResolveResult, ValueReader};
use crate::language::schema::KeySet;
use crate::language::schema::families::CurveKeys;
use crate::language::schema::keywords::{CONSTRUCTIONS, Construction};
use crate::language::schema::subtables::ShowOptions;
use crate::scene::{
    Arrow, ArrowHead, HiddenStyle, MarkerShape, Markers, Outline, Outlined, Shape, StrokeStyle,
};

pub const CONTROL_POLYGON_COLOR: Color = Color::from_bytes([0x8a; 3]);

/// One entry of `show`, and any number that goes with it.
struct ConstructionRequest<'a> {
    construction: Construction,
    number: Option<ValueReader<'a>>,
    value: ValueReader<'a>,
}

/// The shapes that go under a curve, and over it.
#[derive(Default)]
struct ConstructionShapes {
    under: Vec<Shape>,
    over: Vec<Shape>,
}

impl<'a> ObjectReader<'a> {
    /// The shapes to draw under the curve, and over it.
    pub fn constructions(&self, outlined: &Outlined) -> ResolveResult<(Vec<Shape>, Vec<Shape>)> {
        let mut shapes = ConstructionShapes::default();
        for request in self.requests()? {
            self.add_construction(&request, outlined, &mut shapes)?;
        }
        if let Some(labels) = self.table.get(CurveKeys::KEYS.labels) {
            let points = defining_points(&outlined.outline)
                .ok_or_else(|| self.missing_feature(labels, "points to label"))?;
            shapes.over.extend(self.point_labels(labels, &points)?);
        }
        Ok((shapes.under, shapes.over))
    }

    fn requests(&self) -> ResolveResult<Vec<ConstructionRequest<'a>>> {
        let (show, mut requests) = (self.table.get(CurveKeys::KEYS.show), Vec::new());
        for value in show.into_iter().flat_map(ValueReader::one_or_many) {
            if value.node.is_table() {
                let (table, keys) = (value.table::<ShowOptions>()?, ShowOptions::KEYS);
                let options = [
                    (Construction::Levels, keys.construction),
                    (Construction::Split, keys.split),
                    (Construction::Tangents, keys.tangents),
                    (Construction::Comb, keys.comb),
                ];
                let given = options.into_iter().filter_map(|(it, key)| Some((it, table.get(key)?)));
                requests.extend(given.map(|(construction, number)| ConstructionRequest {
                    construction,
                    number: Some(number),
                    value,
                }));
            } else {
                requests.push(ConstructionRequest {
                    construction: value.keyword(&CONSTRUCTIONS)?,
                    number: None,
                    value,
                });
            }
        }
        requests.sort_by_key(|request| request.construction);
        Ok(requests)
    }

    fn add_construction(
        &self,
        request: &ConstructionRequest,
        outlined: &Outlined,
        shapes: &mut ConstructionShapes,
    ) -> ResolveResult<()> {
        let (outline, missing_feature) =
            (&outlined.outline, |what| self.missing_feature(request.value, what));
        let color = outlined.stroke.as_ref().map_or(Color::BLACK, |stroke| stroke.pen.color);
        let controls = || outline.control_points().ok_or_else(|| missing_feature("control points"));
        let points =
            || defining_points(outline).ok_or_else(|| missing_feature("control or data points"));
        let curve = || outline.curve().ok_or_else(|| missing_feature("parameter"));
        let scale = || request.number.map(ValueReader::number).transpose();
        match request.construction {
            Construction::Hull => {
                shapes.under.push(self.hull(&controls().or_else(|_| points())?, color))
            }
            Construction::Polygon => shapes.under.push(self.construction_line(
                controls().or_else(|_| points())?,
                CONTROL_POLYGON_COLOR,
                1.0,
            )),
            Construction::Comb => {
                let [teeth, tips] = comb(&*curve()?, scale()?);
                let faint = Color { alpha: 0.45 * color.alpha, ..color };
                shapes.under.extend([
                    self.construction_line(teeth, faint, 0.6),
                    self.construction_line(tips, faint, 0.9),
                ]);
            }
            Construction::Tangents => shapes.over.push(self.tangents(&*curve()?, scale()?)),
            Construction::Points if outline.data_points().is_some() => {
                shapes.over.push(self.dots(points()?, 6.5, color))
            }
            Construction::Points | Construction::ControlPoints => {
                shapes.over.push(self.hollow_markers(controls()?, MarkerShape::Circle, color))
            }
            Construction::Knots => {
                let curve = curve()?;
                let joints = curve.breakpoints().into_iter().map(|t| curve.eval(t)).collect();
                shapes.over.push(self.hollow_markers(joints, MarkerShape::Diamond, color));
            }
            Construction::Levels | Construction::Split => {
                let pieces = outline.to_bezier().filter(|_| outline.control_points().is_some());
                let pieces = pieces.ok_or_else(|| missing_feature("control points"))?;
                let (start, end) = pieces.domain().into_inner();
                let at = |t: ValueReader| {
                    pieces.check_parameter(t.number()?).map_err(|e| t.node.locate(e.into()))
                };
                let t = request.number.map_or(Ok(start.midpoint(end)), at)?;
                if request.construction == Construction::Split {
                    let width = outlined.stroke.as_ref().map_or(2.0, |stroke| stroke.pen.width);
                    self.add_halves(pieces.piece_at(t).split(t).into(), width, shapes);
                } else if let Outline::BSpline(spline) = outline {
                    self.add_levels(&spline.levels(t), shapes)?;
                } else {
                    self.add_levels(&pieces.piece_at(t).levels(t), shapes)?;
                }
            }
        }
        Ok(())
    }

    fn add_halves(&self, halves: [Bezier; 2], width: f64, shapes: &mut ConstructionShapes) {
        for (index, half) in halves.into_iter().enumerate() {
            let (color, controls) = (self.palette_color(index), half.control_points());
            let stroke = self.construction_stroke(color, width + 0.5);
            shapes.under.push(self.construction_line(controls.clone(), color, 1.0));
            shapes.over.push(Shape::stroked(Outline::Bezier(half.into()), stroke));
            shapes.over.push(self.hollow_markers(controls, MarkerShape::Circle, color));
        }
    }

    /// The intermediate points of de Casteljau's or de Boor's algorithm, in a colour for each level.
    fn add_levels(
        &self,
        levels: &[Vec<DVec3>],
        shapes: &mut ConstructionShapes,
    ) -> ResolveResult<()> {
        for (number, level) in levels.iter().enumerate().skip(1) {
            let color = self.palette_color(number - 1);
            if level.len() > 1 {
                shapes.under.push(self.construction_line(level.clone(), color, 1.2));
            }
            shapes.over.push(self.dots(
                level.clone(),
                if level.len() > 1 { 5.5 } else { 8.0 },
                color,
            ));
            shapes.over.extend(self.level_labels(level, number, color)?);
        }
        Ok(())
    }

    fn hull(&self, points: &[DVec3], color: Color) -> Shape {
        let edges = hull_edges(points);
        let stroke = self.construction_stroke(Color { alpha: 0.3 * color.alpha, ..color }, 0.8);
        // Only a planar hull is one loop of edges, which can be filled.
        if edges.len() < 3 || edges.array_windows().any(|[a, b]| a[1] != b[0]) {
            let lines: Arc<[_]> =
                edges.iter().flat_map(|&[from, to]| [from, to, DVec3::NAN]).collect();
            return Shape::stroked(Outline::line(lines), stroke);
        }
        let outline =
            Outline::Polyline { points: edges.iter().map(|edge| edge[0]).collect(), closed: true };
        let fill = Some(Color { alpha: 0.08 * color.alpha, ..color });
        Shape::Outlined(Outlined::plain(outline, Some(stroke), fill))
    }

    /// An arrow at each knot. By default it is a third of the piece, and so ends at a Bezier
    /// control point.
    fn tangents(&self, curve: &dyn Curve, scale: Option<f64>) -> Shape {
        let knots = curve.breakpoints();
        let arrow = |(index, &t): (usize, &f64)| {
            let piece = index.min(knots.len() - 2);
            let (point, third) = (curve.eval(t), (knots[piece + 1] - knots[piece]) / 3.0);
            [point, point + curve.derivative(t, 1) * scale.unwrap_or(third), DVec3::NAN]
        };
        let lines: Arc<[_]> = knots.iter().enumerate().flat_map(arrow).collect();
        let arrow = Some(Arrow { ends: [false, true], head: ArrowHead::Stealth, length: 8.0 });
        Shape::stroked(
            Outline::line(lines),
            StrokeStyle { arrow, ..self.construction_stroke(self.theme.foreground(), 1.0) },
        )
    }

    pub fn construction_line(&self, points: Vec<DVec3>, color: Color, width: f64) -> Shape {
        Shape::stroked(Outline::line(points), self.construction_stroke(color, width))
    }

    pub fn dots(&self, mut points: Vec<DVec3>, size: f64, color: Color) -> Shape {
        points.retain(|point| point.is_finite());
        Shape::Markers(Box::new(Markers {
            hidden: self.construction_hidden(),
            ..Markers::dots(points, size, color)
        }))
    }

    fn hollow_markers(&self, mut points: Vec<DVec3>, marker: MarkerShape, color: Color) -> Shape {
        points.retain(|point| point.is_finite());
        let (outline, hidden) =
            (Some(StrokeStyle::solid(color, 1.3).pen), self.construction_hidden());
        Shape::Markers(Box::new(Markers {
            marker,
            outline,
            hidden,
            ..Markers::dots(points, 6.0, self.theme.opaque_background)
        }))
    }

    fn construction_stroke(&self, color: Color, width: f64) -> StrokeStyle {
        StrokeStyle { hidden: self.construction_hidden(), ..StrokeStyle::solid(color, width) }
    }

    fn construction_hidden(&self) -> HiddenStyle {
        self.style.hidden.unwrap_or(HiddenStyle::Hide)
    }

    fn palette_color(&self, index: usize) -> Color {
        self.theme.palette[index % self.theme.palette.len()]
    }

    fn missing_feature(&self, value: ValueReader, what: &str) -> Diagnostic {
        value.node.error(format!("this `{}` has no {what}", self.object_type.name), "remove this")
    }
}

/// The points that the user gave: those that it passes through, or else its control points.
fn defining_points(outline: &Outline) -> Option<Vec<DVec3>> {
    let mut points =
        outline.data_points().map(<[_]>::to_vec).or_else(|| outline.control_points())?;
    if let Outline::BSpline(spline) = outline {
        // A closed B-spline stores its first `degree` points again at the end.
        let (count, degree) = (points.len(), spline.degree());
        if count > 2 * degree && points[..degree] == points[count - degree..] {
            points.truncate(count - degree);
        }
    }
    Some(points)
}

/// A curvature comb: its teeth, which point away from the centres of curvature, and the line
/// through their tips.
fn comb(curve: &dyn Curve, scale: Option<f64>) -> [Vec<DVec3>; 2] {
    const STEPS: usize = 480;
    const STEPS_PER_TOOTH: usize = 6;
    let (start, end) = curve.domain().into_inner();
    let parameters = (0..=STEPS).map(|step| start + (end - start) * (step as f64 / STEPS as f64));
    let samples: Vec<_> =
        parameters.map(|t| (curve.eval(t), curve.curvature(t).unwrap_or(DVec3::NAN))).collect();
    let mut sizes: Vec<_> = samples
        .iter()
        .map(|(_, curvature)| curvature.length())
        .filter(|it| it.is_finite())
        .collect();
    sizes.sort_by(f64::total_cmp);
    // Scale by the 95th percentile, since the maximum at a cusp would shrink the rest to nothing.
    let typical = sizes.get(sizes.len() * 19 / 20).copied().unwrap_or(0.0);
    let extent: Bounds = samples.iter().map(|sample| sample.0).filter(|p| p.is_finite()).collect();
    let tooth_length = 0.12 * extent.size().length();
    let tip = |&(point, curvature): &(DVec3, DVec3)| match scale {
        Some(scale) => point - curvature * scale,
        None => {
            point
                - (curvature * (tooth_length / typical.max(1e-9 / tooth_length)))
                    .clamp_length_max(2.5 * tooth_length)
        }
    };
    let teeth = samples
        .iter()
        .step_by(STEPS_PER_TOOTH)
        .flat_map(|sample| [sample.0, tip(sample), DVec3::NAN]);
    [teeth.collect(), samples.iter().map(tip).collect()]
}

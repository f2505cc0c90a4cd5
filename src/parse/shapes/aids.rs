//! What `show` and `labels` add to a curve. They become ordinary objects, which later stages draw
//! like any other.

use std::sync::Arc;

use glam::DVec3;

use super::source::Source;
use crate::color::Color;
use crate::curve::{Curve, hull_edges};
use crate::drawing::FillRule;
use crate::error::Diagnostic;
use crate::format::objects::AID;
use crate::format::words::{AIDS, Aid};
use crate::geometry::Bounds;
use crate::parse::field::{Field, Reading};
use crate::scene::{Arrow, Flat, Head, Hidden, Ink, Marker, Markers, Outline, Shape};

pub const GUIDE: Color = Color::from_bytes([0x8a; 3]);

/// One entry of `show`, and any number that goes with it.
struct Request<'a> {
    aid: Aid,
    number: Option<Field<'a>>,
    field: Field<'a>,
}

/// The shapes that go under a curve, and over it.
#[derive(Default)]
struct Layers {
    under: Vec<Shape>,
    over: Vec<Shape>,
}

impl<'a> Source<'a> {
    pub fn aids(&self, flat: &Flat) -> Reading<(Vec<Shape>, Vec<Shape>)> {
        let mut layers = Layers::default();
        for request in self.requests()? {
            self.aid(&request, flat, &mut layers)?;
        }
        if let Some(labels) = self.fields.get("labels") {
            let points =
                own_points(&flat.outline).ok_or_else(|| self.lacks(labels, "points to label"))?;
            layers.over.extend(self.point_labels(&points)?);
        }
        Ok((layers.under, layers.over))
    }

    fn requests(&self) -> Reading<Vec<Request<'a>>> {
        let mut requests = Vec::new();
        for field in self.fields.get("show").into_iter().flat_map(Field::one_or_many) {
            if field.node.is_table() {
                let table = field.table(AID)?;
                let given = AIDS.iter().filter_map(|&(name, aid)| Some((aid, table.get(name)?)));
                requests.extend(given.map(|(aid, number)| Request {
                    aid,
                    number: Some(number),
                    field,
                }));
            } else {
                requests.push(Request { aid: field.word(&AIDS)?, number: None, field });
            }
        }
        requests.sort_by_key(|request| request.aid);
        Ok(requests)
    }

    fn aid(&self, request: &Request, flat: &Flat, layers: &mut Layers) -> Reading<()> {
        let (outline, lacks) = (&flat.outline, |what| self.lacks(request.field, what));
        let color = flat.ink.as_ref().map_or(Color::BLACK, |ink| ink.pen.color);
        let controls = || outline.control_points().ok_or_else(|| lacks("control points"));
        let points = || own_points(outline).ok_or_else(|| lacks("control or data points"));
        let curve = || outline.curve().ok_or_else(|| lacks("parameter"));
        let scale = || request.number.map(Field::number).transpose();
        match request.aid {
            Aid::Hull => layers.under.push(self.hull(&controls().or_else(|_| points())?, color)),
            Aid::Polygon => {
                layers.under.push(self.guide(controls().or_else(|_| points())?, GUIDE, 1.0))
            }
            Aid::Comb => {
                let [teeth, tips] = comb(&*curve()?, scale()?);
                let faint = Color { alpha: 0.45 * color.alpha, ..color };
                layers.under.extend([self.guide(teeth, faint, 0.6), self.guide(tips, faint, 0.9)]);
            }
            Aid::Tangents => layers.over.push(self.tangents(&*curve()?, scale()?)),
            Aid::Points if outline.data_points().is_some() => {
                layers.over.push(self.dots(points()?, 6.5, color))
            }
            Aid::Points | Aid::ControlPoints => {
                layers.over.push(self.rings(controls()?, Marker::Circle, color))
            }
            Aid::Knots => {
                let curve = curve()?;
                let joints = curve.breakpoints().into_iter().map(|t| curve.eval(t)).collect();
                layers.over.push(self.rings(joints, Marker::Diamond, color));
            }
            Aid::Construction | Aid::Split => {
                let pieces = outline.to_bezier().filter(|_| outline.control_points().is_some());
                let pieces = pieces.ok_or_else(|| lacks("control points"))?;
                let (start, end) = pieces.domain().into_inner();
                let at = |t: Field| {
                    pieces.check_parameter(t.number()?).map_err(|e| t.node.locate(e.into()))
                };
                let t = request.number.map_or(Ok(start.midpoint(end)), at)?;
                if request.aid == Aid::Split {
                    let (first, second) = pieces.piece_at(t).split(t);
                    for (index, half) in [first, second].into_iter().enumerate() {
                        let (color, width) = (
                            self.accent(index),
                            flat.ink.as_ref().map_or(2.0, |ink| ink.pen.width),
                        );
                        let controls = half.control_points();
                        layers.under.push(self.guide(controls.clone(), color, 1.0));
                        layers.over.push(Shape::stroked(
                            Outline::Bezier(half.into()),
                            self.aid_ink(color, width + 0.5),
                        ));
                        layers.over.push(self.rings(controls, Marker::Circle, color));
                    }
                } else if let Outline::BSpline(spline) = outline {
                    self.construction(&spline.levels(t), layers)?;
                } else {
                    self.construction(&pieces.piece_at(t).levels(t), layers)?;
                }
            }
        }
        Ok(())
    }

    fn construction(&self, levels: &[Vec<DVec3>], layers: &mut Layers) -> Reading<()> {
        for (round, level) in levels.iter().enumerate().skip(1) {
            let color = self.accent(round - 1);
            if level.len() > 1 {
                layers.under.push(self.guide(level.clone(), color, 1.2));
            }
            layers.over.push(self.dots(
                level.clone(),
                if level.len() > 1 { 5.5 } else { 8.0 },
                color,
            ));
            layers.over.extend(self.level_labels(level, round, color)?);
        }
        Ok(())
    }

    fn hull(&self, points: &[DVec3], color: Color) -> Shape {
        let edges = hull_edges(points);
        let ink = self.aid_ink(Color { alpha: 0.3 * color.alpha, ..color }, 0.8);
        if edges.len() < 3 || edges.array_windows().any(|[a, b]| a[1] != b[0]) {
            let lines: Arc<[_]> =
                edges.iter().flat_map(|&[from, to]| [from, to, DVec3::NAN]).collect();
            return Shape::stroked(Outline::line(lines), ink);
        }
        let outline =
            Outline::Polyline { points: edges.iter().map(|edge| edge[0]).collect(), closed: true };
        let fill = Some((Color { alpha: 0.08 * color.alpha, ..color }, FillRule::NonZero));
        Shape::Flat(Flat { outline, ink: Some(ink), fill })
    }

    fn tangents(&self, curve: &dyn Curve, scale: Option<f64>) -> Shape {
        let knots = curve.breakpoints();
        let arrow = |(index, &t): (usize, &f64)| {
            let piece = index.min(knots.len() - 2);
            let (point, third) = (curve.eval(t), (knots[piece + 1] - knots[piece]) / 3.0);
            [point, point + curve.derivative(t, 1) * scale.unwrap_or(third), DVec3::NAN]
        };
        let lines: Arc<[_]> = knots.iter().enumerate().flat_map(arrow).collect();
        let arrow = Some(Arrow { ends: [false, true], head: Head::Stealth, length: 8.0 });
        Shape::stroked(
            Outline::line(lines),
            Ink { arrow, ..self.aid_ink(self.theme.contrast(), 1.0) },
        )
    }

    pub fn guide(&self, points: Vec<DVec3>, color: Color, width: f64) -> Shape {
        Shape::stroked(Outline::line(points), self.aid_ink(color, width))
    }

    pub fn dots(&self, mut points: Vec<DVec3>, size: f64, color: Color) -> Shape {
        points.retain(|point| point.is_finite());
        Shape::Markers(Box::new(Markers {
            hidden: self.aid_hidden(),
            ..Markers::dots(points, size, color)
        }))
    }

    fn rings(&self, mut points: Vec<DVec3>, marker: Marker, color: Color) -> Shape {
        points.retain(|point| point.is_finite());
        let (outline, hidden) = (Some(Ink::plain(color, 1.3).pen), self.aid_hidden());
        Shape::Markers(Box::new(Markers {
            marker,
            outline,
            hidden,
            ..Markers::dots(points, 6.0, self.theme.paper)
        }))
    }

    fn aid_ink(&self, color: Color, width: f64) -> Ink {
        Ink { hidden: self.aid_hidden(), ..Ink::plain(color, width) }
    }

    fn aid_hidden(&self) -> Hidden {
        self.dress.hidden.unwrap_or(Hidden::Hide)
    }

    fn accent(&self, index: usize) -> Color {
        self.theme.palette[index % self.theme.palette.len()]
    }

    fn lacks(&self, field: Field, what: &str) -> Diagnostic {
        field.node.error(format!("this `{}` has no {what}", self.kind.name), "remove this")
    }
}

/// The points that the user gave: those that it passes through, or else its control points.
fn own_points(outline: &Outline) -> Option<Vec<DVec3>> {
    let mut points =
        outline.data_points().map(<[_]>::to_vec).or_else(|| outline.control_points())?;
    if let Outline::BSpline(spline) = outline {
        // A closed one ends with its first points again.
        let (count, degree) = (points.len(), spline.degree());
        if count > 2 * degree && points[..degree] == points[count - degree..] {
            points.truncate(count - degree);
        }
    }
    Some(points)
}

/// The teeth of a curvature comb, which point away from the centres, and the line through their tips.
fn comb(curve: &dyn Curve, scale: Option<f64>) -> [Vec<DVec3>; 2] {
    const STEPS: usize = 480;
    const STEPS_A_TOOTH: usize = 6;
    let (start, end) = curve.domain().into_inner();
    let parameters = (0..=STEPS).map(|step| start + (end - start) * (step as f64 / STEPS as f64));
    let samples: Vec<_> =
        parameters.map(|t| (curve.eval(t), curve.curvature(t).unwrap_or(DVec3::NAN))).collect();
    let mut sizes: Vec<_> =
        samples.iter().map(|(_, bend)| bend.length()).filter(|it| it.is_finite()).collect();
    sizes.sort_by(f64::total_cmp);
    // A cusp would otherwise shrink every other tooth to nothing.
    let typical = sizes.get(sizes.len() * 19 / 20).copied().unwrap_or(0.0);
    let extent: Bounds = samples.iter().map(|sample| sample.0).filter(|p| p.is_finite()).collect();
    let reach = 0.12 * extent.size().length();
    let tip = |&(point, bend): &(DVec3, DVec3)| match scale {
        Some(scale) => point - bend * scale,
        None => point - (bend * (reach / typical.max(1e-9 / reach))).clamp_length_max(2.5 * reach),
    };
    let teeth = samples
        .iter()
        .step_by(STEPS_A_TOOTH)
        .flat_map(|sample| [sample.0, tip(sample), DVec3::NAN]);
    [teeth.collect(), samples.iter().map(tip).collect()]
}

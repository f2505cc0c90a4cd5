use std::sync::Arc;

use glam::{DAffine3, DVec3, Vec4Swizzles};

use super::annotation::Annotation;
use super::frame::{Axes, ColorBar, Legend};
use super::ink::{Hidden, Ink};
use super::label::Label;
use super::markers::Markers;
use super::outline::Outline;
use super::placed::Placed;
use super::solid::{ColorScale, Pigment, Solid};
use crate::color::Color;
use crate::curve::{Curve, PiecewiseBezier};
use crate::drawing::FillRule;
use crate::geometry::Bounds;
use crate::text::Block;
use crate::trace;

#[derive(Clone, Debug)]
pub struct Object {
    /// The `type` that it was given. What is drawn on behalf of another object has none.
    pub kind: Option<&'static str>,
    pub id: Option<Arc<str>>,
    pub shape: Shape,
    /// Shared, because a large scene is mostly objects with the same one.
    pub transform: Option<Arc<DAffine3>>,
    pub space: Space,
    /// Whether it is drawn smoothly over the finished, zoomed pixels.
    pub is_overlay: bool,
    /// Its name in the legend.
    pub legend: Option<Arc<Block>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Space {
    World,
    /// Coordinates skip the camera, and whole numbers are the centres of pixels.
    Pixel,
}

#[derive(Clone, Debug)]
pub enum Shape {
    /// Stands for this many objects that follow it, and draws nothing itself.
    Group(usize),
    Flat(Flat),
    Markers(Box<Markers>),
    Solid(Box<Solid>),
    Label(Box<Label>),
    Annotation(Box<Annotation>),
    Axes(Box<Axes>),
    Legend(Box<Legend>),
    ColorBar(Box<ColorBar>),
}

/// A line or an unlit area.
#[derive(Clone, Debug)]
pub struct Flat {
    pub outline: Outline,
    pub ink: Option<Ink>,
    pub fill: Option<(Color, FillRule)>,
}

/// How closely the points of [`Object::survey`] must follow the shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// They need only surround it.
    Hull,
    /// To about a pixel.
    Framing,
    /// To about six digits.
    Fine,
}

impl From<Shape> for Object {
    fn from(shape: Shape) -> Self {
        let (kind, id, transform, legend) = (None, None, None, None);
        Self { kind, id, shape, transform, space: Space::World, is_overlay: false, legend }
    }
}

impl Shape {
    pub fn stroked(outline: Outline, ink: Ink) -> Self {
        Self::Flat(Flat { outline, ink: Some(ink), fill: None })
    }
}

impl Object {
    pub fn transform(&self) -> DAffine3 {
        self.transform.as_deref().copied().unwrap_or(DAffine3::IDENTITY)
    }

    /// The curve that it draws, after its transform.
    pub fn curve(&self) -> Option<Placed> {
        let Shape::Flat(flat) = &self.shape else { return None };
        Some(Placed { curve: flat.outline.curve()?, transform: self.transform() })
    }

    /// Whether its transform takes an upright box to an upright box.
    pub fn keeps_axes(&self) -> bool {
        let matrix = self.transform().matrix3;
        (0..3).all(|row| matrix.row(row).cmpne(DVec3::ZERO).bitmask().count_ones() <= 1)
    }

    /// Whether it is text that shows through whatever is in front of it.
    pub fn is_shown_label(&self) -> bool {
        matches!(&self.shape, Shape::Label(label) if label.hidden == Hidden::Show)
    }

    /// Whether a legend can have an entry for it.
    pub fn can_be_named(&self) -> bool {
        self.kind.is_some()
            && matches!(self.shape, Shape::Flat(_) | Shape::Markers(_) | Shape::Solid(_))
    }

    pub fn color_scale(&self) -> Option<&ColorScale> {
        let Shape::Solid(solid) = &self.shape else { return None };
        if let Pigment::Scale(scale) = &solid.coat.as_ref()?.pigment { Some(scale) } else { None }
    }

    pub fn bounds(&self, detail: Detail) -> Bounds {
        let transform = self.transform();
        if let (Shape::Solid(solid), true) =
            (&self.shape, self.keeps_axes() || detail == Detail::Hull)
        {
            let corners = solid.surface.bounds().corners().into_iter();
            return corners.map(|corner| transform.transform_point3(corner)).collect();
        }
        let mut bounds = Bounds::EMPTY;
        self.survey(detail, |point| bounds = bounds.including(point));
        bounds
    }

    /// Visits finite points, after the transform, that stand for the shape when it is measured.
    pub fn survey(&self, detail: Detail, mut visit: impl FnMut(DVec3)) {
        let visit = |point: DVec3| {
            let point = self.transform.as_ref().map_or(point, |to| to.transform_point3(point));
            if point.is_finite() {
                visit(point);
            }
        };
        match &self.shape {
            Shape::Flat(flat) => survey_flat(flat, detail, visit),
            Shape::Markers(markers) => markers.points.iter().copied().for_each(visit),
            Shape::Solid(solid) => solid.surface.framing_points().iter().copied().for_each(visit),
            Shape::Label(label) => [label.at].into_iter().for_each(visit),
            Shape::Annotation(mark) => mark.measure.points().iter().copied().for_each(visit),
            Shape::Group(_) | Shape::Axes(_) | Shape::Legend(_) | Shape::ColorBar(_) => {}
        }
    }
}

fn survey_flat(flat: &Flat, detail: Detail, mut visit: impl FnMut(DVec3)) {
    let is_filled = flat.fill.is_some();
    let lines = match &flat.outline {
        Outline::Polyline { points, .. } => return points.iter().copied().for_each(visit),
        Outline::Path(subpaths) => {
            return subpaths.iter().for_each(|part| survey_pieces(&part.curve, detail, &mut visit));
        }
        Outline::Lagrange(curve) => trace::sketch_smooth(&**curve),
        Outline::Newton(curve) => trace::sketch_smooth(&**curve),
        Outline::Graph(curve) | Outline::Parametric(curve) => trace::sketch_formula(curve),
        Outline::Implicit(curve) => trace::sketch_implicit(&curve.0, curve.1),
        outline => {
            outline.to_bezier().iter().for_each(|curve| survey_pieces(curve, detail, &mut visit));
            Vec::new()
        }
    };
    match (&flat.outline, lines.iter().flatten().next()) {
        (Outline::Ellipse(arc), _) if is_filled => visit(arc.center),
        (Outline::Graph(_), Some(first)) if is_filled => visit(first.with_y(0.0)),
        _ => {}
    }
    lines.into_iter().flatten().for_each(visit);
}

fn survey_pieces(curve: &PiecewiseBezier, detail: Detail, visit: &mut impl FnMut(DVec3)) {
    let (most, in_all) = match detail {
        Detail::Hull => return curve.pieces().flatten().for_each(|c| visit(c.xyz() / c.w)),
        Detail::Framing => (12 * curve.degree(), 1 << 12),
        Detail::Fine => (1024, 1 << 20),
    };
    let steps = (in_all / curve.pieces().len()).clamp(4, most);
    for &[start, end] in curve.breakpoints().array_windows() {
        let at = |step: usize| start + (end - start) * (step as f64 / steps as f64);
        (0..steps).for_each(|step| visit(curve.eval(at(step))));
    }
    visit(curve.eval(*curve.domain().end()));
}

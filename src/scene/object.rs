//! An object of a scene, and its bounds.

use std::sync::Arc;

use glam::{DAffine3, DVec3, Vec4Swizzles};

use super::annotation::Annotation;
use super::guides::{Axes, ColorBar, Legend};
use super::hatch::Hatch;
use super::label::Label;
use super::markers::Markers;
use super::outline::Outline;
use super::solid::{BaseColor, ColorScale, Solid};
use super::stroke_style::{HiddenStyle, StrokeStyle};
use super::transformed_curve::TransformedCurve;
use crate::base::Bounds;
use crate::base::color::Color;
use crate::base::error::NodeId;
use crate::geometry::curve::{Curve, PiecewiseBezier};
use crate::geometry::sampling::{
    sample_formula_for_bounds, sample_implicit_for_bounds, sample_smooth_for_bounds,
};
use crate::render::display_list::FillRule;
use crate::text::TextBlock;

/// A shape, with its placement and identity.
#[derive(Clone, Debug)]
pub struct Object {
    /// The `type` in the scene file. A generated object, such as a control polygon, has none.
    pub kind: Option<&'static str>,
    pub id: Option<Arc<str>>,
    pub shape: Shape,
    /// Shared, because most objects in a large scene have the same transform.
    pub transform: Option<Arc<DAffine3>>,
    pub space: CoordinateSpace,
    /// Whether it is drawn anti-aliased, on top of the zoomed pixels.
    pub is_overlay: bool,
    /// Its label in the legend.
    pub legend: Option<Arc<TextBlock>>,
    /// Its table in the scene file. A generated object has none.
    pub source: Option<NodeId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CoordinateSpace {
    World,
    /// The camera does not apply, and whole numbers are pixel centres.
    Pixel,
}

#[derive(Clone, Debug)]
pub enum Shape {
    /// A group of the next so many objects. It draws nothing itself.
    Group(usize),
    Outlined(Outlined),
    Markers(Box<Markers>),
    Solid(Box<Solid>),
    Label(Box<Label>),
    Annotation(Box<Annotation>),
    Axes(Box<Axes>),
    Legend(Box<Legend>),
    ColorBar(Box<ColorBar>),
}

/// An outline that is stroked, filled without lighting, or both.
#[derive(Clone, Debug)]
pub struct Outlined {
    pub outline: Outline,
    pub stroke: Option<StrokeStyle>,
    pub fill: Option<Color>,
    /// Which areas are inside, for a fill, a hatch or a solid that is swept from it.
    pub fill_rule: FillRule,
    pub hatch: Option<Arc<Hatch>>,
    /// Whether its fill hides the lines behind it. By default it does if it is opaque.
    pub occludes: Option<bool>,
    /// Whether the stroke goes all round the area that a fill would cover.
    pub is_closed: bool,
}

/// How closely the points of [`Object::visit_bounding_points`] must follow the shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoundsAccuracy {
    /// Their convex hull need only contain the shape.
    Hull,
    /// To about a pixel.
    Framing,
    /// To about six digits.
    Fine,
}

impl From<Shape> for Object {
    fn from(shape: Shape) -> Self {
        let (kind, id, transform, legend) = (None, None, None, None);
        Self {
            kind,
            id,
            shape,
            transform,
            space: CoordinateSpace::World,
            is_overlay: false,
            legend,
            source: None,
        }
    }
}

impl Outlined {
    /// An outline that layout or a construction draws, with just a stroke and a fill.
    pub fn plain(outline: Outline, stroke: Option<StrokeStyle>, fill: Option<Color>) -> Self {
        let fill_rule = FillRule::NonZero;
        Self { outline, stroke, fill, fill_rule, hatch: None, occludes: None, is_closed: false }
    }

    /// Whether it reaches to its [`Outline::closing_corners`], by its fill or by its stroke.
    pub fn is_area(&self) -> bool {
        self.fill.is_some() || self.hatch.is_some() || self.is_closed
    }

    /// Visits finite points whose convex hull holds it, but for the ends of any poles.
    pub(super) fn visit_hull_points(&self, mut visit: impl FnMut(DVec3)) {
        visit_outline_points(self, BoundsAccuracy::Hull, |point| {
            if point.is_finite() {
                visit(point);
            }
        });
    }
}

impl Shape {
    /// What is left of a shape that has been removed.
    pub const EMPTY: Self = Self::Group(0);

    pub fn stroked(outline: Outline, style: StrokeStyle) -> Self {
        Self::Outlined(Outlined::plain(outline, Some(style), None))
    }
}

impl Object {
    pub fn transform(&self) -> DAffine3 {
        self.transform.as_deref().copied().unwrap_or(DAffine3::IDENTITY)
    }

    /// Returns its outline as one parametric curve, after its transform.
    pub fn curve(&self) -> Option<TransformedCurve> {
        let Shape::Outlined(outlined) = &self.shape else { return None };
        let Outlined { outline, is_closed, .. } = outlined;
        let curve = if *is_closed { outline.closed_curve() } else { outline.curve() };
        Some(TransformedCurve { curve: curve?, transform: self.transform() })
    }

    /// Whether its transform maps axis-aligned boxes to axis-aligned boxes.
    pub fn is_axis_aligned(&self) -> bool {
        let matrix = self.transform().matrix3;
        (0..3).all(|row| matrix.row(row).cmpne(DVec3::ZERO).bitmask().count_ones() <= 1)
    }

    /// Whether it is a label that is drawn even when something is in front of it.
    pub fn is_always_visible_label(&self) -> bool {
        matches!(&self.shape, Shape::Label(label) if label.hidden == HiddenStyle::Show)
    }

    /// Whether a legend can have an entry for it.
    pub fn can_have_legend_entry(&self) -> bool {
        self.kind.is_some()
            && matches!(self.shape, Shape::Outlined(_) | Shape::Markers(_) | Shape::Solid(_))
    }

    pub fn color_scale(&self) -> Option<&ColorScale> {
        let Shape::Solid(solid) = &self.shape else { return None };
        if let BaseColor::Scale(scale) = &solid.material.as_ref()?.base_color {
            Some(scale)
        } else {
            None
        }
    }

    /// Returns the bounding box after the transform, ignoring stroke widths and label sizes.
    pub fn bounds(&self, accuracy: BoundsAccuracy) -> Bounds {
        let transform = self.transform();
        if let (Shape::Solid(solid), true) =
            (&self.shape, self.is_axis_aligned() || accuracy == BoundsAccuracy::Hull)
            && !solid.surface.bounds().is_empty()
        {
            let corners = solid.surface.bounds().corners().into_iter();
            return corners.map(|corner| transform.transform_point3(corner)).collect();
        }
        let mut bounds = Bounds::EMPTY;
        self.visit_bounding_points(accuracy, |point| bounds = bounds.including(point));
        bounds
    }

    /// Visits finite points, after the transform, whose bounds approximate those of the shape.
    pub fn visit_bounding_points(&self, accuracy: BoundsAccuracy, mut visit: impl FnMut(DVec3)) {
        let visit = |point: DVec3| {
            let point = self.transform.as_ref().map_or(point, |to| to.transform_point3(point));
            if point.is_finite() {
                visit(point);
            }
        };
        match &self.shape {
            Shape::Outlined(outlined) => visit_outline_points(outlined, accuracy, visit),
            Shape::Markers(markers) => markers.points.iter().copied().for_each(visit),
            Shape::Solid(solid) => solid.surface.framing_points().iter().copied().for_each(visit),
            Shape::Label(label) => [label.position].into_iter().for_each(visit),
            Shape::Annotation(it) => it.measurement.points().iter().copied().for_each(visit),
            Shape::Group(_) | Shape::Axes(_) | Shape::Legend(_) | Shape::ColorBar(_) => {}
        }
    }
}

fn visit_outline_points(
    outlined: &Outlined,
    accuracy: BoundsAccuracy,
    mut visit: impl FnMut(DVec3),
) {
    let is_area = outlined.is_area();
    let lines = match &outlined.outline {
        Outline::Polyline { points, .. } => return points.iter().copied().for_each(visit),
        Outline::Path(subpaths) => {
            return subpaths
                .iter()
                .for_each(|part| visit_bezier_points(&part.curve, accuracy, &mut visit));
        }
        Outline::Modified(it) if accuracy == BoundsAccuracy::Fine => {
            return it.measure(accuracy).points().for_each(visit);
        }
        Outline::Modified(it) => return it.extent().points().for_each(visit),
        outline => sampled_polylines(outline).unwrap_or_else(|| {
            outline
                .to_bezier()
                .iter()
                .for_each(|curve| visit_bezier_points(curve, accuracy, &mut visit));
            &[]
        }),
    };
    // As an area, an arc is a sector, and a graph reaches down to the x axis.
    match (&outlined.outline, lines.iter().flatten().next()) {
        (Outline::Ellipse(arc), _) if is_area => visit(arc.center),
        (Outline::Graph(_), Some(first)) if is_area => visit(first.with_y(0.0)),
        _ => {}
    }
    lines.iter().flatten().copied().for_each(visit);
}

/// Returns the cached samples of an outline that has no Bezier form.
fn sampled_polylines(outline: &Outline) -> Option<&[Vec<DVec3>]> {
    Some(match outline {
        Outline::Lagrange(curve) => curve.bounding_polylines(|it| sample_smooth_for_bounds(it)),
        Outline::Newton(curve) => curve.bounding_polylines(|it| sample_smooth_for_bounds(it)),
        Outline::Graph(curve) | Outline::Parametric(curve) => {
            curve.bounding_polylines(sample_formula_for_bounds)
        }
        Outline::Implicit(curve) => curve
            .bounding_polylines(|(formula, domain)| sample_implicit_for_bounds(formula, *domain)),
        _ => return None,
    })
}

/// Returns polylines that follow `outline` closely. A closed one ends at its first point.
///
/// For a modified outline that is filled, they are the boundary of what is left of the fill.
pub(super) fn bounding_polylines(outline: &Outline) -> Vec<Vec<DVec3>> {
    let Outline::Modified(modified) = outline else {
        return polylines_at(outline, BoundsAccuracy::Fine);
    };
    let extent = modified.measure(BoundsAccuracy::Fine);
    let close = |polygon: &Vec<DVec3>| [polygon, &polygon[..1]].concat();
    if extent.polygons.is_empty() {
        extent.lines
    } else {
        extent.polygons.iter().map(close).collect()
    }
}

/// Returns polylines that follow an outline that is not modified.
pub(super) fn polylines_at(outline: &Outline, accuracy: BoundsAccuracy) -> Vec<Vec<DVec3>> {
    let flatten = |curve: &PiecewiseBezier| {
        let mut line = Vec::new();
        visit_bezier_points(curve, accuracy, &mut |point| line.push(point));
        line
    };
    sampled_polylines(outline).map_or_else(|| outline.polylines_by(flatten), <[_]>::to_vec)
}

fn visit_bezier_points(
    curve: &PiecewiseBezier,
    accuracy: BoundsAccuracy,
    visit: &mut impl FnMut(DVec3),
) {
    let (max_steps, total_steps) = match accuracy {
        BoundsAccuracy::Hull => return curve.pieces().flatten().for_each(|c| visit(c.xyz() / c.w)),
        BoundsAccuracy::Framing => (12 * curve.degree(), 1 << 12),
        BoundsAccuracy::Fine => (1024, 1 << 20),
    };
    let steps = (total_steps / curve.pieces().len()).clamp(4, max_steps);
    for &[start, end] in curve.breakpoints().array_windows() {
        let at = |step: usize| start + (end - start) * (step as f64 / steps as f64);
        (0..steps).for_each(|step| visit(curve.eval(at(step))));
    }
    visit(curve.eval(*curve.domain().end()));
}

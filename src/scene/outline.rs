//! Every kind of line and curve.

use std::borrow::Cow;
use std::sync::Arc;

use glam::DVec3;

use super::closed_curve::ClosedCurve;
use super::ellipse::Ellipse;
use super::sampled_curve::SampledCurve;
use crate::base::Rect;
use crate::geometry::curve::{BSpline, Curve, Hermite, Lagrange, Newton, PiecewiseBezier};
use crate::geometry::expr::{Formula, FormulaCurve};

/// A shape that can be stroked and filled.
#[derive(Clone, Debug)]
pub enum Outline {
    /// A point that is not finite breaks the line.
    Polyline {
        points: Arc<[DVec3]>,
        closed: bool,
    },
    Ellipse(Box<Ellipse>),
    Path(Vec<Subpath>),
    Bezier(PiecewiseBezier),
    Hermite(Arc<Hermite>),
    BSpline(Arc<BSpline>),
    Lagrange(SampledCurve<Lagrange>),
    Newton(SampledCurve<Newton>),
    Graph(SampledCurve<FormulaCurve>),
    Parametric(SampledCurve<FormulaCurve>),
    /// The zero set of a formula within a rectangle.
    Implicit(SampledCurve<(Formula<2>, Rect)>),
}

#[derive(Clone, Debug)]
pub struct Subpath {
    pub curve: PiecewiseBezier,
    pub closed: bool,
}

impl Outline {
    pub fn line(points: impl Into<Arc<[DVec3]>>) -> Self {
        Self::Polyline { points: points.into(), closed: false }
    }

    /// Returns it as one parametric curve, or `None` if it is implicit or has several parts.
    pub fn curve(&self) -> Option<Arc<dyn Curve>> {
        Some(match self {
            Self::Polyline { points, closed } => {
                let corners = points.iter().chain(points.first().filter(|_| *closed));
                Arc::new(PiecewiseBezier::new(&corners.copied().collect::<Vec<_>>(), 1).ok()?)
            }
            Self::Ellipse(ellipse) => Arc::new(Ellipse::clone(ellipse)),
            Self::Path(subpaths) if subpaths.len() == 1 => Arc::new(subpaths[0].curve.clone()),
            Self::Path(_) | Self::Implicit(_) => return None,
            Self::Bezier(curve) => Arc::new(curve.clone()),
            Self::Hermite(curve) => curve.clone(),
            Self::BSpline(curve) => curve.clone(),
            Self::Lagrange(sampled) => sampled.curve.clone(),
            Self::Newton(sampled) => sampled.curve.clone(),
            Self::Graph(sampled) | Self::Parametric(sampled) => sampled.curve.clone(),
        })
    }

    /// Like [`Self::curve`], but goes all round the area that a fill would cover.
    pub fn closed_curve(&self) -> Option<Arc<dyn Curve>> {
        Some(ClosedCurve::through(self.curve()?, |ends| self.closing_corners(ends)))
    }

    /// Returns the corners through which the boundary of its area runs from the `last` point of a
    /// branch back to the `first`: an arc's centre, or two points on the x axis under a graph.
    pub fn closing_corners(&self, [last, first]: [DVec3; 2]) -> Vec<DVec3> {
        match self {
            Self::Ellipse(arc) if !arc.is_full() => vec![arc.center],
            Self::Graph(_) => vec![last.with_y(0.0), first.with_y(0.0)],
            _ => Vec::new(),
        }
    }

    /// Returns it as Bezier pieces, if it is one curve whose conversion is exact and numerically
    /// stable.
    pub fn to_bezier(&self) -> Option<Cow<'_, PiecewiseBezier>> {
        match self {
            Self::Bezier(curve) => Some(Cow::Borrowed(curve)),
            Self::Ellipse(ellipse) => Some(Cow::Owned(ellipse.to_bezier())),
            Self::Hermite(curve) => Some(Cow::Owned(curve.to_bezier())),
            Self::BSpline(curve) => Some(Cow::Owned(curve.to_bezier())),
            _ => None,
        }
    }

    /// Returns the vertices of its control polygon, if it has one.
    pub fn control_points(&self) -> Option<Vec<DVec3>> {
        match self {
            Self::BSpline(curve) => Some(curve.control_points()),
            Self::Bezier(_) | Self::Hermite(_) => Some(self.to_bezier()?.control_points()),
            _ => None,
        }
    }

    /// Returns the points that it interpolates, if any.
    pub fn data_points(&self) -> Option<&[DVec3]> {
        match self {
            Self::Polyline { points, .. } => Some(points),
            Self::Hermite(curve) => Some(curve.points()),
            Self::Lagrange(curve) => Some(curve.points()),
            Self::Newton(curve) => Some(curve.points()),
            _ => None,
        }
    }

    /// Returns its knot vector, or the parameters of its data points.
    pub fn knots(&self) -> Option<Vec<f64>> {
        match self {
            Self::BSpline(curve) => Some(curve.knots().to_vec()),
            Self::Lagrange(curve) => Some(curve.knots().to_vec()),
            Self::Newton(curve) => Some(curve.knots().to_vec()),
            Self::Hermite(curve) => Some(curve.breakpoints()),
            Self::Bezier(curve) => Some(curve.breakpoints()),
            _ => None,
        }
    }
}

//! Every kind of line and curve.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use glam::{DMat4, DVec3, DVec4};

use super::closed_curve::ClosedCurve;
use super::ellipse::Ellipse;
use super::sampled_curve::SampledCurve;
use super::transformed_curve::ProjectedCurve;
use crate::base::{Bounds, Rect};
use crate::geometry::curve::{BSpline, Curve, Hermite, Lagrange, Newton, PiecewiseBezier};
use crate::geometry::expr::{Formula, FormulaCurve};
use crate::geometry::region::ClipRegion;
use crate::render::display_list::FillRule;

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
    Modified(Arc<ModifiedOutline>),
}

#[derive(Clone, Debug)]
pub struct Subpath {
    pub curve: PiecewiseBezier,
    pub closed: bool,
}

/// An outline that is clipped, projectively mapped, or both.
#[derive(Clone, Debug)]
pub struct ModifiedOutline {
    /// Any other kind of outline.
    pub(super) source: Outline,
    pub(super) source_bounds: Bounds,
    /// `None` if it is not filled.
    pub(super) fill_rule: Option<FillRule>,
    /// Whether the stroke goes all round the area of the source. It never follows a cut.
    pub(super) is_closed: bool,
    /// With an arrowhead, a loop has ends, which must not be joined.
    pub(super) has_arrow: bool,
    /// One for each side of the plane at infinity that something may be left on.
    pub(super) parts: Vec<OutlinePart>,
    /// The product of its maps, if it has any.
    pub(super) map: Option<DMat4>,
    /// The plane that its last map sends to infinity, which identifies the outlines of one figure.
    pub(super) horizon: DVec4,
    /// The least weight that is framed, if that is decided for a whole figure.
    pub(super) framed_weight: Option<f64>,
    /// A cache, since layout asks for an object's bounds several times.
    pub(super) extent: Arc<OnceLock<OutlineExtent>>,
}

/// The image under `map` of what is in all the `regions`. It has a positive homogeneous weight.
#[derive(Clone, Debug)]
pub(super) struct OutlinePart {
    pub regions: Vec<ClipRegion>,
    pub map: DMat4,
}

/// Polylines and polygons that follow a [`ModifiedOutline`], except where it runs to infinity.
#[derive(Debug, Default)]
pub(super) struct OutlineExtent {
    pub lines: Vec<Vec<DVec3>>,
    pub polygons: Vec<Vec<DVec3>>,
    /// The lowest and highest homogeneous weight of the whole outline.
    pub weights: [f64; 2],
}

impl ModifiedOutline {
    pub fn is_mapped(&self) -> bool {
        self.map.is_some()
    }

    fn mapped_curve(&self, curve: Arc<dyn Curve>) -> Arc<dyn Curve> {
        match self.map {
            Some(matrix) => Arc::new(ProjectedCurve { curve, matrix }),
            None => curve,
        }
    }
}

impl Outline {
    pub fn line(points: impl Into<Arc<[DVec3]>>) -> Self {
        Self::Polyline { points: points.into(), closed: false }
    }

    /// Returns it as it was before it was clipped, unless it is mapped too.
    pub fn unclipped(&self) -> &Self {
        match self {
            Self::Modified(modified) if !modified.is_mapped() => &modified.source,
            _ => self,
        }
    }

    /// Whether it is made of straight lines.
    pub fn is_straight(&self) -> bool {
        match self {
            Self::Modified(modified) => modified.source.is_straight(),
            _ => matches!(self, Self::Polyline { .. }),
        }
    }

    /// Whether its extent is known only from samples.
    pub(super) fn is_sampled(&self) -> bool {
        use Outline::{Graph, Implicit, Lagrange, Newton, Parametric};
        matches!(self, Lagrange(_) | Newton(_) | Graph(_) | Parametric(_) | Implicit(_))
    }

    /// Returns the polylines of an outline that is made of points or of Bezier pieces. `flatten`
    /// gives the points of a curve. A closed polyline ends at its first point.
    pub(super) fn polylines_by(
        &self,
        flatten: impl Fn(&PiecewiseBezier) -> Vec<DVec3>,
    ) -> Vec<Vec<DVec3>> {
        let runs = |points: &[DVec3], closed: bool| -> Vec<Vec<DVec3>> {
            let runs = points.split(|it| !it.is_finite()).filter(|run| !run.is_empty());
            let end = |run: &[DVec3]| Some(run[0]).filter(|it| closed && run.last() != Some(it));
            runs.map(|run| run.iter().copied().chain(end(run)).collect()).collect()
        };
        match self {
            Self::Polyline { points, closed } => runs(points, *closed),
            Self::Path(parts) => {
                parts.iter().flat_map(|it| runs(&flatten(&it.curve), it.closed)).collect()
            }
            _ => self.to_bezier().map_or_else(Vec::new, |curve| runs(&flatten(&curve), false)),
        }
    }

    /// Returns it as one parametric curve, or `None` if it is implicit or has several parts. A clip
    /// does not shorten the curve.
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
            Self::Modified(modified) => modified.mapped_curve(modified.source.curve()?),
        })
    }

    /// Like [`Self::curve`], but goes all round the area that a fill would cover.
    pub fn closed_curve(&self) -> Option<Arc<dyn Curve>> {
        if let Self::Modified(modified) = self {
            return Some(modified.mapped_curve(modified.source.closed_curve()?));
        }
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
            Self::Modified(modified) => {
                let map = modified.map.unwrap_or(DMat4::IDENTITY);
                let points = modified.source.control_points()?.into_iter();
                points.map(|it| Some(map.project_point3(it)).filter(|it| it.is_finite())).collect()
            }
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
            Self::Modified(modified) => modified.source.knots(),
            _ => None,
        }
    }
}

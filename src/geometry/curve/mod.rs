//! Parametric curves: Bezier, B-spline and NURBS, Hermite, cubic spline, and interpolating
//! polynomials. They can be used on their own, without a scene or renderer.
//!
//! All implement the [`Curve`] trait. Constructors validate their input, so evaluation cannot fail.
//! Piecewise polynomial and rational curves convert to [`PiecewiseBezier`], so a renderer only has
//! to draw that one form. [`Lagrange`] and [`Newton`] do not convert, because at high degree the
//! change to the Bernstein basis loses all precision.
//!
//! ```
//! use kampyle::DVec3;
//! use kampyle::curve::{Curve, Hermite, Knots, SplineEnds};
//!
//! let points = [[0.0, 0.0], [1.0, 1.0], [2.0, -1.0], [3.0, 0.0]];
//! let points = points.map(|[x, y]| DVec3::new(x, y, 0.0));
//! let spline = Hermite::spline(&points, &Knots::Uniform, SplineEnds::Natural)?;
//! assert!((spline.eval(0.5).y - 0.875).abs() < 1e-12);
//! # Ok::<(), kampyle::curve::CurveError>(())
//! ```

mod arc;
mod bernstein;
mod bezier;
mod blend;
mod bspline;
mod continuity;
mod convex_hull;
mod error;
mod hermite;
mod homogeneous;
mod knots;
mod lagrange;
mod newton;
mod parametric;
mod piecewise;
mod pyramid;
mod quickhull;
mod region;
mod spline;
mod tangents;
#[cfg(test)]
pub(crate) mod testing;
mod validate;

pub use bezier::Bezier;
pub use bspline::BSpline;
pub use continuity::Continuity;
pub(crate) use convex_hull::{hull_edges, hull_triangles};
pub(crate) use error::CurveArgument;
pub use error::CurveError;
pub use hermite::Hermite;
pub use knots::Knots;
pub use lagrange::Lagrange;
pub use newton::Newton;
pub use parametric::Curve;
pub use piecewise::PiecewiseBezier;
pub(crate) use region::region_boundary;
pub use spline::SplineEnds;
pub use tangents::{EndTangents, Tangents};

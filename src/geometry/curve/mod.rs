//! The curves of geometric design, as mathematics that needs no scene or renderer.
//!
//! All share the [`Curve`] trait. Constructors check their input, so evaluation cannot fail.
//! Curves made of polynomial or rational pieces convert to [`PiecewiseBezier`], which leaves a
//! renderer one form to draw. [`Lagrange`] and [`Newton`] do not, since at a high degree the
//! change of basis would lose every digit.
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
mod spline;
mod tangents;
#[cfg(test)]
pub(crate) mod testing;
mod validate;

pub use bezier::Bezier;
pub use bspline::BSpline;
pub use continuity::Continuity;
pub(crate) use convex_hull::hull_edges;
pub(crate) use error::CurveArgument;
pub use error::CurveError;
pub use hermite::Hermite;
pub use knots::Knots;
pub use lagrange::Lagrange;
pub use newton::Newton;
pub use parametric::Curve;
pub use piecewise::PiecewiseBezier;
pub use spline::SplineEnds;
pub use tangents::{EndTangents, Tangents};

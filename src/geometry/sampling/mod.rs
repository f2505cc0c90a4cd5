//! Adaptive sampling: polylines for curves that have no Bezier form. These are interpolating
//! polynomials, graphs, parametric formulas and implicit curves.
//!
//! Each `sample_*` function meets a projector's tolerance where the curve is visible, and is coarse
//! elsewhere. Its `sample_*_for_bounds` variant needs no projector, and finds the extent of the
//! curve so that a camera can be fitted to it.
//!
//! All of them subdivide breadth first within a fixed budget, so a curve with infinite detail comes
//! out uniformly coarse instead of taking unbounded time, and its [`Sampling`] says so. Formulas are
//! tested with interval arithmetic, which detects features that lie between the samples.
//!
//! The `clip_*` functions then cut polylines and polygons to a region.

mod bisection;
mod cells;
mod chains;
mod clip_area;
mod clip_branch;
mod contour;
mod formula;
mod implicit;
mod metric;
mod poles;
mod result;
mod smooth;
#[cfg(test)]
mod tests;

pub use clip_area::{clip_area, clip_area_for_bounds, clip_polygon_to_plane};
pub use clip_branch::{clip_branch, join_at_seam};
pub use formula::{sample_formula, sample_formula_for_bounds};
pub use implicit::{sample_implicit, sample_implicit_for_bounds};
pub use metric::{BoxMetric, ErrorMetric};
pub use result::{Branch, Sampling};
pub use smooth::{sample_smooth, sample_smooth_for_bounds};

//! Polylines for the curves that have no Bezier form: interpolating polynomials and formulas.
//!
//! `trace_*` follows a curve to a projector's tolerance where it can be seen, and roughly elsewhere.
//! `sketch_*` needs no projector, and gives the extent by which a camera is fitted. Both subdivide
//! breadth first within a fixed budget, so a curve of endless detail comes out evenly coarse rather
//! than late. Formulas are judged by interval arithmetic, which sees between the samples.

mod bisection;
mod cells;
mod chains;
mod formula;
mod implicit;
mod metric;
mod poles;
mod smooth;
#[cfg(test)]
mod tests;

pub use formula::{sample_formula, sample_formula_for_bounds};
pub use implicit::{sample_implicit, sample_implicit_for_bounds};
pub use smooth::{sample_smooth, sample_smooth_for_bounds};

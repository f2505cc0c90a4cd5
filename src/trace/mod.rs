//! Polylines for the curves that have no Bezier form: interpolating polynomials and formulas.
//!
//! `trace_*` follows a curve to a projector's tolerance where it can be seen, and roughly elsewhere.
//! `sketch_*` needs no projector, and gives the extent by which a camera is fitted. Both subdivide
//! breadth first within a fixed budget, so a curve of endless detail comes out evenly coarse rather
//! than late. Formulas are judged by interval arithmetic, which sees between the samples.

mod cells;
mod chains;
mod formula;
mod gauge;
mod implicit;
mod poles;
mod smooth;
mod spans;
#[cfg(test)]
mod tests;

pub use formula::{sketch_formula, trace_formula};
pub use implicit::{sketch_implicit, trace_implicit};
pub use smooth::{sketch_smooth, trace_smooth};

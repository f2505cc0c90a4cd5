//! The expression language, in which any number or point of a scene may be written.
//!
//! Text is parsed once into an [`Expression`]. Lowering then resolves names, splits points into
//! coordinates and folds constants. An expression without parameters becomes an [`ExprValue`]. One
//! with parameters becomes a [`Formula`], a small register program that runs on several number
//! types:
//!
//! - `f64`, for values.
//! - Truncated Taylor series, for exact derivatives (automatic differentiation).
//! - [`Interval`], for bounds over a range, which catch peaks that sampling would miss.
//! - Floats with a running error estimate, to detect cancellation.

mod arithmetic;
mod ast;
mod builder;
mod builtin;
mod curve;
mod curve_query;
mod error;
mod expression;
mod formula;
mod interval;
mod lower;
mod operand;
mod parser;
mod running_error;
mod scope;
mod taylor;
#[cfg(test)]
pub mod testing;

pub use curve::FormulaCurve;
pub use error::{EvalError, ExprError};
pub use expression::Expression;
pub use formula::Formula;
pub use interval::Interval;
pub use scope::{ExprScope, ExprValue};

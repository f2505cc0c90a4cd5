//! The expression language, in which any number or point of a scene may be written.
//!
//! Text is parsed once into an [`Expression`]. Lowering it resolves names, takes points apart into
//! coordinates and folds constants. If nothing varies, that leaves a [`Value`]; otherwise a
//! [`Formula`], one flat program that runs on several kinds of number: floats for values, Taylor
//! series for exact derivatives, intervals for bounds that no narrow peak can slip through, and
//! floats that keep track of their rounding error.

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

//! TeX maths, through ratex, which nothing outside this module sees.
//!
//! ratex follows KaTeX. It bounds nesting, macro expansion and output, reads no files or
//! environment, and uses no transcendental functions, so its layout is the same everywhere.

mod errors;
mod fonts;
mod formula;
mod shapes;
mod validate;

pub use formula::append;

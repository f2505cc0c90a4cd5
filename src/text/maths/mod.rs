//! TeX maths, through ratex, which nothing outside this module sees.
//!
//! ratex follows KaTeX. It bounds nesting, macro expansion and output, reads no files or
//! environment, and uses no transcendental functions, so its layout is the same everywhere.

mod fonts;
mod formula;
mod guard;
mod problem;
mod shapes;

pub use formula::append;

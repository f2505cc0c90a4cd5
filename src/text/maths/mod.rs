//! TeX maths layout, using the ratex crates. No ratex type is visible outside this module.
//!
//! ratex follows KaTeX. It limits nesting, macro expansion and output size. It reads no files or
//! environment variables and uses no transcendental functions, so its layout is the same on every
//! machine.

mod errors;
mod fonts;
mod formula;
mod shapes;
#[cfg(test)]
mod tests;
mod transcript;
mod unicode;
mod validate;

pub use formula::append;

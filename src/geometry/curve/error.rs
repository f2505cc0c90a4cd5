use std::fmt;

use crate::base::error::{Diagnostic, Error};

/// An error in the input to a curve constructor or method.
#[derive(Clone, Debug, PartialEq)]
pub struct CurveError {
    message: String,
    help: String,
    pub(crate) argument: CurveArgument,
    /// The index of the invalid element, if the argument is a list and one element is the cause.
    pub(crate) index: Option<usize>,
}

/// The argument that caused a [`CurveError`], so that a scene error can point at the matching key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CurveArgument {
    Points,
    Knots,
    Weights,
    Degree,
    Tangents,
    EndTangents,
    Domain,
    Continuity,
    Parameter,
}

impl CurveError {
    pub(super) fn new(
        argument: CurveArgument,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Self {
        Self { message: message.into(), help: help.into(), argument, index: None }
    }

    pub(super) fn with_index(self, index: usize) -> Self {
        Self { index: Some(index), ..self }
    }

    /// What was expected, and what was found.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// How to fix the input.
    pub fn help(&self) -> &str {
        &self.help
    }
}

impl fmt::Display for CurveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}; {}", self.message, self.help)
    }
}

impl std::error::Error for CurveError {}

impl From<CurveError> for Diagnostic {
    fn from(error: CurveError) -> Self {
        Self::error(error.message).with_help(error.help)
    }
}

impl From<CurveError> for Error {
    fn from(error: CurveError) -> Self {
        Diagnostic::from(error).into()
    }
}

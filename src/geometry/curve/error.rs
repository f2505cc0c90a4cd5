use std::fmt;

use crate::base::error::{Diagnostic, Error};

/// Why a curve cannot be made from what was given.
#[derive(Clone, Debug, PartialEq)]
pub struct CurveError {
    message: String,
    help: String,
    pub(crate) argument: CurveArgument,
    /// The element at fault, if the argument is a list and one is.
    pub(crate) index: Option<usize>,
}

/// The input that an error blames, so that a parser can point at its source.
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

    /// The remedy.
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

//! The error type of the public API, which is a list of diagnostics.

use std::fmt;

use super::diagnostic::Diagnostic;

/// The result of an operation that can fail on bad input.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// One or more independent errors. `Display` shows each with its source line and hint.
#[derive(Clone, PartialEq)]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    /// `diagnostics` must not be empty.
    pub(crate) fn new(diagnostics: Vec<Diagnostic>) -> Self {
        debug_assert!(!diagnostics.is_empty());
        Self { diagnostics }
    }

    /// The errors, in source order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::new(vec![diagnostic])
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reports: Vec<String> = self.diagnostics.iter().map(ToString::to_string).collect();
        f.write_str(&reports.join("\n\n"))
    }
}

// A `main` that returns an error prints it with `Debug`, so that must be as readable as `Display`.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

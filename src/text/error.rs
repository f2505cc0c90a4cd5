//! Typesetting errors.

use std::ops::Range;

/// An error in a label's text or markup.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextError {
    /// The byte range of the label's text that caused the error. Both ends are character
    /// boundaries.
    pub span: Range<usize>,
    pub message: String,
    pub help: String,
}

impl TextError {
    pub(super) fn new(span: Range<usize>, message: impl Into<String>, help: &str) -> Self {
        Self { span, message: message.into(), help: help.to_owned() }
    }
}

use std::ops::Range;

/// Why a label cannot be typeset.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextError {
    /// The bytes of the label's text that are at fault. Both ends are character boundaries.
    pub span: Range<usize>,
    pub message: String,
    pub help: String,
}

impl TextError {
    pub(super) fn new(span: Range<usize>, message: impl Into<String>, help: &str) -> Self {
        Self { span, message: message.into(), help: help.to_owned() }
    }
}

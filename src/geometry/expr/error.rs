use std::ops::Range;

/// A syntax, type or evaluation error in an expression.
#[derive(Clone, Debug, PartialEq)]
pub struct ExprError {
    /// The byte range of the error in the expression's text.
    pub span: Range<usize>,
    pub message: String,
    pub help: String,
}

impl ExprError {
    pub(super) fn new(
        span: Range<usize>,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Self {
        Self { span, message: message.into(), help: help.into() }
    }
}

/// An error from evaluating or compiling an expression. `E` is the scope's error type.
#[derive(Clone, Debug, PartialEq)]
pub enum EvalError<E> {
    Expression(ExprError),
    /// The scope failed to look up a name that the expression uses.
    Scope(E),
}

impl<E> From<ExprError> for EvalError<E> {
    fn from(error: ExprError) -> Self {
        Self::Expression(error)
    }
}

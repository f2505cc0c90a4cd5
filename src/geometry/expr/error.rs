use std::ops::Range;

/// A fault in an expression.
#[derive(Clone, Debug, PartialEq)]
pub struct ExprError {
    /// The bytes of the expression's text that are at fault.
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

/// Why an expression has no value.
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

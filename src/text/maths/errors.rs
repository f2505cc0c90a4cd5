//! Rewrites ratex's parse errors as messages for the author of a label.

use std::ops::Range;

use ratex_parser::ParseError;

use crate::base::error::abbreviate;
use crate::text::error::TextError;

/// Converts a parse `error` in the formula at the byte range `span` of `text`.
pub fn from_parse_error(error: &ParseError, text: &str, span: Range<usize>) -> TextError {
    // An error at the end of the formula or inside a built-in macro has no usable location, and is
    // reported against the whole formula.
    let location = error.loc.as_ref().map(|loc| span.start + loc.start..span.start + loc.end);
    let token = |range: &Range<usize>| text.get(range.clone()).filter(|_| range.end <= span.end);
    let location = location.filter(|range| token(range).is_some_and(|token| !token.is_empty()));
    let (message, help) = reword(&error.message);
    TextError::new(location.unwrap_or(span), message, help)
}

/// The error for a formula that exceeds a size limit.
pub fn too_large(span: Range<usize>) -> TextError {
    TextError::new(span, TOO_LARGE.0, TOO_LARGE.1)
}

const TOO_LARGE: (&str, &str) =
    ("the maths is too large to typeset", "use smaller lengths, fewer cells or simpler macros");

/// Returns the message and the help text for one of ratex's messages.
fn reword(message: &str) -> (String, &'static str) {
    const BRACES_HELP: &str = r"pair each `{` with a `}`, or write `\{` and `\}` to show braces";
    let mentions = |phrases: &[&str]| phrases.iter().any(|phrase| message.contains(phrase));
    if let Some(command) = message.strip_prefix("Undefined control sequence: ") {
        let help = "check the spelling against the commands that KaTeX supports";
        (format!("`{}` is not a maths command", abbreviate(command)), help)
    } else if mentions(&["Expected '}', got 'EOF'", "expected '}'", "end of input in a macro"]) {
        ("the maths ends where a `}` or an argument is needed".to_owned(), BRACES_HELP)
    } else if mentions(&["got '}'", "Extra }"]) {
        ("this `}` has no matching `{`".to_owned(), BRACES_HELP)
    } else if mentions(&["Recursion limit"]) {
        ("the maths is nested too deeply".to_owned(), "nest less deeply")
    } else if mentions(&["Too many expansions", "budget", "limit exceeded"]) {
        (TOO_LARGE.0.to_owned(), TOO_LARGE.1)
    } else {
        let (initial, rest) = message.split_at(message.ceil_char_boundary(1));
        let rest = rest.replace("'EOF'", "the end of the maths");
        let help = r"`$...$` holds TeX maths; write `\$` for a dollar sign";
        (format!("bad maths: {}{rest}", initial.to_lowercase()), help)
    }
}

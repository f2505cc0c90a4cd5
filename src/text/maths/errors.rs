//! Puts the parser's complaints in the words of someone who writes labels.

use std::ops::Range;

use ratex_parser::ParseError;

use crate::base::error::abbreviate;
use crate::text::error::TextError;

/// Explains an `error` in the formula at `span` of `text`.
pub fn from_parse_error(error: &ParseError, text: &str, span: Range<usize>) -> TextError {
    // An error at the formula's end, or inside a built-in macro, has no place of its own.
    let location =
        error.loc.as_ref().map(|location| span.start + location.start..span.start + location.end);
    let token =
        |location: &Range<usize>| text.get(location.clone()).filter(|_| location.end <= span.end);
    let location =
        location.filter(|location| token(location).is_some_and(|token| !token.is_empty()));
    let (message, help) = reword(&error.message);
    TextError::new(location.unwrap_or(span), message, help)
}

pub fn too_large(span: Range<usize>) -> TextError {
    TextError::new(span, TOO_LARGE.0, TOO_LARGE.1)
}

const TOO_LARGE: (&str, &str) =
    ("the maths is too large to typeset", "use smaller lengths, fewer cells or simpler macros");

fn reword(message: &str) -> (String, &'static str) {
    const BRACES: &str = r"pair each `{` with a `}`, or write `\{` and `\}` to show braces";
    let mentions = |phrases: &[&str]| phrases.iter().any(|phrase| message.contains(phrase));
    if let Some(command) = message.strip_prefix("Undefined control sequence: ") {
        let help = "check the spelling against the commands that KaTeX supports";
        (format!("`{}` is not a maths command", abbreviate(command)), help)
    } else if mentions(&["Expected '}', got 'EOF'", "expected '}'", "end of input in a macro"]) {
        ("the maths ends where a `}` or an argument is needed".to_owned(), BRACES)
    } else if mentions(&["got '}'", "Extra }"]) {
        ("this `}` closes nothing".to_owned(), BRACES)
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

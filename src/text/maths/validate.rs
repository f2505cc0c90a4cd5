//! Checks the one size that ratex does not limit.
//!
//! ratex allocates as many columns as an `alignat` or `alignedat` environment requests. The count
//! is therefore checked in the source before parsing. Environment names and counts must be literal,
//! so that a macro cannot hide them from the check.

use std::ops::Range;

use crate::text::error::TextError;

/// Checks that every environment in the formula at the byte range `span` of `text` has a literal
/// name, and that any column count is a literal below 256.
pub fn check_environments(text: &str, span: Range<usize>) -> Result<(), TextError> {
    let source = &text[span.clone()];
    let error_at = |at: usize, word: &str, message, help| {
        Err(TextError::new(span.start + at..span.start + at + word.len(), message, help))
    };
    for (at, word) in source.match_indices(r"\begin") {
        let rest = &source[at + word.len()..];
        let is_name = |name: &str| name.chars().all(|c| c.is_ascii_alphabetic() || c == '*');
        if !rest.starts_with("group") && !braced_argument(rest).is_some_and(is_name) {
            return error_at(at, word, "this environment has no name", r"write `\begin{matrix}`");
        }
    }
    for (at, word) in source.match_indices("{alignat").chain(source.match_indices("{alignedat")) {
        let count = source[at..].split_once('}').and_then(|(_, rest)| braced_argument(rest));
        if !source[..at].trim_end().ends_with(r"\end")
            && count.is_none_or(|count| count.trim().parse::<u8>().is_err())
        {
            let help = r"give a count below 256, as in `\begin{alignedat}{2}`";
            return error_at(at + 1, &word[1..], "this environment needs a column count", help);
        }
    }
    Ok(())
}

/// Returns the contents of the `{...}` group at the start of `source`, ignoring leading whitespace.
fn braced_argument(source: &str) -> Option<&str> {
    Some(source.trim_start().strip_prefix('{')?.split_once('}')?.0)
}

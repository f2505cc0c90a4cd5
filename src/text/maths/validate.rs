//! The one size that ratex does not bound: it allocates as many columns as `alignat` and
//! `alignedat` ask for, so their count is checked in the source, where no macro may hide it.

use std::ops::Range;

use crate::text::error::TextError;

/// Refuses the formula at `span` of `text` unless its environments are plainly small.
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
            return error_at(at + 1, &word[1..], "this environment needs a count of columns", help);
        }
    }
    Ok(())
}

/// What is between the braces that `source` starts with.
fn braced_argument(source: &str) -> Option<&str> {
    Some(source.trim_start().strip_prefix('{')?.split_once('}')?.0)
}

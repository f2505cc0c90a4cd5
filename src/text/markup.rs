//! Splits a label into plain text and formulas.
//!
//! Outside maths, only `$` and `\$` are special, so a Windows path or a percentage needs no
//! escaping.

use std::ops::Range;

use super::error::TextError;

#[derive(Debug, PartialEq)]
pub enum MarkupPart {
    /// Text with its escapes resolved. It may contain line breaks.
    Plain(String),
    Maths(MathsMarkup),
}

/// The location and style of a formula within a label.
#[derive(Debug, PartialEq)]
pub struct MathsMarkup {
    /// The byte range between the delimiters.
    pub span: Range<usize>,
    /// Whether the delimiter is `$$`, which selects TeX's display style.
    pub display: bool,
}

impl MathsMarkup {
    /// The byte range including the delimiters.
    pub fn outer_span(&self) -> Range<usize> {
        let delimiter = if self.display { 2 } else { 1 };
        self.span.start - delimiter..self.span.end + delimiter
    }
}

pub fn split(text: &str) -> Result<Vec<MarkupPart>, TextError> {
    let mut parts = Vec::new();
    let plain = |text: &str| MarkupPart::Plain(text.replace(r"\$", "$"));
    let mut start = 0;
    while let Some(open) = next_dollar(text, start) {
        let delimiter = if text[open..].starts_with("$$") { "$$" } else { "$" };
        let span = formula_span(text, open, delimiter)?;
        parts.push(plain(&text[start..open]));
        start = span.end + delimiter.len();
        parts.push(MarkupPart::Maths(MathsMarkup { span, display: delimiter == "$$" }));
    }
    parts.push(plain(&text[start..]));
    Ok(parts)
}

/// The offset of the first unescaped `$` at or after `start`.
fn next_dollar(text: &str, start: usize) -> Option<usize> {
    let mut dollars = text[start..].match_indices('$').map(|(offset, _)| start + offset);
    dollars.find(|&at| !text[start..at].ends_with('\\'))
}

/// Returns the byte range of the formula whose opening `delimiter` is at `open`.
///
/// A `$` inside braces belongs to a nested `\text{..}` and does not end the formula. If the braces
/// are never closed, the first such `$` does end it, so that the parser reports the missing brace.
fn formula_span(text: &str, open: usize, delimiter: &str) -> Result<Range<usize>, TextError> {
    let start = open + delimiter.len();
    let (mut depth, mut first_nested_dollar, mut comment) = (0, None, None);
    let mut bytes = text.bytes().enumerate().skip(start);
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            b'{' => depth += 1,
            b'}' => depth -= 1,
            b'%' => comment = comment.or(Some(at)),
            b'$' if !text[at..].starts_with(delimiter) => {}
            b'$' if depth > 0 => first_nested_dollar = first_nested_dollar.or(Some(at)),
            b'$' => {
                let Some(percent) = comment else { return Ok(start..at) };
                let message = "`%` would hide the rest of the formula as a comment";
                let help = r"write `\%` for a per cent sign";
                return Err(TextError::new(percent..percent + 1, message, help));
            }
            _ => {}
        }
    }
    first_nested_dollar.map(|end| start..end).ok_or_else(|| {
        let help =
            format!(r"end the maths with another `{delimiter}`, or write `\$` for a dollar sign");
        TextError::new(open..start, format!("this `{delimiter}` is never closed"), &help)
    })
}

//! Splits a label into plain text and formulas.
//!
//! Outside maths only `$` and `\$` are special, so a Windows path or a percentage needs no care.

use std::ops::Range;

use super::error::TextError;

#[derive(Debug, PartialEq)]
pub enum MarkupPart {
    /// Text with its escapes resolved. It may hold line breaks.
    Plain(String),
    Maths(MathsMarkup),
}

#[derive(Debug, PartialEq)]
pub struct MathsMarkup {
    /// The bytes between the dollar signs.
    pub span: Range<usize>,
    /// Whether the signs were doubled, which asks for TeX's roomier display style.
    pub display: bool,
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

fn next_dollar(text: &str, start: usize) -> Option<usize> {
    let mut dollars = text[start..].match_indices('$').map(|(offset, _)| start + offset);
    dollars.find(|&at| !text[start..at].ends_with('\\'))
}

/// The formula after the `fence` at `open`. Within braces a `$` belongs to a `\text{..}`, unless
/// the braces never close: that is left for the parser to report.
fn formula_span(text: &str, open: usize, delimiter: &str) -> Result<Range<usize>, TextError> {
    let start = open + delimiter.len();
    let (mut depth, mut within_braces, mut comment) = (0, None, None);
    let mut bytes = text.bytes().enumerate().skip(start);
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            b'{' => depth += 1,
            b'}' => depth -= 1,
            b'%' => comment = comment.or(Some(at)),
            b'$' if !text[at..].starts_with(delimiter) => {}
            b'$' if depth > 0 => within_braces = within_braces.or(Some(at)),
            b'$' => {
                let Some(percent) = comment else { return Ok(start..at) };
                let message = "`%` would hide the rest of the formula as a comment";
                let help = r"write `\%` for a per cent sign";
                return Err(TextError::new(percent..percent + 1, message, help));
            }
            _ => {}
        }
    }
    within_braces.map(|end| start..end).ok_or_else(|| {
        let help =
            format!(r"end the maths with another `{delimiter}`, or write `\$` for a dollar sign");
        TextError::new(open..start, format!("this `{delimiter}` is never closed"), &help)
    })
}

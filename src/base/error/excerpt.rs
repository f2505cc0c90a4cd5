//! The piece of source text that a diagnostic shows.

use std::ops::Range;

use super::source_text::SourceText;

/// The source line on which a span starts.
///
/// A long line is cut down to the text around the span, because a generated file can be one huge
/// line.
#[derive(Clone, Debug, PartialEq)]
pub struct SourceExcerpt {
    /// The whole span, in bytes from the start of the file. Both ends are character boundaries.
    pub span: Range<usize>,
    /// The line on which the span starts, counted from 1.
    pub line: usize,
    /// The character of that line at which the span starts, counted from 1.
    pub column: usize,
    pub text: String,
    /// The bytes of `text` that are in the span.
    pub underline: Range<usize>,
}

impl SourceExcerpt {
    /// How many bytes are kept before the span. The renderer trims them to fit a terminal.
    const BYTES_BEFORE: usize = 1000;
    /// How many bytes are kept from the start of the span.
    const BYTES_AFTER: usize = 90;

    /// `span` is clamped to `source` and widened to whole characters, because some parsers report
    /// only the offset of one byte, which may be past the end.
    pub fn new(source: &SourceText, span: Range<usize>) -> Self {
        let start = source.floor_char_boundary(span.start);
        let end = source.ceil_char_boundary(span.end).max(start);
        let line_start = source[..start].rfind('\n').map_or(0, |at| at + 1);
        let min_start = source.floor_char_boundary(start.saturating_sub(Self::BYTES_BEFORE));
        let max_end = source.floor_char_boundary(start + Self::BYTES_AFTER);
        let shown_start = min_start.max(line_start);
        let shown_end = source[start..max_end].find(['\r', '\n']).map_or(max_end, |at| start + at);
        let is_truncated = source[shown_end..].starts_with(|c| c != '\r' && c != '\n');
        Self {
            span: source.bom_len + start..source.bom_len + end,
            line: source[..line_start].bytes().filter(|&byte| byte == b'\n').count() + 1,
            column: source[line_start..start].chars().count() + 1,
            text: source[shown_start..shown_end].to_owned() + if is_truncated { "..." } else { "" },
            underline: start - shown_start..end.min(shown_end) - shown_start,
        }
    }
}

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::tape::{SyntaxError, Tape};
use super::{json, toml};
use crate::base::error::{Diagnostic, SourceText};
use crate::base::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Syntax {
    Toml,
    Json,
}

impl Syntax {
    /// No TOML document begins with a brace, so the content decides unless the name says JSON.
    fn of(path: &Path, text: &str) -> Self {
        let is_named_json = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("json"));
        if is_named_json || text.trim_start().starts_with('{') { Self::Json } else { Self::Toml }
    }
}

/// A parsed file.
#[derive(Debug)]
pub struct Document {
    pub path: PathBuf,
    pub(super) text: SourceText,
    pub(super) tape: Tape,
    spans: OnceLock<Vec<Range<u32>>>,
}

impl Document {
    pub fn parse(path: &Path, text: SourceText) -> Result<Self, Diagnostic> {
        Self::parse_as(Syntax::of(path, &text), path, text)
    }

    pub fn parse_json(path: &Path, text: SourceText) -> Result<Self, Diagnostic> {
        Self::parse_as(Syntax::Json, path, text)
    }

    fn parse_as(syntax: Syntax, path: &Path, text: SourceText) -> Result<Self, Diagnostic> {
        // This keeps the tape's indices within 32 bits, since decoding can make a text longer.
        limits::FILE_BYTES.check(text.len() as u64).map_err(|error| error.in_file(path))?;
        let parsed = match syntax {
            Syntax::Json => json::parse(&text).map(|tape| (tape, OnceLock::new())),
            Syntax::Toml => toml::parse(&text).map(|parsed| (parsed.tape, parsed.spans.into())),
        };
        match parsed {
            Ok((tape, spans)) => Ok(Self { path: path.to_owned(), text, tape, spans }),
            Err(error) => Err(syntax_diagnostic(&error, syntax, &text).at(path, &text, error.span)),
        }
    }

    pub(super) fn span(&self, index: usize) -> Range<usize> {
        let span = &self.spans.get_or_init(|| json::spans(&self.text))[index];
        span.start as usize..span.end as usize
    }
}

fn syntax_diagnostic(error: &SyntaxError, syntax: Syntax, text: &str) -> Diagnostic {
    let SyntaxError { message, span } = error;
    if message.contains("recurs") {
        return Diagnostic::error("these brackets are past the limit of nesting")
            .with_help("nest less deeply");
    }
    // These come with text that was pasted from a web page or a word processor.
    let is_pasted = |c: char| (c.is_whitespace() && !c.is_ascii()) || "\u{200b}‘’“”".contains(c);
    let culprit = &text[text.floor_char_boundary(span.start)..text.ceil_char_boundary(span.end)];
    let help = match syntax {
        _ if culprit.contains(is_pasted) => "retype the curly quotes or invisible spaces here",
        Syntax::Toml if message.contains("escape") => {
            r"put TeX and Windows paths in single quotes, as in '$\alpha$'"
        }
        Syntax::Toml if message.contains("duplicate") => {
            "give each key once, and begin each object with [[object]]"
        }
        Syntax::Toml => r#"this must be TOML: words and expressions go in quotes, as in "2 * pi""#,
        Syntax::Json if message.contains("escape") => r#"double each backslash, as in "$\\alpha$""#,
        Syntax::Json => "this must be JSON: finite numbers, no comments and no trailing commas",
    };
    Diagnostic::error(message.as_str()).with_help(help)
}

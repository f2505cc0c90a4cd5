//! One source of a scene, with its tree.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::table::{self, Table};
use super::tape::{SyntaxError, Tape, TapeEntry};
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

/// A parsed file, or a table that was built in code.
#[derive(Debug)]
pub struct Document {
    pub path: PathBuf,
    pub(super) tape: Tape,
    source: Source,
    /// The bytes of the text that each entry of the tape stands for. Only diagnostics need them.
    spans: OnceLock<Vec<Range<u32>>>,
}

#[derive(Debug)]
enum Source {
    Text(SourceText),
    /// A table, and its JSON once a diagnostic has had to quote it.
    Table(Table, OnceLock<SourceText>),
}

impl Document {
    /// Parses TOML or JSON, whichever the name or the content shows it to be.
    pub fn parse(path: &Path, text: SourceText) -> Result<Self, Diagnostic> {
        Self::parse_as(Syntax::of(path, &text), path, text)
    }

    pub fn parse_json(path: &Path, text: SourceText) -> Result<Self, Diagnostic> {
        Self::parse_as(Syntax::Json, path, text)
    }

    pub fn from_table(path: &Path, table: Table) -> Result<Self, Diagnostic> {
        let tape = table::to_tape(&table).map_err(|error| error.in_file(path))?;
        let source = Source::Table(table, OnceLock::new());
        Ok(Self { path: path.to_owned(), tape, source, spans: OnceLock::new() })
    }

    fn parse_as(syntax: Syntax, path: &Path, text: SourceText) -> Result<Self, Diagnostic> {
        // Decoding can make a text longer than its file, and the tape's indices have 32 bits.
        limits::FILE_BYTES.check(text.len() as u64).map_err(|error| error.in_file(path))?;
        let parsed = match syntax {
            Syntax::Json => json::parse(&text).map(|tape| (tape, OnceLock::new())),
            Syntax::Toml => toml::parse(&text).map(|parsed| (parsed.tape, parsed.spans.into())),
        };
        let (tape, spans) = parsed.map_err(|error| {
            syntax_diagnostic(&error, syntax, &text).at(path, &text, error.span)
        })?;
        Ok(Self { path: path.to_owned(), tape, source: Source::Text(text), spans })
    }

    /// The text that spans refer to.
    pub(super) fn text(&self) -> &SourceText {
        match &self.source {
            Source::Text(text) => text,
            Source::Table(table, json) => {
                json.get_or_init(|| table::abbreviated_json(table).into())
            }
        }
    }

    pub(super) fn span(&self, index: usize) -> Range<usize> {
        let span = &self.spans.get_or_init(|| self.find_json_spans())[index];
        span.start as usize..span.end as usize
    }

    fn find_json_spans(&self) -> Vec<Range<u32>> {
        let (mut values, mut span) = (json::spans(self.text()).into_iter(), 0..0);
        let span_of = |entry: &TapeEntry| {
            // An array is one value of the text, so all of its entries share a span.
            if !matches!(entry, TapeEntry::Array { depth: 1.., .. }) {
                span = values.next().unwrap_or_default();
            }
            span.clone()
        };
        self.tape.entries.iter().map(span_of).collect()
    }
}

fn syntax_diagnostic(error: &SyntaxError, syntax: Syntax, text: &str) -> Diagnostic {
    let SyntaxError { message, span } = error;
    if message.contains("recurs") {
        return Diagnostic::error("these brackets are past the limit of nesting")
            .with_help("nest less deeply");
    }
    // These characters come with text that was pasted from a web page or a word processor.
    let is_pasted = |c: char| (c.is_whitespace() && !c.is_ascii()) || "\u{200b}‘’“”".contains(c);
    let offending = &text[text.floor_char_boundary(span.start)..text.ceil_char_boundary(span.end)];
    let help = match syntax {
        _ if offending.contains(is_pasted) => "retype the curly quotes or invisible spaces here",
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

//! Errors and warnings that name the file, the place, the cause and the remedy.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

/// The result of anything that can fail on what a user supplied.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// One or more independent faults. `Display` shows each with its source line and hint.
#[derive(Clone, PartialEq)]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    /// Gathers faults, of which there must be at least one.
    pub(crate) fn new(diagnostics: Vec<Diagnostic>) -> Self {
        debug_assert!(!diagnostics.is_empty());
        Self { diagnostics }
    }

    /// The faults, in the order of the source.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::new(vec![diagnostic])
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reports: Vec<String> = self.diagnostics.iter().map(ToString::to_string).collect();
        f.write_str(&reports.join("\n\n"))
    }
}

// A `main` that returns an error prints it with `Debug`, and should be as readable.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

/// One error or warning.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic(Box<DiagnosticData>);

#[derive(Clone, Debug, PartialEq)]
struct DiagnosticData {
    is_warning: bool,
    message: String,
    help: Option<String>,
    file: Option<PathBuf>,
    excerpt: Option<SourceExcerpt>,
}

impl Diagnostic {
    /// An error, as yet without a place or a hint.
    pub fn error(message: impl Into<String>) -> Self {
        let message = message.into();
        Self(Box::new(DiagnosticData {
            is_warning: false,
            message,
            help: None,
            file: None,
            excerpt: None,
        }))
    }

    /// Something that the user should know, but that stops nothing.
    pub(crate) fn warning(message: impl Into<String>) -> Self {
        let mut warning = Self::error(message);
        warning.0.is_warning = true;
        warning
    }

    /// Adds the remedy.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Names the file, where no line applies.
    #[must_use]
    pub(crate) fn in_file(mut self, file: impl Into<PathBuf>) -> Self {
        self.0.file = Some(file.into());
        self
    }

    /// Points at the bytes `span` of `text`, which is the content of `file`.
    #[must_use]
    pub(crate) fn at(mut self, file: impl Into<PathBuf>, text: &str, span: Range<usize>) -> Self {
        self.0.excerpt = Some(SourceExcerpt::new(text, span));
        self.in_file(file)
    }

    /// The cause.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The remedy.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The file at fault.
    pub fn file(&self) -> Option<&Path> {
        self.0.file.as_deref()
    }

    /// The line and column, both counted from 1.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.0.excerpt.as_ref().map(|excerpt| (excerpt.line, excerpt.column))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let level = if self.0.is_warning { Level::WARNING } else { Level::ERROR };
        let mut group = Group::with_title(level.primary_title(self.message()));
        if let Some(file) = self.file().map(|file| file.display().to_string()) {
            group = match &self.0.excerpt {
                Some(excerpt) => {
                    let underline = AnnotationKind::Primary.span(excerpt.underline.clone());
                    let snippet = Snippet::source(&excerpt.text).line_start(excerpt.line);
                    group.element(snippet.path(file).annotation(underline))
                }
                None => group.element(Origin::path(file)),
            };
        }
        if let Some(help) = self.help() {
            group = group.element(Level::HELP.message(help));
        }
        let report = Renderer::plain().render(&[group]);
        let Some(SourceExcerpt { line, column, text, underline }) = &self.0.excerpt else {
            return f.write_str(&report);
        };
        // The renderer counts the column from the start of the excerpt, and not of the line.
        let counted = text[..underline.start].chars().count() + 1;
        let [wrong, right] = [counted, *column].map(|column| format!(":{line}:{column}\n"));
        f.write_str(&report.replacen(&wrong, &right, 1))
    }
}

impl std::error::Error for Diagnostic {}

/// A source line, or the part of it round the fault: a generated file can be one huge line.
#[derive(Clone, Debug, PartialEq)]
struct SourceExcerpt {
    line: usize,
    column: usize,
    text: String,
    underline: Range<usize>,
}

impl SourceExcerpt {
    /// Bytes kept before the fault. The renderer cuts those down to what fits a terminal.
    const BYTES_BEFORE: usize = 1000;
    /// Bytes kept from the start of the fault.
    const BYTES_AFTER: usize = 90;

    fn new(text: &str, span: Range<usize>) -> Self {
        let start = text.floor_char_boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
        let from =
            text.floor_char_boundary(start.saturating_sub(Self::BYTES_BEFORE)).max(line_start);
        let max_end = text.floor_char_boundary(start + Self::BYTES_AFTER);
        let cut = text[start..max_end].find(['\r', '\n']).map_or(max_end, |at| start + at);
        let is_truncated = text[cut..].starts_with(|c| c != '\r' && c != '\n');
        let end = text.ceil_char_boundary(span.end).clamp(start, cut);
        Self {
            line: text[..line_start].bytes().filter(|&byte| byte == b'\n').count() + 1,
            column: text[line_start..start].chars().count() + 1,
            text: text[from..cut].to_owned() + if is_truncated { "..." } else { "" },
            underline: start - from..end - from,
        }
    }
}

/// The candidate that `word` is most likely a slip for.
pub(crate) fn closest_match<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let word = abbreviate(word).to_lowercase();
    let max_distance = (word.chars().count() / 3).max(1);
    candidates
        .into_iter()
        .map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= max_distance)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// A user's text, cut short enough to quote in a message.
pub(crate) fn abbreviate(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shows_place_line_and_hint() {
        let text = "a = 1\nwidht = 2\n";
        let error = Diagnostic::error("unknown key `widht`").with_help("did you mean `width`?");
        let expected = "\
error: unknown key `widht`
 --> s.toml:2:1
  |
2 | widht = 2
  | ^^^^^
  |
  = help: did you mean `width`?";
        assert_eq!(error.at("s.toml", text, 6..11).to_string(), expected);
    }

    #[test]
    fn a_huge_line_is_cut_but_keeps_its_column() {
        let text = "é".repeat(100_000);
        let error = Diagnostic::error("bad").at("s.json", &text, 100_000..200_000);
        assert_eq!(error.position(), Some((1, 50_001)));
        let shown = error.to_string();
        assert!(shown.len() < 600 && shown.contains("s.json:1:50001"), "{shown}");
    }

    #[test]
    fn suggests_only_near_words() {
        assert_eq!(closest_match("widht", ["height", "width"]), Some("width"));
        assert_eq!(closest_match("colour", ["height", "width"]), None);
    }
}

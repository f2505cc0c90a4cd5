//! A single error or warning, and how it is displayed.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::excerpt::SourceExcerpt;
use super::source_text::SourceText;

/// One error or warning. `Display` shows it with its source line and hint.
///
/// ```
/// use kampyle::{Scene, Severity};
///
/// let text = "object = [{ type = 'sphere', radius = '2 * pie' }]";
/// let error = text.parse::<Scene>().unwrap_err();
/// let diagnostic = &error.diagnostics()[0];
/// assert_eq!(diagnostic.severity(), Severity::Error);
/// assert_eq!(&text[diagnostic.span().unwrap()], "pie");
/// assert_eq!(diagnostic.help(), Some("did you mean `pi`?"));
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic(Box<DiagnosticData>);

/// Whether a [`Diagnostic`] is an error or a warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The operation failed.
    Error,
    /// The operation succeeded, but the result may not be what was intended.
    Warning,
}

/// The fields of a [`Diagnostic`], which are boxed to keep every `Result` small.
#[derive(Clone, Debug, PartialEq)]
struct DiagnosticData {
    severity: Severity,
    message: String,
    help: Option<String>,
    file: Option<PathBuf>,
    excerpt: Option<SourceExcerpt>,
}

impl Diagnostic {
    /// Creates an error with no location and no hint.
    pub fn error(message: impl Into<String>) -> Self {
        let (severity, message) = (Severity::Error, message.into());
        Self(Box::new(DiagnosticData { severity, message, help: None, file: None, excerpt: None }))
    }

    /// Creates a warning with no location and no hint.
    pub(crate) fn warning(message: impl Into<String>) -> Self {
        let mut warning = Self::error(message);
        warning.0.severity = Severity::Warning;
        warning
    }

    /// Sets the hint that says how to fix the problem.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Sets the location to `file` as a whole.
    #[must_use]
    pub(crate) fn in_file(mut self, file: impl Into<PathBuf>) -> Self {
        (self.0.file, self.0.excerpt) = (Some(file.into()), None);
        self
    }

    /// Sets the location to the bytes `span` of `text`, which is the content of `file`.
    #[must_use]
    pub(crate) fn at(
        mut self,
        file: impl Into<PathBuf>,
        text: &SourceText,
        span: Range<usize>,
    ) -> Self {
        (self.0.file, self.0.excerpt) = (Some(file.into()), Some(SourceExcerpt::new(text, span)));
        self
    }

    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// How to fix it.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The file that has the problem.
    pub fn file(&self) -> Option<&Path> {
        self.0.file.as_deref()
    }

    /// The line and column at which [`Self::span`] starts, both counted from 1. Columns count
    /// characters.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.0.excerpt.as_ref().map(|excerpt| (excerpt.line, excerpt.column))
    }

    /// The byte range of the offending text in [`Self::file`].
    ///
    /// It is `None` if the problem is in binary data or concerns the whole file, and empty if it
    /// marks where something is missing. Within a string it covers just the offending part.
    ///
    /// For UTF-8, these are offsets into the file as it is stored, with its byte-order mark and CRLF
    /// line endings. They always lie on character boundaries. Other inputs are converted first:
    ///
    /// | Input | The offsets index |
    /// |---|---|
    /// | UTF-16, or a legacy code page | The file converted to UTF-8, with any byte-order mark |
    /// | A file with a CR that no LF follows | The text with every line ending changed to LF |
    /// | A GLB file | Its JSON chunk |
    /// | A [`Table`](crate::Table) | The JSON that it displays as, with each [`Array`](crate::Array) abbreviated |
    /// | A value of [`Loader::set`](crate::Loader::set) | The value as JSON, in which an expression has quotes |
    pub fn span(&self) -> Option<Range<usize>> {
        self.0.excerpt.as_ref().map(|excerpt| excerpt.span.clone())
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let level = match self.severity() {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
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
        let Some(SourceExcerpt { line, column, text, underline, .. }) = &self.0.excerpt else {
            return f.write_str(&report);
        };
        // The renderer counts the column from the start of the excerpt, which is not the start of
        // the line if the line was too long to keep.
        let rendered_column = text[..underline.start].chars().count() + 1;
        let [wrong, right] = [rendered_column, *column].map(|column| format!(":{line}:{column}\n"));
        f.write_str(&report.replacen(&wrong, &right, 1))
    }
}

impl std::error::Error for Diagnostic {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn display_shows_position_source_line_and_hint() {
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
        assert_eq!(error.at("s.toml", &text.into(), 6..11).to_string(), expected);
    }

    #[test]
    fn a_huge_line_is_truncated_but_keeps_its_column_and_span() {
        let text = "é".repeat(100_000);
        let error = Diagnostic::error("bad").at("s.json", &text.into(), 100_000..200_000);
        assert_eq!(error.position(), Some((1, 50_001)));
        assert_eq!(error.span(), Some(100_000..200_000));
        let shown = error.to_string();
        assert!(shown.len() < 600 && shown.contains("s.json:1:50001"), "{shown}");
    }

    #[test]
    fn a_byte_order_mark_counts_in_the_span_but_not_in_the_column() {
        let error = Diagnostic::error("bad").at("s.toml", &"\u{feff}a = b".into(), 4..5);
        assert_eq!((error.span(), error.position()), (Some(7..8), Some((1, 5))));
    }

    #[test]
    fn a_span_is_clamped_to_the_text_and_widened_to_whole_characters() {
        let span =
            |span| Diagnostic::error("bad").at("s.toml", &"a€\nb".into(), span).span().unwrap();
        assert_eq!([span(2..3), span(0..6), span(5..9), span(8..9)], [1..4, 0..6, 5..6, 6..6]);
    }
}

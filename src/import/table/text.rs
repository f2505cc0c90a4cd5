//! A table's decoded text, with its delimiter and options.

use std::path::{Path, PathBuf};

use super::delimiter;
use super::options::{Delimiter, TableOptions};
use super::rows::RowReader;
use crate::base::error::{Diagnostic, SourceText};
use crate::import::encoding::decode_leniently;
use crate::import::sniff::reject_wrong_file_type;
use crate::import::tokenizer::offset_in;

/// The text of a table. Every `line` or `part` that its methods take must be a slice of that text.
pub struct TableText {
    path: PathBuf,
    text: SourceText,
    /// The byte offset after the lines that the `skip` option removes.
    start: usize,
    pub delimiter: Delimiter,
    pub options: TableOptions,
}

impl TableText {
    pub fn new(path: &Path, bytes: Vec<u8>, options: TableOptions) -> Result<Self, Diagnostic> {
        reject_wrong_file_type(path, &bytes)?;
        let text = decode_leniently(bytes, options.encoding.map(|encoding| encoding.0));
        let given = options.delimiter.or_else(|| delimiter::declared(&text));
        let start = text.split_inclusive('\n').take(options.skip).map(str::len).sum();
        let detect = || delimiter::detect(&text[start..], options.has_comments());
        let delimiter = given.unwrap_or_else(detect);
        Ok(Self { path: path.to_owned(), text, start, delimiter, options })
    }

    pub fn rows(&self) -> RowReader<'_> {
        self.rows_from(&self.text[self.start..])
    }

    /// The rows from `line` on.
    pub fn rows_from(&self, line: &str) -> RowReader<'_> {
        let rest = &self.text[offset_in(&self.text, line)..];
        RowReader { rest, delimiter: self.delimiter, has_comments: self.options.has_comments() }
    }

    pub fn text_before(&self, part: &str) -> &str {
        &self.text[self.start..offset_in(&self.text, part)]
    }

    /// Whether `cell` was in quotes.
    pub fn is_quoted(&self, cell: &str) -> bool {
        self.text_before(cell).ends_with('"')
    }

    /// An error about the table as a whole.
    pub fn error(&self, message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).with_help(help).in_file(&self.path)
    }

    pub fn error_at(&self, part: &str, message: String, help: impl Into<String>) -> Diagnostic {
        self.locate(self.error(message, help), part)
    }

    pub fn warning_at(&self, part: &str, message: String, help: impl Into<String>) -> Diagnostic {
        self.locate(Diagnostic::warning(message).with_help(help), part)
    }

    fn locate(&self, diagnostic: Diagnostic, part: &str) -> Diagnostic {
        let start = offset_in(&self.text, part);
        diagnostic.at(&self.path, &self.text, start..start + part.len())
    }

    /// The number of the line that contains `part`, counted from 1 as in a spreadsheet or an
    /// editor.
    pub fn row_number(&self, part: &str) -> usize {
        self.options.skip + self.text_before(part).matches('\n').count() + 1
    }
}

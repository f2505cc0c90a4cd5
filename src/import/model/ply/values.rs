//! Reads the numbers that follow the header, one at a time.

use std::path::Path;

use crate::base::error::Diagnostic;
use crate::import::model::scalar::{ByteOrder, ScalarType};
use crate::import::tokenizer::{TextFile, Tokenizer, parse_number};

/// A source of ASCII or binary values. Its errors have no location until [`Self::locate`] adds one.
pub trait PlyValues {
    fn next(&mut self, scalar: ScalarType) -> Result<f64, Diagnostic>;

    /// Checks that a record ends here, if the encoding shows that.
    fn end_record(&mut self) -> Result<(), Diagnostic> {
        Ok(())
    }

    /// Whether anything but padding is left.
    fn has_more(&self) -> bool;

    /// Locates `error` at the value that was read last.
    fn locate(&self, error: Diagnostic) -> Diagnostic;
}

fn truncated() -> Diagnostic {
    Diagnostic::error("the file ends too soon").with_help("export or copy it again")
}

pub struct BinaryValues<'a> {
    pub path: &'a Path,
    pub bytes: &'a [u8],
    pub order: ByteOrder,
}

impl PlyValues for BinaryValues<'_> {
    #[inline]
    fn next(&mut self, scalar: ScalarType) -> Result<f64, Diagnostic> {
        let value = scalar.read(self.bytes, self.order).ok_or_else(truncated)?;
        self.bytes = &self.bytes[scalar.size()..];
        Ok(value)
    }

    fn has_more(&self) -> bool {
        self.bytes.iter().any(|byte| !b"\0 \r\n".contains(byte))
    }

    fn locate(&self, error: Diagnostic) -> Diagnostic {
        error.in_file(self.path)
    }
}

pub struct AsciiValues<'a> {
    source: &'a TextFile<'a>,
    words: Tokenizer<'a>,
    latest: &'a str,
}

impl<'a> AsciiValues<'a> {
    pub fn new(source: &'a TextFile, data: &'a str) -> Self {
        Self { source, words: Tokenizer(data), latest: &data[..0] }
    }
}

impl PlyValues for AsciiValues<'_> {
    fn next(&mut self, _: ScalarType) -> Result<f64, Diagnostic> {
        self.latest = self.words.next().ok_or_else(truncated)?;
        parse_number(self.latest).ok_or_else(|| self.source.expected("a number", self.latest))
    }

    /// Requires the end of a line. Otherwise one extra or missing value would silently shift all
    /// those after it.
    fn end_record(&mut self) -> Result<(), Diagnostic> {
        let next = self.words.0.bytes().find(|byte| !b" \t\r".contains(byte));
        if matches!(next, None | Some(b'\n' | b'#' | 0)) {
            return Ok(());
        }
        Err(Diagnostic::error("the record ends here, but its line has more values")
            .with_help("the header's counts and properties must match the lines below it"))
    }

    fn has_more(&self) -> bool {
        self.words.clone().next().is_some()
    }

    fn locate(&self, error: Diagnostic) -> Diagnostic {
        self.source.locate(self.latest, error)
    }
}

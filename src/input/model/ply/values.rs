//! The numbers after the header, one at a time.

use std::path::Path;

use crate::error::Diagnostic;
use crate::input::model::scalar::{ByteOrder, Scalar};
use crate::input::source::{Source, Words, number};

/// Faults come without a place, which [`Values::locate`] then gives them.
pub trait Values {
    fn next(&mut self, scalar: Scalar) -> Result<f64, Diagnostic>;

    fn end_record(&mut self) -> Result<(), Diagnostic> {
        Ok(())
    }

    /// Whether anything but padding is left.
    fn has_more(&self) -> bool;

    /// Points `fault` at the latest value.
    fn locate(&self, fault: Diagnostic) -> Diagnostic;
}

fn cut_short() -> Diagnostic {
    Diagnostic::error("the file ends too soon").with_help("export or copy it again")
}

pub struct Binary<'a> {
    pub path: &'a Path,
    pub bytes: &'a [u8],
    pub order: ByteOrder,
}

impl Values for Binary<'_> {
    #[inline]
    fn next(&mut self, scalar: Scalar) -> Result<f64, Diagnostic> {
        let value = scalar.read(self.bytes, self.order).ok_or_else(cut_short)?;
        self.bytes = &self.bytes[scalar.size()..];
        Ok(value)
    }

    fn has_more(&self) -> bool {
        self.bytes.iter().any(|byte| !b"\0 \r\n".contains(byte))
    }

    fn locate(&self, fault: Diagnostic) -> Diagnostic {
        fault.in_file(self.path)
    }
}

pub struct Text<'a> {
    source: &'a Source<'a>,
    words: Words<'a>,
    latest: &'a str,
}

impl<'a> Text<'a> {
    pub fn new(source: &'a Source, data: &'a str) -> Self {
        Self { source, words: Words(data), latest: &data[..0] }
    }
}

impl Values for Text<'_> {
    fn next(&mut self, _: Scalar) -> Result<f64, Diagnostic> {
        self.latest = self.words.next().ok_or_else(cut_short)?;
        number(self.latest).ok_or_else(|| self.source.expected("a number", self.latest))
    }

    /// One value too many or too few would shift all that follow, unnoticed.
    fn end_record(&mut self) -> Result<(), Diagnostic> {
        let next = self.words.0.bytes().find(|byte| !b" \t\r".contains(byte));
        if matches!(next, None | Some(b'\n' | b'#' | 0)) {
            return Ok(());
        }
        Err(Diagnostic::error("the record ends here, but its line does not")
            .with_help("the header's counts and properties must match the lines below it"))
    }

    fn has_more(&self) -> bool {
        self.words.clone().next().is_some()
    }

    fn locate(&self, fault: Diagnostic) -> Diagnostic {
        self.source.locate(self.latest, fault)
    }
}

//! The text that diagnostics point into.

use std::ops::Deref;

/// The text of a file, without its byte-order mark.
///
/// Parsers see only the text. The length of the mark is kept so that a diagnostic's span can be
/// given as offsets into the file.
#[derive(Clone, Debug, PartialEq)]
pub struct SourceText {
    text: String,
    /// How many bytes were removed from the start.
    pub(super) bom_len: usize,
}

/// Removes any byte-order marks from the start. A program that adds one blindly can leave two.
impl From<String> for SourceText {
    fn from(mut text: String) -> Self {
        let bom_len = text.len() - text.trim_start_matches('\u{feff}').len();
        text.drain(..bom_len);
        Self { text, bom_len }
    }
}

impl From<&str> for SourceText {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl Deref for SourceText {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

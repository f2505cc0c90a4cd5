//! The options with which a scene reads a table. Any that it omits are detected from the file.

use std::str::FromStr;

use crate::base::error::{Diagnostic, abbreviate};

/// The scene keys that control how a table is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TableOptions {
    pub delimiter: Option<Delimiter>,
    pub decimal: Option<DecimalMark>,
    pub encoding: Option<TextEncoding>,
    /// Whether there is a row of column names above the data.
    pub header: Option<bool>,
    /// Whether a line that starts with `#`, `%` or `//` is a comment.
    pub comments: Option<bool>,
    /// Whether the first column holds the names or numbers of the rows, and is not data.
    pub row_names: Option<bool>,
    /// Whether a row with no content is skipped. Otherwise it is a gap.
    pub skip_blank_rows: Option<bool>,
    /// How many lines to skip at the start of the file.
    pub skip: usize,
}

impl TableOptions {
    pub(super) fn has_comments(&self) -> bool {
        self.comments != Some(false)
    }
}

/// A column of a table.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Column {
    /// The column's heading. Letter case and spacing need not match.
    Name(String),
    /// The column's position, counted from 1.
    Number(usize),
}

/// What separates the cells of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Delimiter {
    /// Each occurrence of this ASCII character.
    Byte(u8),
    /// Each run of spaces and tabs.
    Spaces,
}

impl FromStr for Delimiter {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        match *text.as_bytes() {
            [b' '] => Ok(Self::Spaces),
            [b'\t'] | [b'\\', b't'] => Ok(Self::Byte(b'\t')),
            [byte] if byte.is_ascii_punctuation() && !b"\"#+-.".contains(&byte) => {
                Ok(Self::Byte(byte))
            }
            _ => Err(invalid_option(text, "a delimiter", r#"use ",", ";", "|", "\t" or " ""#)),
        }
    }
}

/// The character between the integer part of a number and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DecimalMark {
    Point,
    Comma,
}

impl FromStr for DecimalMark {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        match text {
            "." => Ok(Self::Point),
            "," => Ok(Self::Comma),
            _ => Err(invalid_option(text, "a decimal mark", r#"use "." or ",""#)),
        }
    }
}

/// A text encoding, by any of its labels in the WHATWG Encoding Standard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TextEncoding(pub(super) &'static encoding_rs::Encoding);

impl FromStr for TextEncoding {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        let help = r#"use a name such as "utf-8", "windows-1252" or "shift_jis""#;
        let encoding = encoding_rs::Encoding::for_label_no_replacement(text.as_bytes());
        encoding.map(Self).ok_or_else(|| invalid_option(text, "a known encoding", help))
    }
}

fn invalid_option(text: &str, wanted: &str, help: &str) -> Diagnostic {
    Diagnostic::error(format!("`{}` is not {wanted}", abbreviate(text))).with_help(help)
}

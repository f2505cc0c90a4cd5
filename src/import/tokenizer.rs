//! The text of a file that is read word by word.
//!
//! Words are slices of the text, so a word is its own location and the readers count no lines.

use std::path::Path;

use glam::DVec3;

use super::encoding::decode_leniently;
use crate::base::error::{Diagnostic, abbreviate};

/// A file's name and text.
pub struct TextFile<'a> {
    pub path: &'a Path,
    pub text: String,
}

impl<'a> TextFile<'a> {
    pub fn new(path: &'a Path, bytes: Vec<u8>) -> Self {
        Self { path, text: decode_leniently(bytes, None) }
    }

    /// Points `fault` at `part`, which must be a slice of the text.
    pub fn locate(&self, part: &str, error: Diagnostic) -> Diagnostic {
        let start = offset_in(&self.text, part);
        error.at(self.path, &self.text, start..start + part.len())
    }

    /// The error for finding `word`, or nothing if it is empty, in place of what was `wanted`.
    pub fn expected(&self, wanted: &str, word: &str) -> Diagnostic {
        let error = if word.is_empty() {
            Diagnostic::error(format!("expected {wanted}, but there is no more"))
                .with_help("the file may have been cut short: export or copy it again")
        } else {
            Diagnostic::error(format!("expected {wanted}, but found `{}`", abbreviate(word)))
                .with_help("correct the line, or export the file again")
        };
        self.locate(word, error)
    }

    /// Reads three finite numbers.
    pub fn read_point(&self, words: &mut Tokenizer) -> Result<DVec3, Diagnostic> {
        let mut coordinate = || {
            let word = words.next_or_empty();
            let finite = parse_number(word).filter(|value| value.is_finite());
            finite.ok_or_else(|| self.expected("a finite number", word))
        };
        Ok(DVec3::new(coordinate()?, coordinate()?, coordinate()?))
    }
}

/// Where `part`, a slice of `text`, starts in it.
pub fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

/// A number, NaN and infinities included. Some exporters write their locale's decimal comma.
pub fn parse_number(word: &str) -> Option<f64> {
    let parsed =
        fast_float2::parse(word).or_else(|_| fast_float2::parse(word.replacen(',', ".", 1)));
    parsed.ok().or_else(|| is_windows_nan(word.trim_start_matches(['+', '-'])).then_some(f64::NAN))
}

/// Whether `text` starts with what Microsoft's C library prints for a number that is not finite.
fn is_windows_nan(text: &str) -> bool {
    ["nan(", "1.#IN", "1.#QNAN", "1.#SNAN"].iter().any(|start| text.starts_with(start))
}

/// The words of a text, without `#` comments or the backslashes that continue a line.
#[derive(Clone)]
pub struct Tokenizer<'a>(pub &'a str);

impl<'a> Tokenizer<'a> {
    /// After the last word, gives an empty slice that marks where the next was due.
    pub fn next_or_empty(&mut self) -> &'a str {
        self.next().unwrap_or(&self.0[..0])
    }
}

impl<'a> Iterator for Tokenizer<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let is_space = |byte: u8| byte <= b' ';
        let mut rest = self.0;
        loop {
            rest = &rest[rest.bytes().position(|byte| !is_space(byte))?..];
            if rest.starts_with('#') {
                rest = &rest[rest.find('\n')?..];
                continue;
            }
            let ends_word = |(at, byte): (usize, u8)| {
                is_space(byte)
                    || byte == b'#' && !rest.get(at.wrapping_sub(2)..).is_some_and(is_windows_nan)
            };
            let end = rest.bytes().enumerate().position(ends_word);
            let word;
            (word, rest) = rest.split_at(end.unwrap_or(rest.len()));
            if word != "\\" {
                self.0 = rest;
                return Some(word.strip_suffix('\\').unwrap_or(word));
            }
        }
    }
}

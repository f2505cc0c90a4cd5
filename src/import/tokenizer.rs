//! Splits a text file into whitespace-separated words, for the OBJ, MTL, STL, PLY and `.bpt`
//! readers.
//!
//! Each word is a slice of the text. Its position is recovered from its address when an error needs
//! one, so the readers do not count lines.

use std::path::Path;

use glam::DVec3;

use super::encoding::decode_leniently;
use crate::base::error::{Diagnostic, SourceText, abbreviate};

/// A file's path and decoded text.
pub struct TextFile<'a> {
    pub path: &'a Path,
    pub text: SourceText,
}

impl<'a> TextFile<'a> {
    pub fn new(path: &'a Path, bytes: Vec<u8>) -> Self {
        Self { path, text: decode_leniently(bytes, None) }
    }

    /// Locates a diagnostic at `part`, which must be a slice of `self.text`.
    pub fn locate(&self, part: &str, error: Diagnostic) -> Diagnostic {
        let start = offset_in(&self.text, part);
        error.at(self.path, &self.text, start..start + part.len())
    }

    /// The error for finding `word` where `wanted` was expected. An empty `word` means that the
    /// input ended.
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

/// The byte offset of `part` in `text`, of which it must be a slice.
pub fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

/// Parses a number, including NaN and infinities. A decimal comma is accepted, because some
/// exporters format numbers in the user's locale.
pub fn parse_number(word: &str) -> Option<f64> {
    let parsed =
        fast_float2::parse(word).or_else(|_| fast_float2::parse(word.replacen(',', ".", 1)));
    parsed.ok().or_else(|| is_windows_nan(word.trim_start_matches(['+', '-'])).then_some(f64::NAN))
}

/// Whether `text` starts with what Microsoft's C library prints for a number that is not finite.
fn is_windows_nan(text: &str) -> bool {
    ["nan(", "1.#IN", "1.#QNAN", "1.#SNAN"].iter().any(|start| text.starts_with(start))
}

/// An iterator over the words of a text. It skips `#` comments and line-continuation backslashes.
#[derive(Clone)]
pub struct Tokenizer<'a>(pub &'a str);

impl<'a> Tokenizer<'a> {
    /// Returns the next word, or after the last one an empty slice at the position where a word was
    /// expected.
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

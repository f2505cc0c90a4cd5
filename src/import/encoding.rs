//! Decodes bytes to text. Every reader uses this, so all kinds of file accept the same encodings.
//!
//! The result has no byte-order mark, and its lines end in `\n` or `\r\n`. UTF-8 is not copied.
//! Whatever changes the length of the text here must be documented in [`Diagnostic::span`].

use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::base::error::{Diagnostic, SourceText};

/// How many bytes are examined to recognise UTF-16 that has no byte-order mark.
const SAMPLE_BYTES: usize = 512;

/// DOS programs end a file with this.
const END_OF_FILE_MARK: char = '\u{1a}';

/// Decodes UTF-8 or UTF-16, and rejects anything else. A legacy code page cannot be detected
/// reliably, and a wrong guess would put the wrong letters in a label.
pub fn decode_strictly(file: &Path, bytes: Vec<u8>) -> Result<SourceText, Diagnostic> {
    let encoding = detect_encoding(&bytes).unwrap_or(UTF_8);
    decode(bytes, encoding).map(normalize).map_err(|bytes| {
        let text = decode_lossily(&bytes, encoding);
        let at = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        Diagnostic::error(format!("this is not {} text", encoding.name()))
            .with_help("save the file as UTF-8")
            .at(file, &text, at..at + 1)
    })
}

/// Decodes without failing, for files in which only the numbers matter.
///
/// The encoding is the first of these that applies: the one that [`detect_encoding`] finds, the
/// `declared` one, UTF-8 if the bytes are valid, and Windows-1252.
pub fn decode_leniently(bytes: Vec<u8>, declared: Option<&'static Encoding>) -> SourceText {
    let encoding = detect_encoding(&bytes).or(declared);
    decode(bytes, encoding.unwrap_or(UTF_8))
        .map_or_else(|bytes| decode_lossily(&bytes, encoding.unwrap_or(WINDOWS_1252)), normalize)
}

/// Decodes the first `length` bytes of a file, for detecting its format.
pub fn decode_head(bytes: &[u8], length: usize) -> SourceText {
    decode_leniently(bytes[..bytes.len().min(length)].to_vec(), None)
}

/// Detects an encoding from a byte-order mark, or UTF-16 from the zero bytes of its ASCII
/// characters.
fn detect_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return Some(encoding);
    }
    let (units, _) = bytes[..bytes.len().min(SAMPLE_BYTES)].as_chunks::<2>();
    let is_often_zero = |half: usize| {
        let ascii = units.iter().filter(|unit| unit[half] == 0 && unit[1 - half] != 0);
        8 * ascii.count() > units.len()
    };
    [UTF_16BE, UTF_16LE].into_iter().enumerate().find(|&(half, _)| is_often_zero(half)).map(|e| e.1)
}

/// Returns the bytes as the error if they are not valid in `encoding`.
fn decode(bytes: Vec<u8>, encoding: &'static Encoding) -> Result<String, Vec<u8>> {
    if encoding == UTF_8 {
        return String::from_utf8(bytes).map_err(|error| error.into_bytes());
    }
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
    text.map(String::from).ok_or(bytes)
}

fn decode_lossily(bytes: &[u8], encoding: &'static Encoding) -> SourceText {
    normalize(encoding.decode_without_bom_handling(bytes).0.into_owned())
}

/// Removes DOS end-of-file marks. If any CR is not part of a CRLF, converts all line endings to LF.
fn normalize(mut text: String) -> SourceText {
    text.truncate(text.trim_end_matches(END_OF_FILE_MARK).len());
    if text.match_indices('\r').all(|(at, _)| text[at + 1..].starts_with('\n')) {
        return text.into();
    }
    // `\r\r\n` results from writing CRLF to a Windows stream in text mode.
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn strictly(bytes: impl Into<Vec<u8>>) -> Result<SourceText, Diagnostic> {
        decode_strictly(Path::new("s.toml"), bytes.into())
    }

    #[test]
    fn unicode_opens_with_or_without_a_byte_order_mark() {
        let text = "# Καμπύλη\r\nwidth = 2\r\n";
        for saved in [text.to_owned(), format!("\u{feff}{text}")] {
            assert_eq!(&*strictly(saved.as_bytes()).unwrap(), text);
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<u8> = saved.encode_utf16().flat_map(order).collect();
                assert_eq!(&*strictly(bytes).unwrap(), text);
            }
        }
    }

    #[test]
    fn utf8_is_not_copied() {
        let bytes = b"a = 1\r\n".to_vec();
        let address = bytes.as_ptr();
        let text = strictly(bytes).unwrap();
        assert_eq!(text.as_ptr(), address);
    }

    #[test]
    fn old_line_ends_become_line_feeds() {
        assert_eq!(&*strictly(*b"a\rb\r\nc\r\r\nd\x1a").unwrap(), "a\nb\nc\nd");
    }

    #[test]
    fn a_code_page_is_rejected_in_a_scene_but_not_in_data() {
        let bytes = b"a = 1\nb = 'caf\xe9'\n";
        let error = strictly(*bytes).unwrap_err();
        assert_eq!(error.position(), Some((2, 9)));
        assert_eq!(error.help(), Some("save the file as UTF-8"));
        assert_eq!(&*decode_leniently(bytes.to_vec(), None), "a = 1\nb = 'café'\n");
        assert_eq!(&*decode_leniently(vec![0xe1], Some(encoding_rs::WINDOWS_1253)), "α");
    }
}

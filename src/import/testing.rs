//! Helpers for the readers' tests.

use std::fmt::Debug;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use tempfile::TempDir;

use crate::base::error::Diagnostic;

/// Fragments that are likely to expose a bug in a parser.
const SPLICES: [&str; 24] = [
    "",
    "0",
    "-1",
    "7",
    "4294967295",
    "99999999999999999999",
    "1e308",
    "nan",
    "inf",
    "\n",
    "\r",
    " ",
    "\t",
    "\"",
    "#",
    "\\",
    "/",
    ",",
    ";",
    ".",
    "é",
    "\0",
    "[]",
    "\u{feff}",
];

/// One of `samples`, with a few bytes overwritten, inserted, removed, repeated or cut off.
pub fn mutated(samples: Vec<Vec<u8>>) -> impl Strategy<Value = Vec<u8>> {
    let edit = (0..12, any::<Index>(), 0..24_usize, any::<u8>(), select(&SPLICES[..]));
    (select(samples), vec(edit, 1..4)).prop_map(|(mut bytes, edits)| {
        for (kind, position, length, byte, splice) in edits {
            let start = position.index(bytes.len() + 1);
            let span = |length: usize| start..bytes.len().min(start + length);
            let digit = bytes[start..].iter().position(u8::is_ascii_digit).map(|at| start + at);
            let (span, new) = match (kind, digit) {
                (0, _) => (span(bytes.len()), Vec::new()),
                (1, _) => (span(length), Vec::new()),
                (2, _) => (span(0), bytes[span(length)].to_vec()),
                (3 | 4, _) => (span(1), vec![byte]),
                (5..=7, Some(at)) => (at..at + 1, vec![b'0' + byte % 10]),
                (8 | 9, Some(at)) => (at..at + 1, splice.into()),
                _ => (span(length % 2), splice.into()),
            };
            bytes.splice(span, new);
        }
        bytes
    })
}

pub fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

/// Creates a temporary folder that contains `files`.
pub fn temp_folder(files: &[(&str, &[u8])]) -> TempDir {
    let temp_folder = TempDir::new().unwrap();
    for (name, bytes) in files {
        let path = temp_folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }
    temp_folder
}

/// Asserts that `result` is an error that has a file and a hint, and whose report contains each of
/// `parts`.
#[track_caller]
pub fn assert_error(result: Result<impl Debug, Diagnostic>, parts: &[&str]) {
    let error = result.unwrap_err();
    let shown = error.to_string();
    assert!(error.file().is_some() && error.help().is_some(), "{shown}");
    assert!(parts.iter().all(|part| shown.contains(part)), "wanted {parts:?} in {shown}");
}

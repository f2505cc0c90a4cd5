//! Files that are not what their name says. A reader's own complaint would mislead.

use std::path::Path;

use crate::error::Diagnostic;

const DOWNLOAD: &str = "download the raw file, not the page that shows it";
const UNPACK: &str = "unpack it, or if it is a workbook, save the sheet as CSV";

/// How such a file starts, what it is, and the remedy.
const IMPOSTORS: [(&[u8], &str, &str); 7] = [
    (b"version https://git-lfs", "a Git LFS pointer", "fetch the file with `git lfs pull`"),
    (b"<!doctype html", "a web page", DOWNLOAD),
    (b"<html", "a web page", DOWNLOAD),
    (b"PK\x03\x04", "a zip archive or a workbook", UNPACK),
    (b"\xd0\xcf\x11\xe0", "an Office document", "save the sheet as CSV"),
    (b"\x1f\x8b\x08", "compressed with gzip", "unpack it with `gunzip`"),
    (b"\xff\xfe\0\0", "in UTF-32", "save it as UTF-8"),
];

pub fn refuse_impostor(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    let bytes = bytes.trim_ascii_start();
    let starts_with =
        |start: &[u8]| bytes.get(..start.len()).is_some_and(|b| b.eq_ignore_ascii_case(start));
    let (what, help) = match IMPOSTORS.iter().find(|(start, ..)| starts_with(start)) {
        Some(&(_, what, help)) => (what, help),
        None if bytes.is_empty() => ("empty", "export or copy it again"),
        None => return Ok(()),
    };
    Err(Diagnostic::error(format!("this file is {what}")).with_help(help).in_file(path))
}

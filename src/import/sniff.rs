//! Recognises common files that are neither models nor tables by their first bytes, such as a web
//! page saved in place of a download. The error from a parser would be misleading for these.

use std::path::Path;

use crate::base::error::Diagnostic;

const DOWNLOAD_HELP: &str = "download the raw file, not the page that shows it";
const UNPACK_HELP: &str = "unpack it, or if it is a workbook, save the sheet as CSV";

/// The first bytes of each kind of file, its description, and the hint to show.
const SIGNATURES: [(&[u8], &str, &str); 7] = [
    (b"version https://git-lfs", "a Git LFS pointer", "fetch the file with `git lfs pull`"),
    (b"<!doctype html", "a web page", DOWNLOAD_HELP),
    (b"<html", "a web page", DOWNLOAD_HELP),
    (b"PK\x03\x04", "a zip archive or a workbook", UNPACK_HELP),
    (b"\xd0\xcf\x11\xe0", "an Office document", "save the sheet as CSV"),
    (b"\x1f\x8b\x08", "compressed with gzip", "unpack it with `gunzip`"),
    (b"\xff\xfe\0\0", "in UTF-32", "save it as UTF-8"),
];

/// Returns an error if the file is blank or starts with one of the [`SIGNATURES`].
pub fn reject_wrong_file_type(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    let bytes = bytes.trim_ascii_start();
    let starts_with =
        |start: &[u8]| bytes.get(..start.len()).is_some_and(|b| b.eq_ignore_ascii_case(start));
    let (description, help) = match SIGNATURES.iter().find(|(start, ..)| starts_with(start)) {
        Some(&(_, description, help)) => (description, help),
        None if bytes.is_empty() => ("empty", "export or copy it again"),
        None => return Ok(()),
    };
    Err(Diagnostic::error(format!("this file is {description}")).with_help(help).in_file(path))
}

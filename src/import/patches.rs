//! Reads Bezier patches in the `.bpt` format, in which the Utah teapot is usually distributed.
//!
//! The file gives the number of patches, and then for each patch its two degrees and its control
//! points, row by row.

use std::path::Path;

use glam::DVec3;

use super::tokenizer::{TextFile, Tokenizer};
use crate::base::error::Diagnostic;
use crate::base::limits;

/// The control points of one patch: a rectangular grid of at least two by two, row by row.
pub type ControlGrid = Vec<Vec<DVec3>>;

pub fn parse(path: &Path, bytes: Vec<u8>) -> Result<Vec<ControlGrid>, Diagnostic> {
    let source = TextFile::new(path, bytes);
    let mut words = Tokenizer(&source.text);
    let count = read_count(&source, &mut words, "the number of patches", limits::OBJECTS)?;
    let patches = (0..count).map(|_| read_patch(&source, &mut words)).collect::<Result<_, _>>()?;
    match words.next() {
        Some(word) => Err(source.expected(&format!("the end after patch {count}"), word)),
        None => Ok(patches),
    }
}

fn read_patch(source: &TextFile, words: &mut Tokenizer) -> Result<ControlGrid, Diagnostic> {
    let mut degree = || read_count(source, words, "a degree of 1 or more", limits::DEGREE);
    let (row_degree, column_degree) = (degree()?, degree()?);
    (0..=row_degree)
        .map(|_| (0..=column_degree).map(|_| source.read_point(words)).collect())
        .collect()
}

/// Reads a positive integer that is within `limit`.
fn read_count(
    source: &TextFile,
    words: &mut Tokenizer,
    description: &str,
    limit: limits::Limit,
) -> Result<u64, Diagnostic> {
    let word = words.next_or_empty();
    let count = word.parse().ok().filter(|&count| count > 0);
    let count = count.ok_or_else(|| source.expected(description, word))?;
    limit.check(count).map_err(|error| source.locate(word, error))?;
    Ok(count)
}

#[cfg(test)]
mod tests {
    use super::*;

    const PATCH: &str = "1 2\n0 0 0\n1 0 1\n2 0 0\n0 1 0\n1 1 1\n2 1 0\n";

    fn read(text: &str) -> Result<Vec<ControlGrid>, Diagnostic> {
        parse(Path::new("p.bpt"), text.into())
    }

    #[test]
    fn the_first_degree_counts_rows() {
        let row = |y| [(0.0, 0.0), (1.0, 1.0), (2.0, 0.0)].map(|(x, z)| DVec3::new(x, y, z));
        assert_eq!(read(&format!("1 # a roof\n{PATCH}")).unwrap(), [[row(0.0), row(1.0)]]);
    }

    #[test]
    fn errors_name_their_line() {
        for (text, line, cause) in [
            (format!("2\n{PATCH}"), 8, "no more"),
            (format!("1\n{PATCH}{PATCH}"), 9, "the end after patch 1"),
            ("1\n3 9999\n".into(), 2, "limit"),
            ("1\n1 1\n0 nan 0\n".into(), 3, "finite"),
        ] {
            let error = read(&text).unwrap_err();
            assert!(error.message().contains(cause), "{error}");
            assert_eq!(error.position().unwrap().0, line, "{error}");
        }
    }
}

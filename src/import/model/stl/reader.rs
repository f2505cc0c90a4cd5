//! Distinguishes ASCII from binary STL, and parses the ASCII form.

use std::path::Path;

use super::binary::{has_exact_length, read_binary};
use crate::base::error::Diagnostic;
use crate::import::encoding::decode_head;
use crate::import::model::builder::MeshBuilder;
use crate::import::model::content::{Model, UpAxis};
use crate::import::tokenizer::{TextFile, Tokenizer, parse_number};

pub fn parse(path: &Path, bytes: Vec<u8>) -> Result<Model, Diagnostic> {
    let length = bytes.len() as u64;
    if has_exact_length(&bytes, length) || !is_text(&bytes) {
        return read_binary(path, &bytes[..], length);
    }
    let builder = read_text(&TextFile::new(path, bytes))?;
    builder.finish(path, UpAxis::Z)
}

/// Whether the file looks like ASCII STL. A binary file never does, because the highest byte of any
/// plausible triangle count is a control character.
fn is_text(bytes: &[u8]) -> bool {
    let head = decode_head(bytes, 512).to_ascii_lowercase();
    let is_binary = |c: char| c.is_ascii_control() && !c.is_ascii_whitespace();
    (head.contains("solid") || head.contains("facet")) && !head.contains(is_binary)
}

/// Reads each run of `vertex` statements as a face. The rest is skipped, because exporters differ
/// in names, letter case, line breaks, normals, colour lines and the number of solids.
fn read_text(source: &TextFile) -> Result<MeshBuilder, Diagnostic> {
    let mut builder = MeshBuilder::default();
    let mut words = Tokenizer(&source.text);
    let mut corners = Vec::new();
    let mut is_between_solids = true;
    while let Some(word) = words.next() {
        let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
        // A solid's name may contain `vertex`, so the first one counts only before a number.
        if is("vertex")
            && (!is_between_solids || words.clone().next().and_then(parse_number).is_some())
        {
            is_between_solids = false;
            corners.push(builder.vertex_count() as u32);
            let added = builder.add_vertex(source.read_point(&mut words)?, None);
            added.map_err(|error| source.locate(word, error))?;
        } else if corners.is_empty() {
            let starts_with_end = word.get(..8).is_some_and(|w| w.eq_ignore_ascii_case("endsolid"));
            is_between_solids |= starts_with_end || is("solid");
        } else if corners.len() >= 3 && (is("endloop") || is("endfacet") || is("end")) {
            builder.add_face(&corners, None).map_err(|error| source.locate(word, error))?;
            corners.clear();
        } else {
            let wanted = if corners.len() < 3 { "`vertex`" } else { "`endloop`" };
            return Err(source.expected(wanted, word));
        }
    }
    if !corners.is_empty() {
        return Err(source.expected("the rest of the facet", words.next_or_empty()));
    }
    if !is_between_solids {
        let warning = Diagnostic::warning("the file ends without `endsolid`")
            .with_help("it may have been cut short: export or copy it again");
        builder.warnings.push(warning.in_file(source.path));
    }
    Ok(builder)
}

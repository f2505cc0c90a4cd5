//! Long TOML files, parsed in chunks on several threads.
//!
//! The text is split before `[[object]]` headers, and each chunk is parsed as a file of its own. A
//! split inside a string or a list gives the chunk before it a syntax error, so if every chunk
//! parses, every split was between tables.

use std::collections::BTreeSet;
use std::ops::Range;

use super::spanned_tape::SpannedTape;
use super::{fallback, streaming};
use crate::base::parallel::par_map_ordered;
use crate::language::syntax::tape::{Children, SyntaxError, TapeEntry};

const KEY: &str = "object";
const HEADER: &str = "\n[[object]]";

/// Small enough for the tape of a chunk to stay in the cache.
const CHUNK_BYTES: usize = 1 << 16;

/// Gives the same result as [`fallback::parse`], except for the order of the top-level keys.
pub fn parse(text: &str) -> Result<SpannedTape, SyntaxError> {
    parse_chunks(text, CHUNK_BYTES).map_or_else(|| parse_sequential(text), Ok)
}

fn parse_sequential(text: &str) -> Result<SpannedTape, SyntaxError> {
    streaming::parse(text).map_or_else(|| fallback::parse(text), Ok)
}

/// Returns `None` if there is only one chunk, a syntax error, or a key that several chunks add to.
pub(super) fn parse_chunks(text: &str, bytes: usize) -> Option<SpannedTape> {
    let parts = Some(split_chunks(text, bytes)).filter(|parts| parts.len() > 1)?;
    let (mut all, mut others) = (SpannedTape::default(), SpannedTape::default());
    // This estimate saves copying the tape as it grows. Untouched pages use no memory.
    let _ = all.tape.entries.try_reserve(text.len() / 4).and(all.spans.try_reserve(text.len() / 4));
    all.push(TapeEntry::Table(Children::default()), 0..0);
    let (mut names, mut count) = (BTreeSet::new(), 0);
    let parse = |part: &Range<usize>| parse_sequential(&text[part.clone()]).ok();
    par_map_ordered(&parts, parse, |part, chunk| {
        let chunk = chunk?;
        for key in chunk.tape.root_keys() {
            let (name, end) = (chunk.tape.text(key)?, chunk.tape.next_sibling(key + 1));
            let is_in_header = text[..part.start + chunk.spans[key].start as usize].ends_with("[[");
            match &chunk.tape.entries[key + 1] {
                TapeEntry::List(list) if name == KEY && is_in_header => {
                    // The key and the list entry are copied from the first chunk only.
                    all.append(&chunk, if count == 0 { key } else { key + 2 }..end, part.start);
                    count += list.count;
                }
                _ if name == KEY || !names.insert(name.to_owned()) => return None,
                _ => others.append(&chunk, key..end, part.start),
            }
        }
        Some(())
    })?;
    *all.tape.entries.get_mut(2)? =
        TapeEntry::List(Children { count, end: all.spans.len() as u32 });
    all.append(&others, 0..others.spans.len(), 0);
    let count = 2 * (names.len() as u32 + 1);
    all.tape.entries[0] = TapeEntry::Table(Children { count, end: all.spans.len() as u32 });
    Some(all)
}

/// Splits the text into chunks of at least `bytes`. All but the first begin with the header.
fn split_chunks(text: &str, bytes: usize) -> Vec<Range<usize>> {
    let (mut parts, mut start) = (Vec::new(), 0);
    while start < text.len() {
        let earliest = text.ceil_char_boundary(start + bytes);
        let end = text[earliest..].find(HEADER).map_or(text.len(), |at| earliest + at + 1);
        parts.push(std::mem::replace(&mut start, end)..end);
    }
    parts
}

//! Long TOML files, parsed in pieces on several threads.
//!
//! The text is cut before `[[object]]` headers, and each piece is parsed as a file of its own. A cut
//! in the middle of a string or a list leaves the piece before it in error, so pieces that all parse
//! were cut between tables.

use std::collections::BTreeSet;
use std::ops::Range;

use super::located::Located;
use super::{direct, tree};
use crate::document::tape::{Cell, Children, SyntaxError};
use crate::relay::relay;

const KEY: &str = "object";
const HEADER: &str = "\n[[object]]";

/// Small enough for the tape of a piece to stay in the cache.
const PIECE_BYTES: usize = 1 << 16;

/// The same as [`tree::parse`], but for the order of the outermost keys.
pub fn parse(text: &str) -> Result<Located, SyntaxError> {
    in_pieces(text, PIECE_BYTES).map_or_else(|| whole(text), Ok)
}

fn whole(text: &str) -> Result<Located, SyntaxError> {
    direct::parse(text).map_or_else(|| tree::parse(text), Ok)
}

/// Nothing if there is one piece, or an error, or a key that several pieces add to.
pub(super) fn in_pieces(text: &str, bytes: usize) -> Option<Located> {
    let parts = Some(cut(text, bytes)).filter(|parts| parts.len() > 1)?;
    let (mut all, mut others) = (Located::default(), Located::default());
    // A guess, which saves copying the tape as it grows. Pages that stay unused cost nothing.
    let _ = all.tape.cells.try_reserve(text.len() / 4).and(all.spans.try_reserve(text.len() / 4));
    all.push(Cell::Table(Children::default()), 0..0);
    let (mut names, mut count) = (BTreeSet::new(), 0);
    let parse = |part: &Range<usize>| whole(&text[part.clone()]).ok();
    relay(&parts, parse, |part, piece| {
        let piece = piece?;
        for key in piece.tape.keys_of_root() {
            let (name, end) = (piece.tape.text(key)?, piece.tape.skip(key + 1));
            let is_in_header = text[..part.start + piece.spans[key].start as usize].ends_with("[[");
            match &piece.tape.cells[key + 1] {
                Cell::List(list) if name == KEY && is_in_header => {
                    // The first piece brings the key and the list as well.
                    all.append(&piece, if count == 0 { key } else { key + 2 }..end, part.start);
                    count += list.count;
                }
                _ if name == KEY || !names.insert(name.to_owned()) => return None,
                _ => others.append(&piece, key..end, part.start),
            }
        }
        Some(())
    })?;
    *all.tape.cells.get_mut(2)? = Cell::List(Children { count, end: all.spans.len() as u32 });
    all.append(&others, 0..others.spans.len(), 0);
    let count = 2 * (names.len() as u32 + 1);
    all.tape.cells[0] = Cell::Table(Children { count, end: all.spans.len() as u32 });
    Some(all)
}

/// Parts of at least `bytes`, of which all but the first begin with the header.
fn cut(text: &str, bytes: usize) -> Vec<Range<usize>> {
    let (mut parts, mut start) = (Vec::new(), 0);
    while start < text.len() {
        let least = text.ceil_char_boundary(start + bytes);
        let end = text[least..].find(HEADER).map_or(text.len(), |at| least + at + 1);
        parts.push(std::mem::replace(&mut start, end)..end);
    }
    parts
}

//! Long TOML files, parsed in pieces on several threads.
//!
//! The `toml` crate takes some thirty times the size of a text for its tokens and its tree. So the
//! text is cut before `[[object]]` headers, and each piece is parsed as a file of its own. A cut in
//! the middle of a string or a list leaves the piece before it in error, so pieces that all parse
//! were cut between tables.

use std::collections::BTreeSet;
use std::ops::Range;

use rayon::prelude::*;

use super::tape::{Cell, Children, SyntaxError, Tape};
use super::toml::{self, Located};

const KEY: &str = "object";
const HEADER: &str = "\n[[object]]";

/// Small enough for the tree of a piece to stay in the cache.
const PIECE_BYTES: usize = 1 << 14;

/// The same as [`toml::parse`], but for the order of the outermost keys.
pub fn parse(text: &str) -> Result<Located, SyntaxError> {
    in_pieces(text, PIECE_BYTES).map_or_else(|| toml::parse(text), Ok)
}

/// Nothing if there is one piece, or an error, or a key that several pieces add to.
fn in_pieces(text: &str, bytes: usize) -> Option<Located> {
    let parts = Some(cut(text, bytes)).filter(|parts| parts.len() > 1)?;
    let parse = |part: Range<usize>| {
        let (start, mut piece) = (part.start as u32, toml::parse(&text[part]).ok()?);
        piece.spans[1..].iter_mut().for_each(|span| *span = start + span.start..start + span.end);
        Some(piece)
    };
    let pieces: Vec<_> = parts.into_par_iter().map(parse).collect::<Option<_>>()?;

    let (mut names, mut others, mut lists) = (BTreeSet::new(), Vec::new(), Vec::new());
    for piece in &pieces {
        for key in piece.tape.keys_of_root() {
            let (name, value) = (piece.tape.text(key)?, key + 1..piece.tape.skip(key + 1));
            let is_in_header = text[..piece.spans[key].start as usize].ends_with("[[");
            match &piece.tape.cells[value.start] {
                Cell::List(list) if name == KEY && is_in_header => lists.push((piece, key, *list)),
                _ if name == KEY || !names.insert(name) => return None,
                _ => others.push((piece, key..value.end)),
            }
        }
    }

    let cells = pieces.iter().map(|piece| piece.spans.len()).sum();
    let (mut tape, mut spans) = (Tape::default(), Vec::with_capacity(cells));
    tape.cells.reserve(cells);
    let &(first, key, _) = lists.first()?;
    let mut append = |tape: &mut Tape, piece: &Located, cells: Range<usize>| {
        tape.append(&piece.tape, cells.clone());
        spans.extend_from_slice(&piece.spans[cells]);
    };
    append(&mut tape, first, 0..1);
    others.iter().for_each(|(piece, cells)| append(&mut tape, piece, cells.clone()));
    append(&mut tape, first, key..key + 2);
    let list = tape.cells.len() - 1;
    for &(piece, key, elements) in &lists {
        append(&mut tape, piece, key + 2..elements.end as usize);
    }
    let end = tape.cells.len() as u32;
    let count = lists.iter().map(|(.., elements)| elements.count).sum();
    tape.cells[list] = Cell::List(Children { count, end });
    tape.cells[0] = Cell::Table(Children { count: 2 * (others.len() as u32 + 1), end });
    Some(Located { tape, spans })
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

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// The value at `index`, with the text that each part of it came from.
    fn spelled(parsed @ Located { tape, spans }: &Located, index: usize) -> String {
        let (Cell::List(children) | Cell::Table(children)) = tape.cells[index] else {
            let value = tape.text(index).map_or(format!("{:?}", tape.cells[index]), str::to_owned);
            return format!("{value} at {:?}", spans[index]);
        };
        let indices = std::iter::successors(Some(index + 1), |&child| {
            (child < children.end as usize).then(|| tape.skip(child))
        });
        let inner = indices.take(children.count as usize).map(|child| spelled(parsed, child));
        format!("[{}] at {}", inner.collect::<Vec<_>>().join(", "), spans[index].start)
    }

    fn entries(parsed: &Located) -> BTreeSet<[String; 2]> {
        parsed.tape.keys_of_root().map(|key| [key, key + 1].map(|at| spelled(parsed, at))).collect()
    }

    #[test]
    fn a_list_of_objects_between_other_tables_is_cut() {
        let text = "a = 'é'\n[[object]]\nb = [1]\n[[object]]\n[[object.object]]\n[c]\n[[object]]";
        let whole = toml::parse(text).ok().unwrap();
        assert_eq!(cut(text, 5).len(), 4);
        assert_eq!(entries(&in_pieces(text, 5).unwrap()), entries(&whole));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(2000))]

        #[test]
        fn pieces_are_read_as_the_whole_is_or_not_at_all(
            lines in prop::collection::vec(prop::sample::select(&[
                "[[object]]", "[[object]]", "[[object]]", "[[object]] # c\r", "[[object.object]]",
                "[object.a]", "[object]", "object = [{}]", "[[panel]]", "[b]", "[b.c]", "a = 1",
                "c.d = 'x'", "e = '''", "'''", "f = [", "]",
            ][..]), 0..9),
            bytes in 1..30_usize,
        ) {
            let text = lines.join("\n");
            if let Some(pieces) = in_pieces(&text, bytes) {
                let whole = toml::parse(&text).ok();
                prop_assert_eq!(Some(entries(&pieces)), whole.as_ref().map(entries));
            }
        }
    }
}

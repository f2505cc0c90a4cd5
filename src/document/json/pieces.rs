//! Long JSON files, parsed in pieces on several threads.
//!
//! The list of objects is cut wherever the text looks as it does at the start of the first object,
//! and each piece is given the brackets that it lacks. A cut within a string or a nested list leaves
//! the piece before it in error, so pieces that all parse were cut between objects.

use std::ops::Range;

use super::whole;
use crate::document::tape::{Cell, Children, SyntaxError, Tape};
use crate::relay::relay;

/// Small enough for the tape of a piece to stay in the cache.
const PIECE_BYTES: usize = 1 << 16;

/// What puts a piece as deep as the list is, and what closes that.
const OPENING: &str = r#"{"":["#;
const CLOSING: &str = "]}";

/// The cells that [`OPENING`] makes: a table, a key and a list.
const OPENING_CELLS: usize = 3;

/// The same as [`whole::parse`].
pub fn parse(text: &str) -> Result<Tape, SyntaxError> {
    in_pieces(text, PIECE_BYTES).map_or_else(|| whole::parse(text), Ok)
}

/// Nothing if there is one piece, or an error, or a bad cut.
fn in_pieces(text: &str, bytes: usize) -> Option<Tape> {
    let parts = cut(text, bytes).filter(|parts| parts.len() > 1)?;
    let mut tape = whole::parse(&[&text[..parts[0].start], CLOSING].concat()).ok()?;
    let (list, mut count) = (tape.cells.len() - 1, 0);
    // A guess, which saves copying the tape as it grows. Pages that stay unused cost nothing.
    let _ = tape.cells.try_reserve(text.len() / 4);
    let is_last = |part: &Range<usize>| part.end == text.len();
    let parse = |part: &Range<usize>| {
        let closing = if is_last(part) { "" } else { CLOSING };
        whole::parse(&[OPENING, &text[part.clone()], closing].concat()).ok()
    };
    relay(&parts, parse, |part, piece| {
        let piece = piece?;
        let [Cell::Table(_), _, Cell::List(elements), ..] = piece.cells[..] else { return None };
        let (end, all) = (elements.end as usize, piece.cells.len());
        tape.append(&piece, OPENING_CELLS..end);
        count += elements.count;
        tape.cells[list] = Cell::List(Children { count, end: tape.cells.len() as u32 });
        // Only the last piece may go on to other keys.
        (end == all || is_last(part)).then(|| tape.append(&piece, end..all))
    })?;
    let count = 2 * tape.keys_of_root().count() as u32;
    tape.cells[0] = Cell::Table(Children { count, end: tape.cells.len() as u32 });
    Some(tape)
}

/// Parts of at least `bytes`, from the first object to the end, without the commas between them.
fn cut(text: &str, bytes: usize) -> Option<Vec<Range<usize>>> {
    let (_, after_key) = text.split_once(r#""object""#)?;
    let list = after_key.trim_ascii_start().strip_prefix(':')?.trim_ascii_start();
    let first = list.strip_prefix('[')?.trim_ascii_start();
    // A brace, the indentation and a key.
    let likeness = &first[..first.find(':').filter(|_| first.starts_with('{'))?];

    let (mut parts, mut start) = (Vec::new(), text.len() - first.len());
    loop {
        let least = text.ceil_char_boundary(start + bytes);
        let after_comma = |(at, _): (usize, &str)| {
            Some((text[..least + at].trim_ascii_end().strip_suffix(',')?.len(), least + at))
        };
        let Some((end, next)) = text[least..].match_indices(likeness).find_map(after_comma) else {
            parts.push(start..text.len());
            return Some(parts);
        };
        parts.push(std::mem::replace(&mut start, next)..end);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn spelled(tape: Tape) -> String {
        format!("{tape:?}")
    }

    #[test]
    fn a_list_of_objects_between_other_keys_is_cut() {
        let text = r#"{"a": ["é"], "object": [{"t": [1]}, {"t": {"b": 2}} , {"t": 3}], "c": {}}"#;
        assert_eq!(cut(text, 1).unwrap().len(), 3);
        assert_eq!(in_pieces(text, 1).map(spelled), whole::parse(text).ok().map(spelled));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(3000))]

        #[test]
        fn pieces_are_read_as_the_whole_is_or_not_at_all(
            start in prop::sample::select(&["{", "{", r#"{"a":1,"#, r#"{"a":{"#, r#"{"a":"\"#][..]),
            elements in prop::collection::vec(prop::sample::select(&[
                r#"{"t":1}"#, r#"{"t":"x"}"#, r#" {"t":[]} "#, r#"{"t":[1,{"t":2}]}"#, "3", "",
                r#"{"t":1}],"b":[4"#, r#"{"t":",{"#, r#"{"t":["#, "]}",
            ][..]), 1..6),
            end in prop::sample::select(&["]}", "]}", r#"],"c":[5]}"#, "]}}", "]"][..]),
            bytes in 1..20_usize,
        ) {
            let text = format!(r#"{start}"object":[{}{end}"#, elements.join(","));
            if let Some(pieces) = in_pieces(&text, bytes) {
                prop_assert_eq!(Some(spelled(pieces)), whole::parse(&text).ok().map(spelled));
            }
        }
    }
}

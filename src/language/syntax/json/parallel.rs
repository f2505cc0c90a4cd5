//! Long JSON files, parsed in chunks on several threads.
//!
//! The split points are guesses: the places where the text repeats the start of the first object.
//! Each chunk is wrapped in brackets and parsed alone. A split inside a string or a nested list
//! gives the chunk before it a syntax error, so if every chunk parses, every guess was right.

use std::ops::Range;

use super::sequential;
use crate::base::parallel::par_map_ordered;
use crate::language::syntax::tape::{Children, SyntaxError, Tape, TapeEntry};

/// Small enough for the tape of a chunk to stay in the cache.
const CHUNK_BYTES: usize = 1 << 16;

/// Wrap a chunk so that its objects are nested as deeply as they are in the file.
const PREFIX: &str = r#"{"":["#;
const SUFFIX: &str = "]}";

/// The tape entries that [`PREFIX`] makes: a table, a key and a list.
const PREFIX_ENTRIES: usize = 3;

/// Gives the same result as [`sequential::parse`].
pub fn parse(text: &str) -> Result<Tape, SyntaxError> {
    parse_chunks(text, CHUNK_BYTES).map_or_else(|| sequential::parse(text), Ok)
}

/// Returns `None` if there is only one chunk, a syntax error or a bad split.
fn parse_chunks(text: &str, bytes: usize) -> Option<Tape> {
    let parts = split_chunks(text, bytes).filter(|parts| parts.len() > 1)?;
    let mut tape = sequential::parse(&[&text[..parts[0].start], SUFFIX].concat()).ok()?;
    let (list, mut count) = (tape.entries.len() - 1, 0);
    // This estimate saves copying the tape as it grows. Untouched pages use no memory.
    let _ = tape.entries.try_reserve(text.len() / 4);
    let is_last = |part: &Range<usize>| part.end == text.len();
    let parse = |part: &Range<usize>| {
        let closing = if is_last(part) { "" } else { SUFFIX };
        sequential::parse(&[PREFIX, &text[part.clone()], closing].concat()).ok()
    };
    par_map_ordered(&parts, parse, |part, chunk| {
        let chunk = chunk?;
        let [TapeEntry::Table(_), _, TapeEntry::List(elements), ..] = chunk.entries[..] else {
            return None;
        };
        let (end, all) = (elements.end as usize, chunk.entries.len());
        tape.append(&chunk, PREFIX_ENTRIES..end);
        count += elements.count;
        tape.entries[list] = TapeEntry::List(Children { count, end: tape.entries.len() as u32 });
        // Only the last chunk may have top-level keys after the list.
        (end == all || is_last(part)).then(|| tape.append(&chunk, end..all))
    })?;
    let count = 2 * tape.root_keys().count() as u32;
    tape.entries[0] = TapeEntry::Table(Children { count, end: tape.entries.len() as u32 });
    Some(tape)
}

/// Splits the text from the first object onward into chunks of at least `bytes`, leaving out the
/// commas between them.
fn split_chunks(text: &str, bytes: usize) -> Option<Vec<Range<usize>>> {
    let (_, after_key) = text.split_once(r#""object""#)?;
    let list = after_key.trim_ascii_start().strip_prefix(':')?.trim_ascii_start();
    let first = list.strip_prefix('[')?.trim_ascii_start();
    // The opening brace, the indentation and the first key.
    let object_start = &first[..first.find(':').filter(|_| first.starts_with('{'))?];

    let (mut parts, mut start) = (Vec::new(), text.len() - first.len());
    loop {
        let earliest = text.ceil_char_boundary(start + bytes);
        let after_comma = |(at, _): (usize, &str)| {
            Some((text[..earliest + at].trim_ascii_end().strip_suffix(',')?.len(), earliest + at))
        };
        let Some((end, next)) = text[earliest..].match_indices(object_start).find_map(after_comma)
        else {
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

    fn debug_text(tape: Tape) -> String {
        format!("{tape:?}")
    }

    #[test]
    fn a_list_of_objects_between_other_keys_is_split() {
        let text = r#"{"a": ["é"], "object": [{"t": [1]}, {"t": {"b": 2}} , {"t": 3}], "c": {}}"#;
        assert_eq!(split_chunks(text, 1).unwrap().len(), 3);
        assert_eq!(
            parse_chunks(text, 1).map(debug_text),
            sequential::parse(text).ok().map(debug_text)
        );
    }

    proptest! {
        #![proptest_config(crate::base::testing::seeded(3000))]

        #[test]
        fn chunks_give_the_sequential_result_or_none(
            start in prop::sample::select(&["{", "{", r#"{"a":1,"#, r#"{"a":{"#, r#"{"a":"\"#][..]),
            elements in prop::collection::vec(prop::sample::select(&[
                r#"{"t":1}"#, r#"{"t":"x"}"#, r#" {"t":[]} "#, r#"{"t":[1,{"t":2}]}"#, "3", "",
                r#"{"t":1}],"b":[4"#, r#"{"t":",{"#, r#"{"t":["#, "]}",
            ][..]), 1..6),
            end in prop::sample::select(&["]}", "]}", r#"],"c":[5]}"#, "]}}", "]"][..]),
            bytes in 1..20_usize,
        ) {
            let text = format!(r#"{start}"object":[{}{end}"#, elements.join(","));
            if let Some(tape) = parse_chunks(&text, bytes) {
                prop_assert_eq!(Some(debug_text(tape)), sequential::parse(&text).ok().map(debug_text));
            }
        }
    }
}

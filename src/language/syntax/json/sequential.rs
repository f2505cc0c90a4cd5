//! JSON, written straight to the tape.

use std::fmt;
use std::ops::Range;

use serde::de::{DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::language::syntax::tape::{SyntaxError, Tape, TapeEntry};

pub fn parse(text: &str) -> Result<Tape, SyntaxError> {
    let mut tape = Tape::default();
    let mut parser = serde_json::Deserializer::from_str(text);
    let outcome = TapeWriter(&mut tape).deserialize(&mut parser).and_then(|()| parser.end());
    outcome.map(|()| tape).map_err(|error| {
        let lines = text.split_inclusive('\n').take(error.line().saturating_sub(1));
        let start = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        SyntaxError { message: cause.to_owned(), span: start..start + 1 }
    })
}

/// The span of each key and value of `text`, in the order of the tape. `text` must be valid JSON.
///
/// serde_json gives no positions, and only a diagnostic needs them, so they are found afterwards.
pub fn spans(text: &str) -> Vec<Range<u32>> {
    let bytes = text.as_bytes();
    let (mut spans, mut open, mut at) = (Vec::<Range<u32>>::new(), Vec::new(), 0);
    let is_separator = |byte: u8| byte.is_ascii_whitespace() || b",:]}".contains(&byte);
    while at < bytes.len() {
        let start = at;
        at += 1;
        match bytes[start] {
            b'[' | b'{' => open.push(spans.len()),
            b']' | b'}' => {
                open.pop().into_iter().for_each(|index| spans[index].end = at as u32);
                continue;
            }
            b'"' => {
                while bytes[at] != b'"' {
                    at += 1 + usize::from(bytes[at] == b'\\');
                }
                at += 1;
            }
            byte if is_separator(byte) => continue,
            _ => at += bytes[at..].iter().take_while(|&&byte| !is_separator(byte)).count(),
        }
        spans.push(start as u32..at as u32);
    }
    spans
}

struct TapeWriter<'a>(&'a mut Tape);

impl TapeWriter<'_> {
    fn push<E>(self, entry: TapeEntry) -> Result<(), E> {
        self.0.entries.push(entry);
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for TapeWriter<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<(), D::Error> {
        parser.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for TapeWriter<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        self.push(TapeEntry::Null)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<(), E> {
        self.push(TapeEntry::Flag(flag))
    }

    fn visit_i64<E>(self, number: i64) -> Result<(), E> {
        self.push(TapeEntry::Number(number as f64))
    }

    fn visit_u64<E>(self, number: u64) -> Result<(), E> {
        self.push(TapeEntry::Number(number as f64))
    }

    fn visit_f64<E>(self, number: f64) -> Result<(), E> {
        self.push(TapeEntry::Number(number))
    }

    fn visit_str<E>(self, text: &str) -> Result<(), E> {
        self.0.push_text(text);
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        self.0.push_parent(TapeEntry::List, |tape| {
            let mut count = 0;
            while list.next_element_seed(TapeWriter(tape))?.is_some() {
                count += 1;
            }
            Ok(count)
        })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut table: A) -> Result<(), A::Error> {
        self.0.push_parent(TapeEntry::Table, |tape| {
            let mut count = 0;
            while table.next_key_seed(TapeWriter(tape))?.is_some() {
                table.next_value_seed(TapeWriter(tape))?;
                count += 2;
            }
            Ok(count)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_entry_has_its_span() {
        let text = r#"{"a\"]": [1.5e3, true], "b" : {}}"#;
        let source = |span: Range<u32>| &text[span.start as usize..span.end as usize];
        let found: Vec<&str> = spans(text).into_iter().map(source).collect();
        assert_eq!(found, [text, r#""a\"]""#, "[1.5e3, true]", "1.5e3", "true", r#""b""#, "{}"]);
        assert_eq!(parse(text).ok().map(|tape| tape.entries.len()), Some(found.len()));
    }
}

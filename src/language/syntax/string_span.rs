//! Maps a part of a string's value back to its source, across quotes and escape sequences.

use std::ops::Range;

/// Returns the bytes of `literal`, a TOML or JSON string with its quotes, that spell the bytes
/// `part` of its `value`. Returns `None` if `literal` does not spell `value`.
pub fn span_in_literal(literal: &str, value: &str, part: Range<usize>) -> Option<Range<usize>> {
    let has_escapes = literal.starts_with('"');
    let mut rest = strip_opening_quotes(literal);
    let offset = |rest: &str| literal.len() - rest.len();
    let mut start = None;
    for (at, character) in value.char_indices().take_while(|&(at, _)| at < part.end) {
        if has_escapes {
            rest = skip_line_continuations(rest);
        }
        if at >= part.start {
            start.get_or_insert(offset(rest));
        }
        rest = strip_character(rest, character, has_escapes)?;
    }
    Some(start.unwrap_or(offset(rest))..offset(rest))
}

/// A newline directly after the triple quotes of a multi-line TOML string is not part of its value.
fn strip_opening_quotes(literal: &str) -> &str {
    match literal.strip_prefix("'''").or_else(|| literal.strip_prefix("\"\"\"")) {
        Some(rest) => strip_newline(rest).unwrap_or(rest),
        None => literal.strip_prefix(['\'', '"']).unwrap_or(literal),
    }
}

/// In TOML, a backslash at the end of a line removes all the whitespace that follows it.
fn skip_line_continuations(mut source: &str) -> &str {
    while let Some(rest) = source.strip_prefix('\\')
        && rest.starts_with([' ', '\t', '\r', '\n'])
    {
        source = rest.trim_ascii_start();
    }
    source
}

/// Removes the spelling of `character` from the start of `source`.
fn strip_character(source: &str, character: char, has_escapes: bool) -> Option<&str> {
    let escape_len = match source.as_bytes() {
        // JSON spells a character above U+FFFF as a surrogate pair, which is two escapes.
        [b'\\', b'u', ..] if has_escapes => r"\u0000".len() * character.len_utf16(),
        [b'\\', b'U', ..] if has_escapes => r"\U00000000".len(),
        [b'\\', b'x', ..] if has_escapes => r"\x00".len(),
        [b'\\', ..] if has_escapes => r"\n".len(),
        _ if character == '\n' => return strip_newline(source),
        _ => return source.strip_prefix(character),
    };
    source.get(escape_len..)
}

fn strip_newline(source: &str) -> Option<&str> {
    source.strip_prefix("\r\n").or_else(|| source.strip_prefix('\n'))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn an_empty_part_at_the_end_is_before_the_closing_quote() {
        assert_eq!(span_in_literal(r#""\u0032 *""#, "2 *", 3..3), Some(9..9));
        assert_eq!(span_in_literal("''", "", 0..0), Some(1..1));
    }

    proptest! {
        #![proptest_config(crate::base::testing::seeded(200))]

        #[test]
        fn the_span_spells_the_part(parts in prop::array::uniform3("[a\"\\\\\n\u{1}é😀u ]{0,4}")) {
            let value = parts.concat();
            let part = parts[0].len()..parts[0].len() + parts[1].len();
            let literal = serde_json::to_string(&value).unwrap();
            let span = span_in_literal(&literal, &value, part).unwrap();
            let parse = |source| serde_json::from_str::<String>(&format!("\"{source}\"")).unwrap();
            prop_assert_eq!(&parse(&literal[1..span.start]), &parts[0]);
            prop_assert_eq!(&parse(&literal[span]), &parts[1]);
        }
    }
}

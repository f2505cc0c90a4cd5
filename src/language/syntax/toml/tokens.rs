//! The lexer of the fast path: keys, strings and numbers that need no decoding.
//!
//! Each function reads one token from the start of its text.

/// The name of a key, and its length in the text.
pub fn key(text: &str) -> Option<(&str, usize)> {
    let is_bare = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-');
    match text.bytes().take_while(is_bare).count() {
        0 => string(text).map(|name| (name, name.len() + 2)),
        length => Some((&text[..length], length)),
    }
}

/// The contents of a single-line string that has no escapes.
pub fn string(text: &str) -> Option<&str> {
    let quote = text.bytes().next().filter(|byte| matches!(byte, b'"' | b'\''))?;
    let is_escape = |byte| byte == b'\\' && quote == b'"';
    let is_special = |byte: u8| byte == quote || byte.is_ascii_control() || is_escape(byte);
    let end = 1 + text.bytes().skip(1).position(is_special)?;
    let bytes = text.as_bytes();
    (bytes[end] == quote && bytes.get(end + 1) != Some(&quote)).then(|| &text[1..end])
}

/// A decimal number with no `+` or `_`, and its length in the text.
pub fn number(text: &str) -> Option<(f64, usize)> {
    let (value, length) = fast_float2::parse_partial::<f64, _>(text).ok()?;
    let (word, rest) = text.as_bytes().split_at(length);
    let unsigned = word.strip_prefix(b"-").unwrap_or(word);
    let digits = unsigned.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let is_plain = (digits == 1 || (2..=18).contains(&digits) && unsigned[0] != b'0')
        && value.is_finite()
        && rest.first().is_none_or(|&byte| ends_word(byte));
    match unsigned[digits..] {
        _ if !is_plain => None,
        // An integer has no negative zero.
        [] => Some((value + 0.0, length)),
        [b'.', b'0'..=b'9', ..] | [b'e' | b'E', ..] => Some((value, length)),
        _ => None,
    }
}

/// The source of any string or bare value. It is not checked for validity.
pub fn raw_value(text: &str) -> Option<&str> {
    let Some(quotes) = ["\"\"\"", "'''", "\"", "'"].into_iter().find(|it| text.starts_with(it))
    else {
        return Some(&text[..text.bytes().position(ends_word).unwrap_or(text.len())]);
    };
    let (bytes, mut at) = (text.as_bytes(), quotes.len());
    while !bytes.get(at..)?.starts_with(quotes.as_bytes()) {
        at += 1 + usize::from(*bytes.get(at)? == b'\\' && bytes[0] == b'"');
    }
    Some(&text[..at + quotes.len()])
}

fn ends_word(byte: u8) -> bool {
    byte.is_ascii_whitespace() || matches!(byte, b',' | b']' | b'}' | b'#')
}

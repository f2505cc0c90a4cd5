//! Finding keys in unparsed text without allocating, for limits that must be checked before parsing.

use std::ops::Range;

use super::toml::raw_value;

/// The spans of the keys called `name` in TOML or JSON `text`.
pub fn find_keys<'a>(text: &'a str, name: &'a str) -> impl Iterator<Item = Range<usize>> + 'a {
    let mut at = 0;
    let words = std::iter::from_fn(move || {
        let starts_word = |byte: u8| byte.is_ascii_alphabetic() || b"#\"'".contains(&byte);
        let start = at + text[at..].bytes().position(starts_word)?;
        let rest = &text[start..];
        let is_bare = |byte: &u8| byte.is_ascii_alphanumeric() || b"_-".contains(byte);
        let length = match rest.as_bytes()[0] {
            b'#' => rest.find('\n')?,
            b'"' | b'\'' => raw_value(rest)?.len(),
            _ => rest.bytes().take_while(is_bare).count(),
        };
        at = start + length;
        Some(start..at)
    });
    words.filter(move |word| {
        text[word.end..].trim_ascii_start().starts_with(['=', ':'])
            && text[word.clone()].trim_matches(['"', '\'']) == name
    })
}

#[test]
fn keys_are_told_from_values_comments_and_longer_words() {
    let toml = "a=1 # a=2\nb = ['a', 'a = 3', \"\\\" a = 4\", { 'a' = 5, ba = 6, a-b = 7 }]";
    let values = find_keys(toml, "a").map(|key| toml[key.end..].trim_start_matches([' ', '=']));
    assert_eq!(String::from_iter(values.map(|value| &value[..1])), "15");
    assert_eq!(find_keys(r##"[{"b": "#", "a" : "a"}, {"é'": 0, "a": 1}]"##, "a").count(), 2);
}

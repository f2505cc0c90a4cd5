//! The syntax that OBJ and MTL share.

use crate::import::tokenizer::Tokenizer;

/// Each statement's keyword, and the words after it. A backslash continues a line.
pub fn statements(mut text: &str) -> impl Iterator<Item = (&str, Tokenizer<'_>)> {
    let lines = std::iter::from_fn(move || {
        let mut length = 0;
        for line in text.split_inclusive('\n') {
            length += line.len();
            // A comment may well end in a Windows folder.
            if !line.trim_ascii_end().ends_with('\\') || line.contains('#') {
                break;
            }
        }
        let statement;
        (statement, text) = text.split_at(length);
        (length > 0).then_some(statement)
    });
    lines.map(Tokenizer).filter_map(|mut words| Some((words.next()?, words)))
}

/// The rest of a statement as one name, which may hold spaces and `#`, as `Material #25` does.
pub fn name<'a>(words: &Tokenizer<'a>) -> &'a str {
    words.0.trim()
}

//! The syntax that OBJ and MTL share.

use crate::import::tokenizer::Tokenizer;

/// Splits `text` into statements, each a keyword and the words after it. A backslash at the end of
/// a line continues the statement.
pub fn statements(mut text: &str) -> impl Iterator<Item = (&str, Tokenizer<'_>)> {
    let lines = std::iter::from_fn(move || {
        let mut length = 0;
        for line in text.split_inclusive('\n') {
            length += line.len();
            // A comment is not continued: its backslash may be the end of a Windows path.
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

/// Returns the rest of a statement as one name, with any spaces and `#`, as in `Material #25`.
pub fn name<'a>(words: &Tokenizer<'a>) -> &'a str {
    words.0.trim()
}

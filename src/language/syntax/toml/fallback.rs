//! Any TOML, copied to the tape from the `toml` crate's borrowed tree.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::spanned_tape::SpannedTape;
use crate::language::syntax::tape::{Children, SyntaxError, TapeEntry};

pub fn parse(text: &str) -> Result<SpannedTape, SyntaxError> {
    let root = DeTable::parse(text).map_err(|error| SyntaxError {
        message: error.message().trim_end().to_owned(),
        span: error.span().unwrap_or(0..0),
    })?;
    let mut parsed = SpannedTape::default();
    push_tree(Spanned::new(0..0, DeValue::Table(root.into_inner())), &mut parsed)?;
    Ok(parsed)
}

/// Parses and adds the single value `word`, which starts at byte `start` of its file.
pub fn push_value(word: &str, start: usize, parsed: &mut SpannedTape) -> Option<()> {
    // The crate skips a byte-order mark, which may stand only at the start of a file.
    let value = DeValue::parse(word).ok().filter(|value| value.span() == (0..word.len()))?;
    push_tree(Spanned::new(start..start + word.len(), value.into_inner()), parsed).ok()
}

fn push_tree(value: Spanned<DeValue>, parsed: &mut SpannedTape) -> Result<(), SyntaxError> {
    let (span, index) = (value.span(), parsed.spans.len());
    let number = |number: Option<f64>| {
        let message = "this number is out of range".to_owned();
        number.map(TapeEntry::Number).ok_or(SyntaxError { message, span: span.clone() })
    };
    let children = |count: usize, parsed: &SpannedTape| Children {
        count: count as u32,
        end: parsed.spans.len() as u32,
    };
    match value.into_inner() {
        DeValue::String(text) => parsed.push_text(&text, span),
        DeValue::Boolean(flag) => parsed.push(TapeEntry::Flag(flag), span),
        DeValue::Datetime(_) => parsed.push(TapeEntry::Date, span),
        DeValue::Float(float) => parsed.push(number(float.as_str().parse().ok())?, span),
        DeValue::Integer(integer) => {
            let whole = i128::from_str_radix(integer.as_str(), integer.radix());
            parsed.push(number(whole.ok().map(|whole| whole as f64))?, span);
        }
        DeValue::Array(list) => {
            let count = list.len();
            parsed.push(TapeEntry::List(Children::default()), span);
            list.into_iter().try_for_each(|element| push_tree(element, parsed))?;
            parsed.tape.entries[index] = TapeEntry::List(children(count, parsed));
        }
        DeValue::Table(table) => {
            let count = 2 * table.len();
            parsed.push(TapeEntry::Table(Children::default()), span);
            for (key, value) in table {
                parsed.push_text(key.get_ref(), key.span());
                push_tree(value, parsed)?;
            }
            parsed.tape.entries[index] = TapeEntry::Table(children(count, parsed));
        }
    }
    Ok(())
}

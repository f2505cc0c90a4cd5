//! Any TOML, copied to the tape from the `toml` crate's borrowed tree.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::located::Located;
use crate::document::tape::{Cell, Children, SyntaxError};

pub fn parse(text: &str) -> Result<Located, SyntaxError> {
    let root = DeTable::parse(text).map_err(|error| SyntaxError {
        message: error.message().trim_end().to_owned(),
        span: error.span().unwrap_or(0..0),
    })?;
    let mut parsed = Located::default();
    record(Spanned::new(0..0, DeValue::Table(root.into_inner())), &mut parsed)?;
    Ok(parsed)
}

/// Adds the value that `word` spells, which stands at `start` of its file.
pub fn push_value(word: &str, start: usize, parsed: &mut Located) -> Option<()> {
    // The crate skips a byte-order mark, which may stand only at the start of a file.
    let value = DeValue::parse(word).ok().filter(|value| value.span() == (0..word.len()))?;
    record(Spanned::new(start..start + word.len(), value.into_inner()), parsed).ok()
}

fn record(value: Spanned<DeValue>, parsed: &mut Located) -> Result<(), SyntaxError> {
    let (span, index) = (value.span(), parsed.spans.len());
    let number = |number: Option<f64>| {
        let message = "this number is out of range".to_owned();
        number.map(Cell::Number).ok_or(SyntaxError { message, span: span.clone() })
    };
    let children = |count: usize, parsed: &Located| Children {
        count: count as u32,
        end: parsed.spans.len() as u32,
    };
    match value.into_inner() {
        DeValue::String(text) => parsed.push_text(&text, span),
        DeValue::Boolean(flag) => parsed.push(Cell::Flag(flag), span),
        DeValue::Datetime(_) => parsed.push(Cell::Foreign(&"a date"), span),
        DeValue::Float(float) => parsed.push(number(float.as_str().parse().ok())?, span),
        DeValue::Integer(integer) => {
            let whole = i128::from_str_radix(integer.as_str(), integer.radix());
            parsed.push(number(whole.ok().map(|whole| whole as f64))?, span);
        }
        DeValue::Array(list) => {
            let count = list.len();
            parsed.push(Cell::List(Children::default()), span);
            list.into_iter().try_for_each(|element| record(element, parsed))?;
            parsed.tape.cells[index] = Cell::List(children(count, parsed));
        }
        DeValue::Table(table) => {
            let count = 2 * table.len();
            parsed.push(Cell::Table(Children::default()), span);
            for (key, value) in table {
                parsed.push_text(key.get_ref(), key.span());
                record(value, parsed)?;
            }
            parsed.tape.cells[index] = Cell::Table(children(count, parsed));
        }
    }
    Ok(())
}

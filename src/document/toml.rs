//! TOML, copied to the tape from the `toml` crate's borrowed tree.

use std::ops::Range;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::tape::{Cell, SyntaxError, Tape};

/// A tape, and the bytes of the text that each of its cells stands for.
pub struct Located {
    pub tape: Tape,
    pub spans: Vec<Range<u32>>,
}

pub fn parse(text: &str) -> Result<Located, SyntaxError> {
    let root = DeTable::parse(text).map_err(|error| SyntaxError {
        message: error.message().trim_end().to_owned(),
        span: error.span().unwrap_or(0..0),
    })?;
    let (mut tape, mut spans) = (Tape::default(), Vec::new());
    record(Spanned::new(0..0, DeValue::Table(root.into_inner())), &mut tape, &mut spans)?;
    Ok(Located { tape, spans })
}

fn record(
    value: Spanned<DeValue>,
    tape: &mut Tape,
    spans: &mut Vec<Range<u32>>,
) -> Result<(), SyntaxError> {
    let (span, narrow) = (value.span(), |span: Range<usize>| span.start as u32..span.end as u32);
    spans.push(narrow(span.clone()));
    let number = |parsed: Option<f64>| {
        let message = "this number is out of range".to_owned();
        parsed.map(Cell::Number).ok_or(SyntaxError { message, span })
    };
    match value.into_inner() {
        DeValue::String(text) => tape.push_text(&text),
        DeValue::Boolean(flag) => tape.cells.push(Cell::Flag(flag)),
        DeValue::Datetime(_) => tape.cells.push(Cell::Foreign(&"a date")),
        DeValue::Float(float) => tape.cells.push(number(float.as_str().parse().ok())?),
        DeValue::Integer(integer) => {
            let whole = i128::from_str_radix(integer.as_str(), integer.radix());
            tape.cells.push(number(whole.ok().map(|whole| whole as f64))?);
        }
        DeValue::Array(list) => tape.push_parent(Cell::List, |tape| {
            let count = list.len() as u32;
            list.into_iter().try_for_each(|element| record(element, tape, spans)).map(|()| count)
        })?,
        DeValue::Table(table) => tape.push_parent(Cell::Table, |tape| {
            let count = 2 * table.len() as u32;
            for (key, value) in table {
                spans.push(narrow(key.span()));
                tape.push_text(key.get_ref());
                record(value, tape, spans)?;
            }
            Ok(count)
        })?,
    }
    Ok(())
}

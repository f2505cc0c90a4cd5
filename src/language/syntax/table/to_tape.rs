//! A [`Table`] written straight to a tape.

use super::value::{Table, Value, ValueData};
use crate::base::error::Diagnostic;
use crate::base::limits;
use crate::language::syntax::tape::{Tape, TapeEntry};

/// serde_json's limit, so that a table is too deep if and only if its JSON is.
const MAX_DEPTH: usize = 127;

pub fn to_tape(table: &Table) -> Result<Tape, Diagnostic> {
    let mut tape = Tape::default();
    push_table(&mut tape, table, 1)?;
    // A table gets the limit of a file, which keeps every index in the tape within 32 bits.
    limits::FILE_BYTES.check(tape.strings.len() as u64 + tape.entries.len() as u64)?;
    Ok(tape)
}

fn push_table(tape: &mut Tape, Table(entries): &Table, depth: usize) -> Result<(), Diagnostic> {
    tape.push_parent(TapeEntry::Table, |tape| {
        for (key, value) in entries {
            tape.push_text(key);
            push_value(tape, value, depth)?;
        }
        Ok(2 * entries.len() as u32)
    })
}

/// `depth` counts the lists and tables that enclose `value`.
fn push_value(tape: &mut Tape, Value(value): &Value, depth: usize) -> Result<(), Diagnostic> {
    match value {
        ValueData::List(_) | ValueData::Table(_) if depth == MAX_DEPTH => {
            let error = Diagnostic::error("lists and tables are past the limit of nesting");
            return Err(error.with_help("nest less deeply"));
        }
        ValueData::Null => tape.entries.push(TapeEntry::Null),
        ValueData::Infinity(number) => tape.entries.push(TapeEntry::Number(*number)),
        ValueData::Flag(flag) => tape.entries.push(TapeEntry::Flag(*flag)),
        ValueData::Number(number) => {
            tape.entries.push(number.as_f64().map_or(TapeEntry::Null, TapeEntry::Number));
        }
        ValueData::Text(text) => tape.push_text(text),
        ValueData::List(items) => tape.push_parent(TapeEntry::List, |tape| {
            items.iter().try_for_each(|item| push_value(tape, item, depth + 1))?;
            Ok::<_, Diagnostic>(items.len() as u32)
        })?,
        ValueData::Table(table) => push_table(tape, table, depth + 1)?,
        ValueData::Array(array) => {
            limits::FILE_BYTES.check(size_of_val(array.numbers()) as u64)?;
            tape.push_array(array.clone());
        }
    }
    Ok(())
}

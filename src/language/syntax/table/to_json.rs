//! A [`Table`] as JSON text.

use std::fmt;

use serde::{Serialize, Serializer};

use super::value::{Table, Value, ValueData};

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&to_json(self, ArrayForm::Numbers))
    }
}

/// The text that diagnostics quote, in which each array is one short string.
pub fn abbreviated_json(table: &Table) -> String {
    to_json(table, ArrayForm::Shape)
}

fn to_json(table: &Table, arrays: ArrayForm) -> String {
    serde_json::to_string_pretty(&Json(table, arrays)).expect("every key is a string")
}

#[derive(Clone, Copy)]
enum ArrayForm {
    Numbers,
    Shape,
}

/// Keeps `Serialize` off the public types.
struct Json<'a, T>(&'a T, ArrayForm);

impl Serialize for Json<'_, Table> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let Self(Table(entries), arrays) = *self;
        out.collect_map(entries.iter().map(|(key, value)| (key, Json(value, arrays))))
    }
}

impl Serialize for Json<'_, Value> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let Self(Value(value), arrays) = *self;
        match value {
            ValueData::Null | ValueData::Infinity(_) => out.serialize_unit(),
            ValueData::Flag(flag) => out.serialize_bool(*flag),
            ValueData::Number(number) => number.serialize(out),
            ValueData::Text(text) => out.serialize_str(text),
            ValueData::List(items) => out.collect_seq(items.iter().map(|item| Json(item, arrays))),
            ValueData::Table(table) => Json(&**table, arrays).serialize(out),
            ValueData::Array(array) => match arrays {
                ArrayForm::Numbers => NestedLists(array.shape(), array.numbers()).serialize(out),
                ArrayForm::Shape => out.collect_str(&format_args!("{array:?}")),
            },
        }
    }
}

/// The shape and the numbers of an array, or of one of its rows.
struct NestedLists<'a>(&'a [usize], &'a [f64]);

impl Serialize for NestedLists<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let Self(shape, numbers) = *self;
        let Some((&rows, row_shape)) = shape.split_first() else {
            return out.serialize_f64(numbers[0]);
        };
        let stride = numbers.len() / rows.max(1);
        out.collect_seq((0..rows).map(|row| Self(row_shape, &numbers[row * stride..][..stride])))
    }
}

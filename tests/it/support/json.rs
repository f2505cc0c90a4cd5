//! Scene files as JSON values, which tests can inspect and edit.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use toml::de::{DeTable, DeValue};

/// Reads a TOML or JSON file, keeping the order of its keys.
pub fn read_scene_as_json(path: &Path) -> Value {
    let text = fs::read_to_string(path).unwrap();
    text.parse()
        .unwrap_or_else(|_| to_json(&DeValue::Table(DeTable::parse(&text).unwrap().into_inner())))
}

fn to_json(value: &DeValue) -> Value {
    match value {
        DeValue::String(text) => json!(text),
        DeValue::Integer(number) => {
            json!(i64::from_str_radix(number.as_str(), number.radix()).unwrap())
        }
        DeValue::Float(number) => json!(number.as_str().parse::<f64>().unwrap()),
        DeValue::Boolean(flag) => json!(flag),
        DeValue::Datetime(date) => panic!("unexpected date {date} in a scene"),
        DeValue::Array(items) => items.iter().map(|item| to_json(item.get_ref())).collect(),
        DeValue::Table(table) => table
            .iter()
            .map(|(key, item)| (key.get_ref().to_string(), to_json(item.get_ref())))
            .collect(),
    }
}

//! The format as a JSON Schema, in draft 7, which is the draft that TOML editors support.

use serde_json::{Map, Value, json};

use super::document::SceneBuilder;
use super::families::{ObjectKeys, TYPE_KEY};
use super::key::{Key, KeySet, ValueKind};
use super::kinds::Kind;
use super::objects::{ObjectType, TYPES};
use super::style::StyleKeys;
use super::subtables::DataFile;

/// A JSON Schema of scene files, with which an editor can complete and check TOML and JSON.
pub fn schema() -> String {
    let mut root = of(SceneBuilder::KIND);
    root["$schema"] = "http://json-schema.org/draft-07/schema#".into();
    root["title"] = "Kampyle scene".into();
    root["definitions"] = definitions().into();
    format!("{root:#}")
}

/// The keys that every type takes. Each is defined once, and referred to.
fn shared_keys() -> impl Iterator<Item = &'static Key> {
    [&[TYPE_KEY], ObjectKeys::KEY_LIST, StyleKeys::KEY_LIST].into_iter().flatten()
}

fn definitions() -> Map<String, Value> {
    let names: Vec<_> = TYPES.iter().map(|object_type| object_type.name).collect();
    let object = json!({
        "type": "object",
        "required": ["type"],
        "properties": { "type": { "description": TYPE_KEY.doc, "enum": names } },
        "allOf": TYPES.iter().map(conditional_keys).collect::<Vec<_>>(),
    });
    let text = json!({ "type": "string" });
    let point = |coordinate: Value| {
        let list = json!({ "type": "array", "items": coordinate, "minItems": 2, "maxItems": 3 });
        json!({ "anyOf": [list, text] })
    };
    let point_or_gap = json!({ "anyOf": [point(number_or_gap()), { "type": "null" }] });
    let points = json!([{ "type": "array", "items": point_or_gap }, text, of(DataFile::KIND)]);
    let style = table(StyleKeys::KEY_LIST.iter().map(|key| (key, reference(key))));
    let named = [
        ("Object", object),
        ("Point", point(of(ValueKind::Number))),
        ("Points", json!({ "anyOf": points })),
        ("Style", style),
    ];
    let keys = shared_keys().map(|key| (key.name.as_str(), described(key)));
    named.into_iter().chain(keys).map(|(name, schema)| (name.to_owned(), schema)).collect()
}

/// The keys of one type, which apply if an object has that type.
fn conditional_keys(object_type: &ObjectType) -> Value {
    let own = object_type.own_keys().map(|key| (key, described(key)));
    let mut keys = table(own.chain(shared_keys().map(|key| (key, reference(key)))));
    keys["description"] = object_type.doc.into();
    let condition =
        json!({ "properties": { "type": { "const": object_type.name } }, "required": ["type"] });
    json!({ "if": condition, "then": keys })
}

fn table<'a>(keys: impl Iterator<Item = (&'a Key, Value)>) -> Value {
    let properties: Map<_, _> = keys.map(|(key, schema)| (key.name.to_string(), schema)).collect();
    json!({ "type": "object", "properties": properties, "additionalProperties": false })
}

fn reference(key: &Key) -> Value {
    json!({ "description": key.doc, "$ref": format!("#/definitions/{}", key.name) })
}

fn described(key: &Key) -> Value {
    let mut schema = of(key.kind);
    schema["description"] = key.doc.into();
    schema
}

fn number_or_gap() -> Value {
    json!({ "type": ["number", "string", "null"] })
}

fn of(kind: ValueKind) -> Value {
    // Draft 7 ignores whatever stands beside a `$ref`, such as a description.
    let named = |name: &str| json!({ "allOf": [{ "$ref": format!("#/definitions/{name}") }] });
    match kind {
        ValueKind::Flag => json!({ "type": "boolean" }),
        ValueKind::Number | ValueKind::Length => json!({ "type": ["number", "string"] }),
        ValueKind::Color | ValueKind::Text => json!({ "type": "string" }),
        ValueKind::Keyword(table) => json!({ "enum": table.keywords() }),
        ValueKind::Rows => {
            json!({ "type": "array", "items": { "type": "array", "items": number_or_gap() } })
        }
        ValueKind::List(&item) => json!({ "type": "array", "items": of(item) }),
        ValueKind::Pair(&item) => {
            json!({ "type": "array", "items": of(item), "minItems": 2, "maxItems": 2 })
        }
        ValueKind::Table(keys) => table(keys.iter().map(|key| (key, described(key)))),
        ValueKind::Map(&item) => json!({ "type": "object", "additionalProperties": of(item) }),
        ValueKind::Either(kinds) => {
            json!({ "anyOf": kinds.iter().copied().map(of).collect::<Vec<_>>() })
        }
        ValueKind::Point => named("Point"),
        ValueKind::Points => named("Points"),
        ValueKind::Style => named("Style"),
        ValueKind::Object => named("Object"),
    }
}

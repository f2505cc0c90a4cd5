//! The format as a JSON Schema, in draft 7, which is what the editors for TOML understand.

use serde_json::{Map, Value, json};

use super::key::{Key, ValueKind};
use super::objects::{COMMON, ObjectType, TABLE, TYPES};
use super::{document, style};

/// A JSON Schema of scene files, with which an editor can complete and check TOML and JSON.
pub fn schema() -> String {
    let mut root = table(document::ROOT.iter().map(|key| (key, described(key))));
    root["$schema"] = "http://json-schema.org/draft-07/schema#".into();
    root["title"] = "Kampyle scene".into();
    root["definitions"] = definitions().into();
    format!("{root:#}")
}

fn definitions() -> Map<String, Value> {
    let shared = || COMMON.iter().chain(style::ALL.into_iter().flatten());
    let names: Vec<_> = TYPES.iter().map(|kind| kind.name).collect();
    let object = json!({
        "type": "object",
        "required": ["type"],
        "properties": { "type": { "description": COMMON[0].doc, "enum": names } },
        "allOf": TYPES.iter().map(case).collect::<Vec<_>>(),
    });
    let text = json!({ "type": "string" });
    let coordinates =
        json!({ "type": "array", "items": of(ValueKind::Number), "minItems": 2, "maxItems": 3 });
    let points =
        [of(ValueKind::List(&ValueKind::Point)), text.clone(), of(ValueKind::Table(TABLE))];
    let style = table(style::ALL.into_iter().flatten().map(|key| (key, reference(key))));
    let named = [
        ("Object", object),
        ("Point", json!({ "anyOf": [coordinates, text] })),
        ("Points", json!({ "anyOf": points })),
        ("Style", style),
    ];
    let keys = shared().map(|key| (key.name, described(key)));
    named.into_iter().chain(keys).map(|(name, schema)| (name.to_owned(), schema)).collect()
}

/// The keys of one type of object, on condition that it is that type.
fn case(kind: &ObjectType) -> Value {
    let own = kind.keys.iter().chain(kind.family.keys).map(|key| (key, described(key)));
    let shared = COMMON.iter().chain(style::ALL.into_iter().flatten());
    let mut keys = table(own.chain(shared.map(|key| (key, reference(key)))));
    keys["description"] = kind.doc.into();
    let condition =
        json!({ "properties": { "type": { "const": kind.name } }, "required": ["type"] });
    json!({ "if": condition, "then": keys })
}

fn table<'a>(keys: impl Iterator<Item = (&'a Key, Value)>) -> Value {
    let properties: Map<_, _> = keys.map(|(key, schema)| (key.name.to_owned(), schema)).collect();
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

fn of(kind: ValueKind) -> Value {
    // Draft 7 ignores whatever stands beside a `$ref`, such as a description.
    let named = |name: &str| json!({ "allOf": [{ "$ref": format!("#/definitions/{name}") }] });
    match kind {
        ValueKind::Flag => json!({ "type": "boolean" }),
        ValueKind::Number | ValueKind::Length => json!({ "type": ["number", "string"] }),
        ValueKind::Color | ValueKind::Text => json!({ "type": "string" }),
        ValueKind::Word(words) => json!({ "enum": words.words() }),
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

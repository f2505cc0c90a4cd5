//! Fails when the JSON Schema has a type, key or keyword that no scene uses.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{SCENES, feature_scenes};
use crate::support::read_scene_as_json;

/// The keys that cannot change a picture, as JSON pointers into the schema.
const NOT_DRAWN: [&str; 6] = [
    "/properties/$schema",
    "/properties/version",
    "/properties/title",
    "/properties/description",
    "/properties/test",
    "/properties/animation/properties/fps",
];

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Feature<'a> {
    /// The description tells apart keys of the same name. A key that several types share, such as
    /// `legend`, has one description and so needs one scene.
    Key { name: &'a str, description: &'a str },
    /// One word of an enumeration. The names of the object types are such an enumeration.
    Keyword { word: &'a str, among: Vec<&'a str> },
}

fn schema() -> Value {
    kampyle::schema().parse().unwrap()
}

fn elements(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().into_iter().flatten()
}

fn entries(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}

fn words(schema: &Value) -> Vec<&str> {
    elements(&schema["enum"]).filter_map(Value::as_str).collect()
}

fn key<'a>(name: &'a str, schema: &'a Value) -> Option<Feature<'a>> {
    Some(Feature::Key { name, description: schema["description"].as_str()? })
}

/// Adds every feature that is declared anywhere in `schema`.
fn collect_declared<'a>(schema: &'a Value, features: &mut BTreeSet<Feature<'a>>) {
    features.extend(entries(&schema["properties"]).filter_map(|(name, schema)| key(name, schema)));
    let among = words(schema);
    features.extend(among.iter().map(|word| Feature::Keyword { word, among: among.clone() }));
    for child in elements(schema).chain(entries(schema).map(|(_, child)| child)) {
        collect_declared(child, features);
    }
}

/// Adds every feature that `value` uses. `schema` is the part of `root` that describes `value`.
fn collect_used<'a>(
    root: &'a Value,
    schema: &'a Value,
    value: &Value,
    features: &mut BTreeSet<Feature<'a>>,
) {
    let referenced =
        schema["$ref"].as_str().map(|reference| root.pointer(&reference[1..]).unwrap());
    let object_type = value["type"].as_str();
    let required_type = schema["if"]["properties"]["type"]["const"].as_str();
    let conditional = schema.get("then").filter(|_| object_type == required_type);
    let combined = elements(&schema["allOf"]).chain(elements(&schema["anyOf"]));
    for subschema in combined.chain(referenced).chain(conditional) {
        collect_used(root, subschema, value, features);
    }

    match value {
        Value::String(text) => {
            let among = words(schema);
            if let Some(&word) = among.iter().find(|word| **word == *text) {
                features.insert(Feature::Keyword { word, among });
            }
        }
        Value::Array(items) => {
            for item in items {
                collect_used(root, &schema["items"], item, features);
            }
        }
        Value::Object(table) => {
            for (name, item) in table {
                let declared = entries(&schema["properties"]).find(|(known, _)| *known == name);
                features.extend(declared.and_then(|(name, schema)| key(name, schema)));
                let item_schema =
                    declared.map_or(&schema["additionalProperties"], |(_, schema)| schema);
                collect_used(root, item_schema, item, features);
            }
        }
        _ => {}
    }
}

fn used_by<'a>(schema: &'a Value, scene: &Value) -> BTreeSet<Feature<'a>> {
    let mut features = BTreeSet::new();
    collect_used(schema, schema, scene, &mut features);
    features
}

#[test]
fn every_key_and_keyword_is_used_by_a_scene() {
    let mut schema = schema();
    for pointer in NOT_DRAWN {
        schema.pointer_mut(pointer).expect(pointer).take();
    }
    let mut unused = BTreeSet::new();
    collect_declared(&schema, &mut unused);
    for scene in feature_scenes() {
        for feature in used_by(&schema, &read_scene_as_json(&scene.path)) {
            unused.remove(&feature);
        }
    }
    assert!(unused.is_empty(), "add a scene to {SCENES} for each of {unused:#?}");
}

/// Use in passing is not enough for these: each gets a scene that shows nothing else.
#[test]
fn every_type_and_style_key_has_a_scene_named_for_it() {
    let schema = schema();
    let definitions = &schema["definitions"];
    let types = words(&definitions["Object"]["properties"]["type"]);
    let style_keys = definitions["Style"]["properties"].as_object().unwrap();
    assert!(types.contains(&"sphere") && style_keys.contains_key("stroke"));

    let mut required: Vec<String> = types.iter().map(|name| format!("{name}/default")).collect();
    for name in style_keys.keys() {
        let definition = &definitions[name];
        let alternatives = elements(&definition["anyOf"]).chain([definition]);
        required.extend(alternatives.flat_map(words).map(|word| format!("style/{name}-{word}")));
        required.push(format!("style/{name}"));
    }
    // A suffix is allowed, so `style/cap-butt` also stands for `style/cap`.
    let names: Vec<String> = feature_scenes().into_iter().map(|scene| scene.name + "-").collect();
    required.retain(|prefix| !names.iter().any(|name| name.starts_with(&format!("{prefix}-"))));
    assert!(required.is_empty(), "add these scenes to {SCENES}: {required:#?}");
}

#[test]
fn a_key_or_keyword_counts_only_where_it_is_used() {
    let schema = schema();
    let mut declared = BTreeSet::new();
    collect_declared(&schema, &mut declared);
    let used =
        used_by(&schema, &json!({ "object": [{ "type": "tube", "radius": 1, "cap": "butt" }] }));
    assert!(used.is_subset(&declared));

    let names: Vec<&str> = used
        .iter()
        .map(|feature| match *feature {
            Feature::Key { name, .. } | Feature::Keyword { word: name, .. } => name,
        })
        .collect();
    assert_eq!(names, ["cap", "object", "radius", "type", "butt", "tube"]);
    let other_type = used_by(&schema, &json!({ "object": [{ "type": "angle", "radius": 1 }] }));
    assert!(
        !used.intersection(&other_type).any(|it| matches!(it, Feature::Key { name: "radius", .. }))
    );
}

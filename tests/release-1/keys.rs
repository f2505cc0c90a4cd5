//! Checks that the scenes in `tests/version-1` use every key and word of release 1, and that
//! today's JSON Schema still has them. `tests/it/compatibility.rs` checks their pictures.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use serde_json::Value;

use crate::support::{files_under, parse_toml, repository};

/// Its opening comment describes its format.
const KEYS: &str = include_str!("../version-1/keys.txt");

/// The keys that hold a table of names of the user's choosing.
const MAPS: [&str; 3] = ["vars", "style", "repeat"];

/// Entries of the forms `table key` and `table key word`.
type Vocabulary = BTreeSet<String>;

/// A line of `keys.txt`, with the tables of its section.
struct Listed {
    tables: Vec<&'static str>,
    key: &'static str,
    words: Vec<&'static str>,
}

fn listed_keys() -> Vec<Listed> {
    let sections = KEYS.split("\n[").skip(1).map(|section| section.split_once("]\n").unwrap());
    let mut listed = Vec::new();
    for (tables, lines) in sections {
        for line in lines.lines() {
            let (keys, words) = line.split_once('=').unwrap_or((line, ""));
            listed.extend(keys.split_whitespace().map(|key| Listed {
                tables: tables.split_whitespace().collect(),
                key,
                words: words.split_whitespace().collect(),
            }));
        }
    }
    listed
}

/// The stored scenes and the files that they include.
fn stored_scenes() -> Vec<(PathBuf, Value)> {
    let parse = |path: PathBuf| {
        let text = || fs::read_to_string(&path).unwrap();
        let scene = match path.extension()?.to_str()? {
            "json" => serde_json::from_str(&text()).unwrap(),
            "toml" => parse_toml(&text()),
            _ => return None,
        };
        Some((path, scene))
    };
    files_under(&repository("tests/version-1")).into_iter().filter_map(parse).collect()
}

/// Records what `value`, which is held by `key` of `table`, uses.
fn collect_used(table: &str, key: &str, value: &Value, used: &mut Vocabulary) {
    match value {
        Value::String(word) => _ = used.insert(format!("{table} {key} {word}")),
        Value::Array(items) => items.iter().for_each(|item| collect_used(table, key, item, used)),
        Value::Object(entries) if MAPS.contains(&key) => {
            entries.values().for_each(|entry| collect_used_keys(key, entry, used));
        }
        Value::Object(_) => match value["type"].as_str() {
            Some(kind) => {
                collect_used_keys("object", value, used);
                collect_used_keys(&format!("@{kind}"), value, used);
            }
            None => collect_used_keys(key, value, used),
        },
        _ => {}
    }
}

fn collect_used_keys(table: &str, entries: &Value, used: &mut Vocabulary) {
    for (key, value) in entries.as_object().into_iter().flatten() {
        used.insert(format!("{table} {key}"));
        collect_used(table, key, value, used);
    }
}

/// A walk over the JSON Schema that records what it allows.
struct SchemaWalk<'a> {
    root: &'a Value,
    allowed: Vocabulary,
    /// Objects nest, so each reference is followed only once from each place.
    followed: BTreeSet<[String; 3]>,
}

impl SchemaWalk<'_> {
    /// Visits the schema of the value that `key` of `table` holds.
    fn visit(&mut self, table: &str, key: &str, schema: &Value) {
        if let Some(reference) = schema["$ref"].as_str()
            && self.followed.insert([table, key, reference].map(String::from))
        {
            self.visit(table, key, self.root.pointer(&reference[1..]).unwrap());
        }
        let list = |keyword: &str| schema[keyword].as_array().into_iter().flatten();
        for word in list("enum").filter_map(Value::as_str) {
            self.allowed.insert(format!("{table} {key} {word}"));
        }
        let nested = ["items", "additionalProperties"].into_iter().filter_map(|it| schema.get(it));
        for part in list("anyOf").chain(list("oneOf")).chain(list("allOf")).chain(nested) {
            self.visit(table, key, part);
        }
        match schema["if"]["properties"]["type"]["const"].as_str() {
            Some(kind) => self.visit_keys(&format!("@{kind}"), &schema["then"]),
            None => self.visit_keys(key, schema),
        }
    }

    fn visit_keys(&mut self, table: &str, schema: &Value) {
        for (key, value) in schema["properties"].as_object().into_iter().flatten() {
            self.allowed.insert(format!("{table} {key}"));
            self.visit(table, key, value);
        }
    }
}

fn schema() -> Value {
    serde_json::from_str(&kampyle::schema()).unwrap()
}

#[test]
fn the_stored_scenes_use_every_key_and_word() {
    let mut used = Vocabulary::new();
    stored_scenes().iter().for_each(|(_, scene)| collect_used_keys("scene", scene, &mut used));

    let mut unused = Vec::new();
    for Listed { tables, key, words } in listed_keys() {
        let keys = tables.iter().map(|table| format!("{table} {key}"));
        unused.extend(keys.filter(|entry| !used.contains(entry)));
        let is_used = |word| tables.iter().any(|it| used.contains(&format!("{it} {key} {word}")));
        let words = words.into_iter().filter(|&word| !is_used(word));
        unused.extend(words.map(|word| format!("{} {key} {word}", tables[0])));
    }
    assert!(unused.is_empty(), "no stored scene uses {unused:#?}");
}

#[test]
fn the_schema_has_every_key_and_word() {
    let root = schema();
    let mut walk = SchemaWalk { root: &root, allowed: BTreeSet::new(), followed: BTreeSet::new() };
    walk.visit_keys("scene", &root);

    let listed = listed_keys();
    let types = &listed.iter().find(|it| it.key == "type").unwrap().words;
    assert_eq!(types.len(), 35);
    let mut required = Vocabulary::new();
    for Listed { tables, key, words } in &listed {
        let expand = |&table: &&str| match table {
            "object" if *key != "type" => types.iter().map(|kind| format!("@{kind}")).collect(),
            _ => vec![table.to_owned()],
        };
        for table in tables.iter().flat_map(expand) {
            required.insert(format!("{table} {key}"));
            required.extend(words.iter().map(|word| format!("{table} {key} {word}")));
        }
    }
    let lost: Vec<_> = required.difference(&walk.allowed).collect();
    assert!(lost.is_empty(), "the schema has lost {lost:#?}");
}

#[test]
fn the_schema_accepts_the_stored_scenes() {
    let (mut schemas, mut compiler) = (boon::Schemas::new(), boon::Compiler::new());
    compiler.add_resource("urn:kampyle", schema()).unwrap();
    let index = compiler.compile("urn:kampyle", &mut schemas).unwrap();
    for (path, scene) in stored_scenes() {
        if let Err(error) = schemas.validate(&scene, index) {
            panic!("{}: {error:#}", path.display());
        }
    }
}

//! Generates `docs/keys.md`, and tests that it is current. `UPDATE_DOCS=1 cargo test manual`
//! rewrites it.

use std::fs;
use std::path::Path;

use super::document::{Animation, Camera, Canvas, Light, Panel, SceneBuilder, TestTolerance};
use super::families::{ObjectKeys, TYPE_KEY};
use super::key::{Key, KeySet, ValueKind};
use super::objects::TYPES;
use super::style::StyleKeys;
use super::subtables::{DataFile, ShowOptions, Transform};

const INTRODUCTION: &str = "# Scene keys

Every key of a scene file. [Scene files](scenes.md) explains the values and how the parts fit
together. Where a key holds a keyword and no default is given, the default is the first one listed.
This page is generated from `src/language/schema`.
";

fn describe(kind: ValueKind) -> String {
    let join = |parts: Vec<String>, between| parts.join(between);
    match kind {
        ValueKind::Flag => "true or false".into(),
        ValueKind::Number => "number".into(),
        ValueKind::Length => "length".into(),
        ValueKind::Point => "point".into(),
        ValueKind::Points => "points".into(),
        ValueKind::Color => "colour".into(),
        ValueKind::Text => "string".into(),
        ValueKind::Style => "style keys".into(),
        ValueKind::Object => "object".into(),
        ValueKind::Rows => "[[number, ...], ...]".into(),
        ValueKind::Keyword(table) => {
            join(table.keywords().iter().map(|word| format!("`{word}`")).collect(), " ")
        }
        ValueKind::List(&item) => format!("[{}, ...]", describe(item)),
        ValueKind::Pair(&item) => format!("[{0}, {0}]", describe(item)),
        ValueKind::Table(keys) if keys.len() > 4 => "table".into(),
        ValueKind::Table(keys) => {
            format!("{{ {} }}", join(keys.iter().map(|k| k.name.to_string()).collect(), ", "))
        }
        ValueKind::Map(&item) => format!("{{ name = {} }}", describe(item)),
        ValueKind::Either(kinds) => join(kinds.iter().copied().map(describe).collect(), " or "),
    }
}

fn section(heading: &str, preface: &str, keys: &[Key]) -> String {
    let row = |key: &Key| format!("| `{}` | {} | {} |\n", key.name, describe(key.kind), key.doc);
    let rows: String = keys.iter().map(row).collect();
    let preface = if preface.is_empty() { String::new() } else { format!("{preface}\n\n") };
    format!("\n{heading}\n\n{preface}| Key | Value | Meaning |\n|---|---|---|\n{rows}")
}

fn manual() -> String {
    let mut page = INTRODUCTION.to_owned();
    for (heading, keys) in [
        ("## Top level", SceneBuilder::KEY_LIST),
        ("## `[canvas]`", Canvas::KEY_LIST),
        ("## `[camera]`", Camera::KEY_LIST),
        ("## `[[light]]`", Light::KEY_LIST),
        ("## `[[panel]]`", Panel::KEY_LIST),
        ("## `[animation]`", Animation::KEY_LIST),
        ("## `[test]`", TestTolerance::KEY_LIST),
        ("## Style", StyleKeys::KEY_LIST),
        ("## `[[object]]`", &[&[TYPE_KEY], ObjectKeys::KEY_LIST].concat()),
        ("### A step of `transform`", Transform::KEY_LIST),
        ("### A table in a file", DataFile::KEY_LIST),
        ("### A table in `show`", ShowOptions::KEY_LIST),
    ] {
        page += &section(heading, "", keys);
    }
    for kinds in TYPES.chunk_by(|a, b| a.family.name == b.family.name) {
        let family = kinds[0].family;
        let heading = format!("## Types: {}", family.name);
        page += &match family.keys {
            [] => format!("\n{heading}\n"),
            keys => section(&heading, "All of them take these keys.", keys),
        };
        for kind in kinds {
            page += &section(&format!("### `{}`", kind.name), kind.doc, kind.keys);
        }
    }
    page
}

#[test]
fn the_manual_lists_the_keys_as_they_are() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/keys.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        fs::write(&path, manual()).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == manual(), "run `UPDATE_DOCS=1 cargo test manual`");
}

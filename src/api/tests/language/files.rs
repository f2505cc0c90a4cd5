//! Scenes on disk: encodings, `include`, tables and the root.

use std::sync::Arc;

use super::support::*;
use crate::api::{Loader, Scene};
use crate::base::error::Result;
use crate::import::testing::{temp_folder, utf16};
use crate::scene::{Outline, Outlined, Shape};

/// Opens the first of some files.
fn open(files: &[(&str, &str)]) -> Result<Scene> {
    let bytes: Vec<_> = files.iter().map(|(name, text)| (*name, text.as_bytes())).collect();
    Scene::open(temp_folder(&bytes).path().join(files[0].0))
}

#[test]
fn a_scene_opens_however_it_was_saved() {
    let toml = "[vars]\n'é' = 2\n[[object]]\ntype = 'sphere'\nradius = 'é'\n";
    let json = "{\"vars\": {\"é\": 2},\n\"object\": [{\"type\": \"sphere\", \"radius\": \"é\"}]}";
    for (name, text) in [("a.toml", toml), ("A.TOML", toml), ("a.JSON", json), ("a", json)] {
        let big_endian = utf16(text).chunks(2).flat_map(|pair| [pair[1], pair[0]]).collect();
        let [marked, windows] = [format!("\u{feff}{text}"), text.replace('\n', "\r\n")];
        for bytes in [marked.into(), windows.into(), utf16(text), big_endian] {
            assert_eq!(corners(&Loader::new().read(name, &bytes[..]).unwrap()), [[2.0; 3]]);
        }
    }
    let legacy = Loader::new().read("a.toml", &b"\ntitle = '\xe9'"[..]).unwrap_err();
    assert!(legacy.to_string().contains("save the file as UTF-8"), "{legacy}");
}

#[test]
fn an_included_file_comes_first_and_once_and_is_overridden() {
    let base = "vars.r = 1\ncanvas = { size = [9, 9], dpi = 192 }\n\
        object = [{ type = 'sphere', radius = 'r' }, { type = 'line', points = { file = 'a.csv' } }]";
    let own = "include = ['lib/base.toml', 'lib/more.json']\nvars.r = 2\ncanvas.size = [4, 3]\n\
        object = [{ type = 'box' }]";
    let files = [
        ("own.toml", own),
        ("lib/base.toml", base),
        ("lib/more.json", r#"{"include": "../lib/base.toml"}"#),
        ("lib/a.csv", "0,0\n7,8"),
    ];
    let scene = open(&files).unwrap();
    assert_eq!(corners(&scene), [[2.0; 3], [7.0, 8.0, 0.0], [0.5; 3]]);
    assert_eq!(scene.render().dimensions(), (8, 6));
}

#[test]
fn an_error_names_the_file_that_it_is_in() {
    for (included, place, message) in [
        ("\nwidht = 1", "b.toml:2:1", "unknown key"),
        ("include = 'a.toml'", "b.toml:1:11", "in a cycle"),
        ("include = 'c.toml'", "b.toml:1:11", "cannot find"),
        ("include = '.'", "b.toml:1:11", "not a regular file"),
    ] {
        let error = open(&[("a.toml", "include = 'b.toml'"), ("b.toml", included)]).unwrap_err();
        let shown = error.to_string();
        assert!(shown.contains(place) && shown.contains(message), "{shown}");
    }
}

#[test]
fn includes_that_multiply_are_read_once_and_a_deep_chain_is_refused() {
    let chain = |length: usize| {
        let text = |index: usize| match index + 1 {
            next if next < length => format!("include = {:?}", vec![next.to_string(); 9]),
            _ => objects(&[LINE]),
        };
        let files: Vec<_> = (0..length).map(|index| (index.to_string(), text(index))).collect();
        open(&files.iter().map(|(name, text)| (&**name, &**text)).collect::<Vec<_>>())
    };
    assert_eq!(chain(17).unwrap().objects().len(), 1);
    assert!(chain(18).unwrap_err().to_string().contains("`include` is past the limit of 16"));
}

#[test]
fn the_copies_of_a_repeat_share_one_reading_of_a_table() {
    let folder = temp_folder(&[("a.csv", b"x,y\n0,0\n1,1")]);
    let path = folder.path().join("a.csv");
    let repeated = |count: u32| {
        let points = format!("points = {{ file = '{}' }}", path.display());
        objects(&[&format!("type = 'line', {points}, repeat = {{ i = [1, {count}] }}")])
    };
    let points = |shape: &Shape| match shape {
        Shape::Outlined(Outlined { outline: Outline::Polyline { points, .. }, .. }) => {
            points.clone()
        }
        _ => panic!("not a line"),
    };
    let copies = resolve(&repeated(2)).objects;
    assert!(Arc::ptr_eq(&points(&copies[0].shape), &points(&copies[1].shape)));

    std::fs::write(&path, "0,0\n1,1\n".repeat(500)).unwrap();
    let error = Loader::new().parse(&repeated(1_000_000)).unwrap_err();
    assert!(error.to_string().contains("1000000000 points is past the limit"), "{error}");
}

#[test]
fn a_warning_about_a_table_reaches_the_user_once() {
    let scene = objects(&["type = 'line', points = { file = 'a.csv' }, repeat = { i = [1, 3] }"]);
    let scene = open(&[("a.toml", &scene), ("a.csv", "a,0,0\n#2,1,1\nb,2,2")]).unwrap();
    let [warning] = scene.warnings() else { panic!("{:?}", scene.warnings()) };
    assert_eq!(warning.position(), Some((2, 1)));
}

#[test]
fn the_root_confines_every_key_that_names_a_file() {
    let folder = temp_folder(&[("in/empty", b""), ("secret.txt", b"0 0\n1 1")]);
    let root = folder.path().join("in");
    for text in [
        "include = FILE".to_owned(),
        line("font = FILE"),
        objects(&["type = 'line', points = { file = FILE }"]),
        objects(&["type = 'surface', heights = { file = FILE }"]),
        objects(&["type = 'mesh', file = FILE"]),
        objects(&["type = 'patch', file = FILE"]),
    ] {
        let text = text.replace("FILE", "'../secret.txt'");
        let error = Loader::new().root(&root).read(root.join("a.toml"), text.as_bytes());
        assert!(error.unwrap_err().to_string().contains("outside the root"), "{text}");
    }
}

//! Unusual but valid input files. Each file in `tests/oddities` has one quirk of its format. All
//! files in a folder describe the same geometry, and must render as it does when written inline.

use std::fs;
use std::path::{Path, PathBuf};

use kampyle::Scene;
use serde_json::{Value, json};

use crate::support::{Picture, load, repository, with};

/// A concave polygon, for which a triangle fan from the first corner would cover too much.
const DART: [[f64; 2]; 4] = [[0.0, 0.0], [4.0, 2.0], [0.0, 4.0], [2.0, 2.0]];
const ZIGZAG: [[f64; 2]; 3] = [[0.0, 1.0], [2.5, -3.0], [4.0, 0.75]];

fn files_in(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(repository("tests/oddities").join(folder)).unwrap();
    let files: Vec<_> =
        entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file()).collect();
    assert!(!files.is_empty(), "{folder} has no files");
    files
}

/// Uses pixel mode, in which the image does not depend on how a line is divided into segments.
fn scene_of(objects: Value) -> Scene {
    let canvas = json!({ "size": [100, 100], "mode": "pixel" });
    let camera = json!({ "window": { "x": [-3, 7], "y": [-5, 5] } });
    load(&json!({ "canvas": canvas, "camera": camera, "object": objects }))
}

#[track_caller]
fn assert_all_render_as(
    folder: &str,
    warnings: usize,
    expected: &Scene,
    open: impl Fn(&Path) -> Scene,
) {
    let expected = Picture(expected.render());
    assert!(expected.area() > 0.0, "the picture for {folder} is blank");
    for file in files_in(folder) {
        let scene = open(&file);
        assert!(scene.render() == expected.0, "{} looks different", file.display());
        assert_eq!(scene.warnings().len(), warnings, "{}: {:?}", file.display(), scene.warnings());
    }
}

fn model(file: &Path, style: &Value) -> Scene {
    scene_of(json!([with(style, json!({ "type": "mesh", "file": file }))]))
}

fn line_from(file: &Path) -> Scene {
    scene_of(json!([{ "type": "line", "points": { "file": file, "columns": ["x", "y"] } }]))
}

fn flat_red() -> Value {
    json!({ "fill": "red", "shading": "none" })
}

fn red_dart() -> Scene {
    let dart = json!({ "type": "mesh", "vertices": DART, "faces": [[0, 1, 3], [1, 2, 3]] });
    scene_of(json!([with(&flat_red(), dart)]))
}

#[test]
fn faces_are_read_from_every_form_of_model() {
    assert_all_render_as("faces", 0, &red_dart(), |file| model(file, &flat_red()));
}

#[test]
fn colours_are_read_from_every_form_of_model() {
    assert_all_render_as("colours", 0, &red_dart(), |file| {
        model(file, &json!({ "shading": "none" }))
    });
}

#[test]
fn a_model_is_drawn_without_its_material_file_or_texture() {
    assert_all_render_as("warnings", 1, &red_dart(), |file| model(file, &flat_red()));
}

#[test]
fn a_model_may_be_lines() {
    let [a, b, c, d] = DART;
    let outline = scene_of(json!([{ "type": "line", "points": [a, b, c, d, a], "stroke": "red" }]));
    assert_all_render_as("lines", 0, &outline, |file| model(file, &json!({ "stroke": "red" })));
}

#[test]
fn a_model_may_be_points() {
    let dots = scene_of(json!([{ "type": "points", "points": DART, "fill": "red", "size": 6 }]));
    assert_all_render_as("points", 0, &dots, |file| model(file, &json!({ "fill": "red" })));
}

#[test]
fn a_table_may_come_from_any_spreadsheet() {
    assert_all_render_as(
        "tables",
        0,
        &scene_of(json!([{ "type": "line", "points": ZIGZAG }])),
        line_from,
    );
}

#[test]
fn a_missing_number_breaks_a_line() {
    let pieces = [[[0, 1], [1, 3]], [[3, 3], [4, 1]]];
    let pieces = pieces.map(|points| json!({ "type": "line", "points": points }));
    assert_all_render_as("gaps", 0, &scene_of(json!(pieces)), line_from);
}

#[test]
fn a_scene_may_come_from_any_editor() {
    let zigzag =
        load(&json!({ "object": [{ "type": "line", "stroke": "red", "points": ZIGZAG }] }));
    assert_all_render_as("scenes", 0, &zigzag, |file| Scene::open(file).unwrap());
}

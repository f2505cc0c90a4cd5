//! Unusual but valid input files. Each file in `tests/oddities` has one quirk of its format. All
//! files in a folder describe the same geometry, and must render as it does when written inline.

use std::fs;
use std::path::{Path, PathBuf};

use base64::prelude::{BASE64_STANDARD, Engine};
use kampyle::{Format, Scene};
use serde_json::{Value, json};

use crate::support::{
    BLACK, Eye, Folder, Picture, RED, WHITE, draw, load, rasterize_export, repository, with,
};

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

/// The corners of the faces of a tetrahedron, which a negative `size` turns inside out.
fn tetrahedron(size: f32) -> [[f32; 3]; 12] {
    let corners = [[1.0, 1.0, 1.0], [1.0, -1.0, -1.0], [-1.0, 1.0, -1.0], [-1.0, -1.0, 1.0]];
    [0, 1, 2, 0, 3, 1, 0, 2, 3, 1, 3, 2].map(|k| corners[k].map(|c: f32| c * size))
}

/// A glTF file of a red tetrahedron in a black one that is larger, inside out, and split over two
/// primitives. From above they are squares, of sides 1 and 3.6.
fn outlined_model() -> Value {
    let corners = [tetrahedron(0.5), tetrahedron(-1.8)].concat();
    let bytes: Vec<u8> = corners.as_flattened().iter().flat_map(|c| c.to_le_bytes()).collect();
    let uri = format!("data:;base64,{}", BASE64_STANDARD.encode(&bytes));
    let accessors = [(0, 12), (12, 6), (18, 6)].map(|(first, count)| {
        json!({ "bufferView": 0, "byteOffset": 12 * first, "count": count,
                "componentType": 5126, "type": "VEC3" })
    });
    let primitives =
        [0, 1, 2].map(|k| json!({ "attributes": { "POSITION": k }, "material": k.min(1) }));
    let materials =
        [1, 0].map(|red| json!({ "pbrMetallicRoughness": { "baseColorFactor": [red, 0, 0, 1] } }));
    json!({
        "asset": { "version": "2.0" },
        "buffers": [{ "byteLength": bytes.len(), "uri": uri }],
        "bufferViews": [{ "buffer": 0, "byteLength": bytes.len() }],
        "accessors": accessors,
        "materials": materials,
        "meshes": [{ "primitives": primitives }],
        "nodes": [{ "mesh": 0 }],
    })
}

fn gltf_from_above(model: &Value, style: Value) -> Scene {
    let folder = Folder::new();
    let file = folder.write("model.gltf", model.to_string());
    let mesh = json!({ "type": "mesh", "file": file, "shading": "none" });
    load(&Eye::ABOVE.scene(json!([with(&mesh, style)])))
}

/// The colours in the middle of [`outlined_model`], on its outline, and beside it.
fn sample_outlined(picture: &Picture) -> [[u8; 3]; 3] {
    [220, 320, 395].map(|x| picture.rgb(x, 210))
}

#[test]
fn an_inside_out_shell_outlines_its_model() {
    let mirrored = json!({ "nodes": [{ "mesh": 0, "scale": [-1, 1, 1] }] });
    for (changes, style) in [
        (json!({}), json!({})),
        (mirrored, json!({})),
        (json!({}), json!({ "transform": [{ "scale": [1, 1, -1] }] })),
    ] {
        let scene = gltf_from_above(&with(&outlined_model(), changes), style);
        let exports = [Format::Svg, Format::Pdf].map(|it| rasterize_export(&scene, it, 400, 400));
        for image in exports.into_iter().chain([scene.render()]) {
            assert_eq!(sample_outlined(&Picture(image)), [RED, BLACK, WHITE]);
        }
    }
}

#[test]
fn a_shell_that_is_open_or_double_sided_keeps_its_backs() {
    let (mut open, mut double_sided) = (outlined_model(), outlined_model());
    open["accessors"][1]["count"] = json!(3);
    double_sided["materials"][1]["doubleSided"] = json!(true);
    for model in [open, double_sided] {
        let picture = Picture(gltf_from_above(&model, json!({})).render());
        assert_eq!(sample_outlined(&picture), [BLACK, BLACK, WHITE]);
    }
}

#[test]
fn bare_geometry_that_is_inside_out_is_drawn_as_a_solid() {
    let mut model = with(&outlined_model(), json!({ "materials": [] }));
    model["meshes"][0]["primitives"] =
        json!([1, 2].map(|k| json!({ "attributes": { "POSITION": k } })));
    let style = json!({ "shading": "flat" });
    let faces = [0, 3, 6, 9].map(|first| [first, first + 1, first + 2]);
    let solid = json!({ "type": "mesh", "vertices": tetrahedron(-1.8), "faces": faces });
    let expected = draw(&Eye::ABOVE.scene(json!([with(&solid, style.clone())])));
    assert_eq!(Picture(gltf_from_above(&model, style).render()).distance(&expected), 0);
}

#[test]
fn culled_faces_have_no_edges_and_hide_none() {
    let style = json!({ "fill": "white", "edges": "all", "hidden": "hide" });
    let found = Picture(gltf_from_above(&outlined_model(), style.clone()).render());
    // The two faces of the shell that look up are its far ones.
    let vertices = [&tetrahedron(0.5)[..], &tetrahedron(-1.8)].concat();
    let faces = [0, 1, 2, 3, 5, 6].map(|face| [3 * face, 3 * face + 1, 3 * face + 2]);
    let mesh = json!({ "type": "mesh", "vertices": vertices, "faces": faces, "shading": "none" });
    assert_eq!(found.distance(&draw(&Eye::ABOVE.scene(json!([with(&mesh, style)])))), 0);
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

use base64::prelude::{BASE64_STANDARD, Engine};
use glam::DVec3;
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::base::error::Diagnostic;
use crate::import::model::testing::*;
use crate::import::testing::{assert_error, mutated, temp_folder};
use crate::import::{Files, Model};

const SQUARE: [[f64; 3]; 4] = [TRIANGLE[0], TRIANGLE[1], TRIANGLE[2], [1.0, 1.0, 0.0]];

/// Four vertices of sixteen bytes, each a position and a colour; then indices.
fn buffer() -> Vec<u8> {
    let vertex = |position: [f64; 3]| {
        position.map(|c| (c as f32).to_le_bytes()).into_iter().flatten().chain([255, 255, 0, 255])
    };
    SQUARE.into_iter().flat_map(vertex).chain([0, 1, 2, 3]).collect()
}

/// Returns the JSON of one triangle, with the value at each path of `changes` replaced.
fn document(changes: &[(&str, Value)]) -> Value {
    let uri = format!("data:application/gltf-buffer;base64,{}", BASE64_STANDARD.encode(buffer()));
    let mut json = json!({
        "asset": { "version": "2.0" },
        "scenes": [{ "nodes": [0] }],
        "nodes": [{ "mesh": 0 }],
        "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0 }, "indices": 1 }] }],
        "accessors": [
            { "bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 4 },
            { "bufferView": 1, "componentType": 5121, "type": "SCALAR", "count": 3 },
            { "bufferView": 0, "componentType": 5121, "type": "VEC4", "count": 4,
              "byteOffset": 12 },
        ],
        "bufferViews": [
            { "buffer": 0, "byteLength": 64, "byteStride": 16 },
            { "buffer": 0, "byteOffset": 64, "byteLength": 4 },
        ],
        "buffers": [{ "byteLength": 68, "uri": uri }],
    });
    for (path, value) in changes {
        let path = path.replace("primitive/", "meshes/0/primitives/0/");
        let place = path.split('/').fold(&mut json, |json, key| match key.parse::<usize>() {
            Ok(index) => &mut json[index],
            Err(_) => &mut json[key],
        });
        *place = value.clone();
    }
    json
}

fn gltf(changes: &[(&str, Value)]) -> Result<Model, Diagnostic> {
    read("m.gltf", document(changes).to_string())
}

fn glb(changes: &[(&str, Value)]) -> Vec<u8> {
    let mut json = document(changes);
    json["buffers"][0]["uri"] = Value::Null;
    let json = format!("{json}\0\0");
    let chunk =
        |kind: &[u8], data: &[u8]| [&(data.len() as u32).to_le_bytes(), kind, data].concat();
    let chunks = [chunk(b"JSON", json.as_bytes()), chunk(b"BIN\0", &buffer())].concat();
    [b"glTF\x02\0\0\0", &(12 + chunks.len() as u32).to_le_bytes()[..], &chunks].concat()
}

fn sparse() -> (&'static str, Value) {
    let indices = json!({ "bufferView": 1, "byteOffset": 2, "componentType": 5121 });
    let values = json!({ "bufferView": 0, "byteOffset": 48 });
    ("accessors/0/sparse", json!({ "count": 1, "indices": indices, "values": values }))
}

#[test]
fn every_variant_gives_the_same_triangle() {
    for change in [
        ("primitive/indices", Value::Null),
        ("primitive/attributes/_CUSTOM", json!(9)),
        ("scenes", json!([])),
        ("scenes", json!([{ "nodes": [0] }, { "name": "empty" }])),
        ("nodes", json!([])),
        ("nodes/0/extras", json!("anything")),
        ("accessors/1/count", json!(3.0)),
        ("animations", json!([{ "broken": true }])),
        ("extensionsRequired", json!(["KHR_materials_unlit", "KHR_mesh_quantization"])),
    ] {
        assert_eq!(
            corners(&gltf(std::slice::from_ref(&change)).unwrap()),
            [TRIANGLE],
            "{change:?}"
        );
    }
    assert_eq!(corners(&read("m.glb", glb(&[])).unwrap()), [TRIANGLE]);
}

#[test]
fn a_buffer_is_found_by_its_escaped_name() {
    let json = document(&[("buffers/0/uri", json!("a%20%C3%A9 100%.bin"))]).to_string();
    let folder = temp_folder(&[("m.gltf", json.as_bytes()), ("a é 100%.bin", &buffer())]);
    let files = Files::default();
    assert_eq!(corners(&files.model(&folder.path().join("m.gltf")).unwrap()), [TRIANGLE]);
    assert_eq!(files.requested()[1], folder.path().join("a é 100%.bin"));
}

#[test]
fn every_primitive_mode_is_read() {
    let mode = |mode: u8| gltf(&[("primitive/mode", json!(mode)), ("accessors/1/count", json!(4))]);
    let [a, b, c, d] = SQUARE.map(DVec3::from);
    assert_eq!(mode(0).unwrap().points, [a, b, c, d]);
    assert_eq!(mode(1).unwrap().lines, [[a, b], [c, d]]);
    assert_eq!(mode(2).unwrap().lines, [[a, b, c, d, a]]);
    assert_eq!(mode(3).unwrap().lines, [[a, b, c, d]]);
    assert_eq!(mode(4).unwrap().mesh.triangles, [[0, 1, 2]]);
    assert_eq!(mode(5).unwrap().mesh.triangles, [[0, 1, 2], [2, 1, 3]]);
    assert_eq!(mode(6).unwrap().mesh.triangles, [[0, 1, 2], [0, 2, 3]]);
}

#[test]
fn transforms_apply_from_the_leaf_up() {
    let nodes = json!([
        { "children": [1], "matrix": [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 10, 0, 0, 1] },
        { "mesh": 0, "scale": [2, 3, 1], "rotation": [0, 0, 1, 0], "translation": [0, 0, 5] },
    ]);
    let expected = [[10.0, 0.0, 5.0], [8.0, 0.0, 5.0], [10.0, -3.0, 5.0]];
    assert_eq!(corners(&gltf(&[("nodes", nodes)]).unwrap()), [expected]);
    assert_eq!(doubled_areas(&gltf(&[("nodes/0/scale", json!([-1, 1, 1]))]).unwrap()), [1.0]);
}

#[test]
fn sparse_values_replace_stored_ones_or_zeros() {
    let [a, b, _, d] = SQUARE;
    assert_eq!(corners(&gltf(&[sparse()]).unwrap()), [[a, b, d]]);
    let zeros = [sparse(), ("accessors/0/bufferView", Value::Null), ("primitive/mode", json!(0))];
    assert_eq!(gltf(&zeros).unwrap().points, [a, a, d].map(DVec3::from));
}

#[test]
fn base_and_vertex_colours_multiply_in_linear_light() {
    let material = |surface| ("materials", json!([{ "pbrMetallicRoughness": surface }]));
    let base =
        [material(json!({ "baseColorFactor": [0.5, 0, 1, 1] })), ("primitive/material", json!(0))];
    let yellow = [("primitive/attributes/COLOR_0", json!(2))];
    assert_eq!(first_colors(&gltf(&base).unwrap()), [[188, 0, 255]]);
    assert_eq!(first_colors(&gltf(&yellow).unwrap()), [[255, 255, 0]]);
    assert_eq!(first_colors(&gltf(&[&base[..], &yellow].concat()).unwrap()), [[188, 0, 0]]);

    let glossy =
        json!({ "KHR_materials_pbrSpecularGlossiness": { "diffuseFactor": [1, 0, 0, 1] } });
    let older = [("materials", json!([{ "extensions": glossy }])), base[1].clone()];
    assert_eq!(first_colors(&gltf(&older).unwrap()), [RED]);

    let texture = material(json!({ "baseColorTexture": { "index": 0 } }));
    let model = gltf(&[texture, base[1].clone(), ("nodes/0/skin", json!(0))]).unwrap();
    assert_eq!(warnings(&model), ["textures are not drawn", "skins are not applied"]);
    assert!(model.mesh.colors.is_empty());
}

#[test]
fn errors_name_the_invalid_part() {
    for (path, value, cause) in [
        ("asset/version", json!("1.0"), "glTF 2"),
        ("extensionsRequired", json!(["KHR_draco_mesh_compression"]), "without compression"),
        ("nodes/0/children", json!([0]), "`nodes[0]` is its own ancestor"),
        ("nodes/0/mesh", json!(3), "no `meshes[3]`"),
        ("nodes/0/mesh", json!("cube"), "m.gltf:1:"),
        ("accessors/0/count", json!(u64::MAX), "`accessors[0]` claims"),
        ("accessors/0/count", json!(2), "`accessors[1]` lists vertex 2, but there are only 2"),
        ("accessors/0/bufferView", Value::Null, "`accessors[0]` claims 4"),
        ("accessors/0/type", json!("VEC2"), "wrong type"),
        ("bufferViews/1/byteLength", json!(5), "ends at byte 69 of a buffer of 68"),
        ("buffers/0/uri", json!("data:;base64,!"), "base64"),
        ("buffers/0/uri", json!("scheme://m.bin"), "is a URL"),
        ("buffers/0/uri", json!("../m.bin"), "outside the root"),
    ] {
        assert_error(gltf(&[(path, value)]), &[cause]);
    }
    assert_error(read("m.gltf", "{\n  \"asset\": ]"), &["m.gltf:2:12"]);
    assert_error(read("m.glb", &glb(&[])[..100]), &["but there are 100"]);
    assert_error(read("m.glb", b"glTF\x02\0\0\0\x03\0\0\0"), &["claims 3 bytes"]);
}

/// Reads a chain of nodes that each list the next twice, ending in a mesh of `triangles`.
fn doubling_hierarchy(levels: usize, triangles: usize) -> Result<Model, Diagnostic> {
    let parents = (1..=levels).map(|next| json!({ "children": [next, next] }));
    let primitives = vec![json!({ "attributes": { "POSITION": 0 } }); triangles];
    let nodes = parents.chain([json!({ "mesh": 0 })]).collect();
    gltf(&[("nodes", nodes), ("meshes/0/primitives", primitives.into())])
}

#[test]
fn instances_are_counted_before_they_are_copied() {
    assert_eq!(doubling_hierarchy(3, 2).unwrap().mesh.triangles.len(), 16);
    assert_error(doubling_hierarchy(16, 1000), &["65536000 triangles", "limit"]);
    assert_error(doubling_hierarchy(64, 1), &["nodes", "limit"]);
}

#[test]
fn a_long_chain_of_nodes_needs_no_call_stack() {
    let parents = (1..50_000).map(|next| json!({ "children": [next], "translation": [0, 0, 1] }));
    let model = gltf(&[("nodes", parents.chain([json!({ "mesh": 0 })]).collect())]).unwrap();
    assert_eq!(model.mesh.positions[0].z, 49_999.0);
}

proptest! {
    #![proptest_config(crate::base::testing::seeded(3000))]

    #[test]
    fn mutations_never_panic(bytes in mutated(vec![
        glb(&[("primitive/mode", json!(6)), ("nodes/0/scale", json!([1, 2, 3]))]),
        document(&[sparse(), ("primitive/attributes/COLOR_0", json!(2))]).to_string().into(),
    ])) {
        assert_valid_or_reported("m.glb", &bytes);
    }
}

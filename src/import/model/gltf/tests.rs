use base64::prelude::{BASE64_STANDARD, Engine};
use glam::{DVec3, Mat4};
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
    glb_with_chunks(changes, &[b"JSON", b"BIN\0"])
}

fn glb_with_chunks(changes: &[(&str, Value)], kinds: &[&[u8; 4]]) -> Vec<u8> {
    let mut json = document(changes);
    json["buffers"][0]["uri"] = Value::Null;
    let chunk = |&kind: &&[u8; 4]| {
        let data = match kind {
            b"JSON" => format!("{json}\0\0").into(),
            b"BIN\0" => buffer(),
            _ => Vec::from(b"BIN\0JSON"),
        };
        [&(data.len() as u32).to_le_bytes()[..], kind, &data].concat()
    };
    let chunks: Vec<u8> = kinds.iter().flat_map(chunk).collect();
    [b"glTF\x02\0\0\0", &(12 + chunks.len() as u32).to_le_bytes()[..], &chunks].concat()
}

/// The `componentType` and the bytes of an accessor.
struct Array(u32, Vec<u8>);

fn floats(values: &[f32]) -> Array {
    Array(5126, values.iter().flat_map(|value| value.to_le_bytes()).collect())
}

/// Returns a [`document`] with further accessors, numbered from 3, each of a type and a count.
fn with_arrays(arrays: &[(&str, usize, Array)], changes: &[(&str, Value)]) -> String {
    let mut json = document(changes);
    for (k, (kind, count, Array(component, bytes))) in arrays.iter().enumerate() {
        let uri = format!("data:;base64,{}", BASE64_STANDARD.encode(bytes));
        let mut push = |list: &str, item| json[list].as_array_mut().unwrap().push(item);
        push("buffers", json!({ "byteLength": bytes.len(), "uri": uri }));
        push("bufferViews", json!({ "buffer": 1 + k, "byteLength": bytes.len() }));
        push(
            "accessors",
            json!({ "bufferView": 2 + k, "componentType": component, "type": kind, "count": count }),
        );
    }
    json.to_string()
}

fn instancing(attributes: Value) -> (&'static str, Value) {
    ("nodes/0/extensions/EXT_mesh_gpu_instancing/attributes", attributes)
}

/// A triangle whose first corner follows joint 0, its second joint 1, and its third both. Joint 0
/// is where it was bound. Joint 1 has moved up by 4, and its hidden parent is at z = 1.
fn skinned(changes: &[(&str, Value)]) -> String {
    let inverse_bind = |x| Mat4::from_translation([x, 0.0, 0.0].into()).to_cols_array();
    let arrays = [
        ("VEC4", 4, Array(5121, [[0, 9, 9, 9]; 4].concat())),
        ("VEC4", 4, Array(5121, [255, 0, 128, 0].map(|weight| [weight, 0, 0, 0]).concat())),
        ("VEC4", 4, Array(5121, [[0, 0, 0, 1]; 4].concat())),
        ("VEC4", 4, Array(5121, [0, 255, 128, 0].map(|weight| [0, 0, 0, weight]).concat())),
        ("MAT4", 2, floats(&[-2.0, -3.0].map(inverse_bind).concat())),
    ];
    let hidden = json!({ "KHR_node_visibility": { "visible": false } });
    let nodes = json!([
        { "mesh": 0, "skin": 0, "scale": [-7, 7, 7], "translation": [9, 9, 9] },
        { "children": [2], "translation": [0, 0, 1], "extensions": hidden },
        { "children": [3], "translation": [2, 0, 0] },
        { "translation": [1, 0, 4] },
    ]);
    let attributes =
        json!({ "POSITION": 0, "JOINTS_0": 3, "WEIGHTS_0": 4, "JOINTS_1": 5, "WEIGHTS_1": 6 });
    let rig = [
        ("nodes", nodes),
        ("scenes/0/nodes", json!([0, 1])),
        ("skins", json!([{ "joints": [2, 3], "inverseBindMatrices": 7 }])),
        ("primitive/attributes", attributes),
    ];
    with_arrays(&arrays, &[&rig, changes].concat())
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
        ("skins", json!([{ "name": "unused" }])),
        instancing(json!({})),
        ("nodes/0/extensions/KHR_node_visibility", json!({})),
        ("extensionsRequired", json!(["KHR_node_visibility", "EXT_mesh_gpu_instancing"])),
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
fn transforms_keep_double_precision() {
    let far = 5_400_000.2;
    let matrix = json!([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, far, 0, 1]);
    // A turn about z by the smallest angle of the 3-4-5 triangle.
    let rotation = [0.0, 0.0, 0.1_f64.sqrt(), 0.9_f64.sqrt()];
    for (parent, expected) in [
        (json!({ "matrix": matrix }), [far, far, 0.0]),
        (json!({ "scale": [0.1, 1, 1] }), [0.1 * far, 0.0, 0.0]),
        (json!({ "rotation": rotation }), [0.8 * far, 0.6 * far, 0.0]),
    ] {
        let nodes = json!([parent, { "mesh": 0, "translation": [far, 0, 0] }]);
        let model = gltf(&[("nodes", nodes), ("nodes/0/children", json!([1]))]).unwrap();
        assert!(model.mesh.positions[0].abs_diff_eq(expected.into(), 1e-7), "{parent}");
    }
}

#[test]
fn unknown_chunks_are_skipped() {
    let read = |kinds: &[&[u8; 4]]| read("m.glb", glb_with_chunks(&[], kinds));
    assert_eq!(corners(&read(&[b"JSON", b"XTRA", b"BIN\0", b"MORE"]).unwrap()), [TRIANGLE]);
    assert_error(read(&[b"JSON", b"XTRA"]), &["a buffer has no `uri`"]);
    assert_error(read(&[b"XTRA", b"BIN\0"]), &["no JSON chunk"]);
}

#[test]
fn a_hidden_node_hides_its_descendants() {
    let visible = |visible: bool| json!({ "KHR_node_visibility": { "visible": visible } });
    let nodes = json!([
        { "mesh": 0, "children": [1], "extensions": visible(true) },
        { "mesh": 0, "children": [2], "extensions": visible(false), "scale": [2, 2, 2] },
        { "mesh": 0, "extensions": visible(true) },
    ]);
    assert_eq!(corners(&gltf(&[("nodes", nodes)]).unwrap()), [TRIANGLE]);
    assert_error(gltf(&[("nodes/0/extensions", visible(false))]), &["no visible mesh"]);
}

#[test]
fn gpu_instances_are_placed_within_their_node() {
    // No rotation, and then half a turn about z.
    for rotations in [
        floats(&[0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 0.0]),
        Array(5120, vec![0, 0, 0, 127, 0, 0, 127, 0]),
        Array(5122, [0, 0, 0, i16::MAX, 0, 0, -i16::MAX, 0].map(i16::to_le_bytes).concat()),
    ] {
        let arrays = [
            ("VEC3", 2, floats(&[0.0, 0.0, 1.0, 5.0, 0.0, 0.0])),
            ("VEC4", 2, rotations),
            ("VEC3", 2, floats(&[1.0, 1.0, 1.0, -3.0, 1.0, 1.0])),
        ];
        let changes = [
            ("nodes", json!([{ "mesh": 0, "scale": [2, 2, 2], "children": [1] }, { "mesh": 0 }])),
            instancing(json!({ "TRANSLATION": 3, "ROTATION": 4, "SCALE": 5, "_ID": 3 })),
        ];
        let expected = [
            [[0.0, 0.0, 2.0], [2.0, 0.0, 2.0], [0.0, 2.0, 2.0]],
            [[10.0, 0.0, 0.0], [10.0, -2.0, 0.0], [16.0, 0.0, 0.0]],
            [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [0.0, 2.0, 0.0]],
        ];
        let model = read("m.gltf", with_arrays(&arrays, &changes)).unwrap();
        assert_eq!((corners(&model), warnings(&model)), (expected.into(), vec![]));
    }
}

#[test]
fn gpu_instances_are_checked_and_counted() {
    assert_error(gltf(&[instancing(json!({ "SCALE": 0, "_ID": 1 }))]), &["different lengths"]);
    assert_error(gltf(&[instancing(json!({ "SCALE": "big" }))]), &["not an accessor"]);
    assert_error(gltf(&[instancing(json!({ "ROTATION": 0 }))]), &["wrong type"]);
    let many = |count: u64| {
        let primitives = vec![json!({ "attributes": { "POSITION": 0 } }); 100];
        let primitives = ("meshes/0/primitives", primitives.into());
        gltf(&[instancing(json!({ "_ID": 2 })), ("accessors/2/count", json!(count)), primitives])
    };
    assert_error(many(1_000_000), &["100000000 triangles", "limit"]);
    assert_error(many(u64::MAX), &["instances", "limit"]);
}

#[test]
fn a_skinned_mesh_follows_its_joints_and_not_its_node() {
    let model = read("m.gltf", skinned(&[])).unwrap();
    assert_eq!(corners(&model), [[[0.0, 0.0, 1.0], [1.0, 0.0, 5.0], [0.0, 1.0, 3.0]]]);
    assert_eq!(warnings(&model), [""; 0]);
    let mirrored = read("m.gltf", skinned(&[("nodes/1/scale", json!([-1, 1, 1]))])).unwrap();
    assert_eq!(doubled_areas(&mirrored), [1.0]);
    for (joints, cause) in [
        (json!([2]), "follows joint 1 of a skin of 1"),
        (json!([2, 8]), "no `nodes[8]`"),
        (json!([1, 2, 3]), "fewer inverse bind matrices"),
    ] {
        assert_error(read("m.gltf", skinned(&[("skins/0/joints", joints)])), &[cause]);
    }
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
    let model = gltf(&[texture, base[1].clone(), ("nodes/0/weights", json!([1]))]).unwrap();
    assert_eq!(warnings(&model), ["textures are not drawn", "morph targets are not applied"]);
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
        skinned(&[instancing(json!({ "TRANSLATION": 0, "ROTATION": 2 }))]).into(),
    ])) {
        assert_valid_or_reported("m.glb", &bytes);
    }
}

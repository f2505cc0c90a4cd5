//! Rewrites JSON that the standard allows, but that the `gltf` crate rejects.

use serde_json::{Map, Value, json};

/// Top-level keys that are never used. They are removed, so that errors in them do not matter.
const UNUSED_KEYS: [&str; 5] = ["animations", "cameras", "images", "samplers", "textures"];

pub fn normalize_json(root: &mut Value) {
    if let Some(members) = root.as_object_mut() {
        members.retain(|key, _| !UNUSED_KEYS.contains(&key.as_str()));
        add_missing_nodes(members);
    }
    // An empty scene need not have `nodes`.
    for scene in objects_in(root, "scenes") {
        scene.entry("nodes").or_insert(Value::Array(Vec::new()));
    }
    // A skin with no `joints` is an error only if it is used.
    for skin in objects_in(root, "skins") {
        skin.entry("joints").or_insert(Value::Array(Vec::new()));
    }
    objects_in(root, "materials").for_each(use_diffuse_color);
    normalize_values(root);
}

/// Gives each mesh a node, in a file that is only a library of meshes.
fn add_missing_nodes(root: &mut Map<String, Value>) {
    if root.get("nodes").is_none_or(|nodes| *nodes == json!([])) {
        let count = root.get("meshes").and_then(Value::as_array).map_or(0, Vec::len);
        root.insert("nodes".into(), (0..count).map(|mesh| json!({ "mesh": mesh })).collect());
        root.remove("scenes");
    }
}

fn objects_in<'a>(
    root: &'a mut Value,
    list: &str,
) -> impl Iterator<Item = &'a mut Map<String, Value>> {
    let items = root.get_mut(list).and_then(Value::as_array_mut).into_iter().flatten();
    items.filter_map(Value::as_object_mut)
}

/// Converts a specular-glossiness material, which older files use, to a base colour.
fn use_diffuse_color(material: &mut Map<String, Value>) {
    let extensions = material.get("extensions");
    let Some(old) = extensions.and_then(|it| it.get("KHR_materials_pbrSpecularGlossiness")) else {
        return;
    };
    let names = [("diffuseFactor", "baseColorFactor"), ("diffuseTexture", "baseColorTexture")];
    let renamed = names.into_iter().filter_map(|(from, to)| Some((to, old.get(from)?.clone())));
    let surface = renamed.collect();
    material.insert("pbrMetallicRoughness".into(), surface);
}

/// Removes every `extras`, which may have any type, and turns numbers such as `84.0` into integers.
/// The JSON parser has already limited the depth of this recursion.
fn normalize_values(value: &mut Value) {
    match value {
        Value::Object(members) => {
            members.remove("extras");
            members.values_mut().for_each(normalize_values);
        }
        Value::Array(items) => items.iter_mut().for_each(normalize_values),
        Value::Number(number) => {
            let whole = number.as_f64().filter(|&real| f64::from(real as u32) == real);
            if let Some(whole) = whole {
                *number = (whole as u32).into();
            }
        }
        _ => {}
    }
}

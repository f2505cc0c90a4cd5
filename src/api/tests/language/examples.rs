//! A valid object of each type, and of each form of the types that have several.

use serde_json::{Value, json};

use crate::language::schema::objects::{ObjectType, TYPES};

/// Curves that an example may name.
pub fn companions() -> [Value; 2] {
    [
        json!({ "type": "bezier", "id": "a", "points": [[-3, 0], [-2, 1], [-1, 0]] }),
        json!({ "type": "line", "id": "b", "points": [[4, 0], [5, 1, 1]] }),
    ]
}

/// The solids that an example names, if any.
pub fn named_solids(example: &Value) -> Vec<Value> {
    let ids = example["of"].as_array().into_iter().flatten().enumerate();
    ids.map(|(x, id)| json!({ "type": "box", "id": id, "center": [x, 0], "size": 2 })).collect()
}

pub fn examples() -> Vec<(&'static ObjectType, Value)> {
    let four = json!([[0, 0], [1, 2], [2, -1], [3, 1]]);
    let through = [
        "line", "polygon", "bezier", "hermite", "spline", "lagrange", "newton", "bspline",
        "points", "revolve", "extrude", "tube",
    ];
    let bare = [
        "circle",
        "box",
        "sphere",
        "cylinder",
        "cone",
        "torus",
        "plane",
        "center-mark",
        "axes",
        "legend",
        "colorbar",
    ];
    let solids = json!([{ "type": "box" }, { "type": "cylinder", "radius": 0.3 }]);
    let others = [
        json!({ "type": "group", "object": [{ "type": "circle" }, { "type": "box" }] }),
        json!({ "type": "union", "object": solids }),
        json!({ "type": "difference", "object": solids }),
        json!({ "type": "intersection", "object": solids }),
        json!({ "type": "ellipse", "radius": [2, 1] }),
        json!({ "type": "arc", "angles": [10, 200] }),
        json!({ "type": "path", "d": "M 0 0 L 4 0 A 2 2 0 0 1 0 2 Q 1 1 0 1 Z" }),
        json!({ "type": "blend", "from": "a", "to": "b" }),
        json!({ "type": "function", "y": "sin(x) / x", "x": [-3, 3] }),
        json!({ "type": "parametric", "x": "cos(t)", "y": "t^2", "t": [0, 2] }),
        json!({ "type": "implicit", "f": "x^2 + y^2 - 1", "x": [-2, 2], "y": [-2, 2] }),
        json!({ "type": "intersection-curve", "of": ["c", "d"] }),
        json!({ "type": "arrow", "to": [1, 2, 3] }),
        json!({ "type": "polyhedron", "name": "dodecahedron" }),
        json!({ "type": "mesh", "vertices": four, "faces": [[0, 1, 2], [0, 2, 3, 1]] }),
        json!({ "type": "surface", "z": "x * y", "x": [0, 1], "y": [0, 1], "colormap": "magma" }),
        json!({ "type": "surface", "x": "u", "y": "v", "z": "u^2", "u": [0, 1], "v": [0, 1] }),
        json!({ "type": "patch", "points": [[[0, 0], [1, 0, 1]], [[0, 1, 1], [1, 1]]] }),
        json!({ "type": "tube", "curve": "a" }),
        json!({ "type": "text", "at": [1, 1], "text": "at $x^2_{#{1 + 2}}$" }),
        json!({ "type": "angle", "points": [[1, 0], [0, 0], [1, 1]] }),
        json!({ "type": "dimension", "points": [[0, 0], [2, 1]] }),
    ];
    let through = through.map(|name| json!({ "type": name, "points": four }));
    let all = through.into_iter().chain(bare.map(|name| json!({ "type": name }))).chain(others);
    all.map(|it| (TYPES.iter().find(|kind| it["type"] == kind.name).unwrap(), it)).collect()
}

/// A scene of one object, after its companions and before any solids that it names.
pub fn scene_of(object: Value) -> Value {
    let [a, b] = companions();
    let solids = named_solids(&object);
    json!({ "object": ([vec![a, b, object], solids].concat()) })
}

#[test]
fn every_type_has_an_example_that_loads() {
    let examples = examples();
    for kind in TYPES {
        assert!(examples.iter().any(|(it, _)| it.name == kind.name), "{}", kind.name);
    }
    for (kind, object) in examples {
        let scene = super::support::load(&scene_of(object).to_string());
        assert!(scene.objects().len() > 2, "{}", kind.name);
    }
}

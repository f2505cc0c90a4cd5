//! `Scene::cameras`: the keys that hold a fitted view still.

use serde_json::{Value, json};

use super::block;
use crate::support::{RED, draw, load, with};

/// The scene with each camera replaced by the one that holds it still.
fn held_still(scene: &Value) -> Value {
    let mut held = scene.clone();
    for (index, camera) in load(scene).cameras().into_iter().enumerate() {
        let Some(camera) = camera else { continue };
        let owner = if scene["panel"].is_null() { &mut held } else { &mut held["panel"][index] };
        owner["camera"] = camera.as_ref().to_string().parse().unwrap();
    }
    held
}

fn cameras() -> [Value; 9] {
    [
        json!({}),
        json!({ "view": "top", "aspect": "stretch" }),
        json!({ "aspect": "stretch" }),
        json!({ "up": "y", "viewport": { "x": [0.2, 0.9] } }),
        json!({ "projection": "perspective" }),
        json!({ "projection": "perspective", "fov": 50, "distance": 2 }),
        json!({ "projection": "oblique", "angle": 30 }),
        json!({ "view": "right", "window": { "x": [-1, 4], "y": [0, 5] } }),
        json!({ "view": "isometric", "scale": "4mm" }),
    ]
}

fn figure(camera: Value, objects: Value) -> Value {
    json!({ "canvas": { "size": [160, 120] }, "camera": camera, "object": objects })
}

#[test]
fn the_picture_stays_the_same_with_or_without_guides() {
    let solid =
        json!({ "type": "box", "center": [3, 1, 2], "size": [1, 2, 3], "edges": "feature" });
    let mapped = with(&solid, json!({ "colormap": "viridis" }));
    for camera in cameras() {
        for objects in [
            json!([solid]),
            json!([solid, { "type": "axes" }]),
            json!([mapped, { "type": "axes", "frame": "origin" }, { "type": "colorbar" }]),
        ] {
            let scene = figure(camera.clone(), objects);
            assert!(draw(&held_still(&scene)).distance(&draw(&scene)) <= 1, "{scene}");
        }
    }
}

#[test]
fn another_object_does_not_move_the_view() {
    let red = block([1.0, 2.0, 3.0], [3.0, 1.0, 2.0], "red");
    let far = json!({ "type": "points", "points": [[-9, 14, -8]], "size": 0.01 });
    for camera in cameras() {
        let scene = figure(camera, json!([red]));
        let grown = with(&held_still(&scene), json!({ "object": [far, red] }));
        let [before, after] = [&scene, &grown].map(|it| draw(it).extent_of(|color| color == RED));
        assert_eq!(before, after, "{scene}");
    }
}

#[test]
fn each_panel_keeps_its_view_its_title_and_its_detail() {
    let panels = json!([
        { "title": "Front", "camera": { "view": "front" } },
        { "caption": "Above", "camera": { "view": "top" } },
        { "zoom": { "at": [3.5, 2, 3.5], "radius": 0.4 } },
        { "title": "Whole", "camera": { "projection": "perspective" } },
    ]);
    let solid =
        json!({ "type": "box", "center": [3, 1, 2], "size": [1, 2, 3], "edges": "feature" });
    let scene = json!({ "canvas": { "size": [300, 240] }, "object": [solid], "panel": panels });
    for keys in [
        json!({}),
        json!({ "canvas": { "fit": "shared" } }),
        json!({ "camera": { "scale": "4mm" } }),
    ] {
        let scene = with(&scene, keys);
        assert!(draw(&held_still(&scene)).distance(&draw(&scene)) <= 1, "{scene}");
    }
}

#[cfg(feature = "cli")]
#[test]
fn info_gives_one_camera_if_it_serves_and_one_for_each_of_several_panels() {
    let info = |panels: Value| -> Value {
        let folder = crate::support::Folder::new();
        folder
            .write("s.json", json!({ "object": [{ "type": "box" }], "panel": panels }).to_string());
        folder.run("info s.json --json", 0)[0].parse().unwrap()
    };
    let single = info(json!([]));
    assert!(single["camera"]["fit"].is_object() && single.get("panels").is_none());
    let views = info(
        json!([{}, { "zoom": { "at": [0, 0], "radius": 0.1 } }, { "camera": { "view": "top" } }]),
    );
    assert!(views.get("camera").is_none());
    assert_eq!(
        (&views["panels"][1], &views["panels"][2]["camera"]["up"]),
        (&json!({}), &json!([0.0, 1.0, 0.0]))
    );
}

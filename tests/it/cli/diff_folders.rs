//! `kampyle diff` on folders that hold models, and the flags that change the first folder.

use image::{Rgb, RgbImage};
use serde_json::{Value, json};

use super::diff_models::block;
use crate::support::Folder;

fn paint(folder: &Folder, name: &str, grey: u8) {
    RgbImage::from_pixel(4, 4, Rgb([grey; 3])).save(folder.write(name, "")).unwrap();
}

fn with_changes() -> Folder {
    let folder = Folder::new();
    for (name, grey) in
        [("old/a.png", 0), ("new/a.png", 9), ("old/sub/gone.png", 0), ("new/fresh/b.png", 0)]
    {
        paint(&folder, name, grey);
    }
    folder.write("old/same.obj", block(2.0, 1));
    folder.write("new/same.obj", block(2.0, 2));
    folder.write("old/part.obj", block(2.0, 1));
    folder.write("new/part.obj", block(2.5, 1));
    folder
}

#[track_caller]
fn summary(folder: &Folder, flags: &str, status: i32) -> String {
    folder.run(&format!("diff old new {flags}"), status)[0].lines().last().unwrap().to_owned()
}

#[test]
fn models_are_listed_beside_the_images() {
    let folder = with_changes();
    paint(&folder, "old/part.obj.png", 0);
    paint(&folder, "new/part.obj.png", 9);
    let found: Value = folder.run("diff old new --json -o pictures", 1)[0].parse().unwrap();
    assert_eq!(found["images"].as_array().unwrap().len(), 4);
    assert_eq!(found["models"][0]["max_distance"], 0.5);
    assert_eq!(found["models"][1], json!({ "name": "same.obj", "status": "passed" }));
    assert_eq!(folder.list("pictures"), ["a.png", "part.obj.model.png", "part.obj.png"]);
    let tolerant = summary(&folder, "--max-distance 0.5 --tolerance 9", 1);
    assert_eq!(tolerant, "1 new, 1 missing, 4 passed");
}

#[test]
fn a_folder_of_images_has_no_list_of_models_and_takes_no_distance() {
    let folder = with_changes();
    let found: Value = folder.run("diff old/sub old/sub --json", 0)[0].parse().unwrap();
    assert_eq!(
        found,
        json!({ "match": true, "images": [{ "name": "gone.png", "status": "passed" }] })
    );
    folder.refuses("diff old/sub old/sub --max-distance 1", "there are only images");
    folder.write("models/a.obj", block(1.0, 1));
    folder.refuses("diff models models --tolerance 1", "there are only models");
}

#[test]
fn a_file_that_is_no_model_passes_only_if_it_is_unchanged() {
    let folder = Folder::new();
    for name in ["old/main.obj", "new/main.obj"] {
        folder.write(name, b"\x64\x86\x03\0");
    }
    assert!(folder.run("diff old new", 0)[1].contains("warning: this cannot be read as a model"));
    folder.write("new/main.obj", b"\x64\x86\x04\0");
    assert_eq!(summary(&folder, "", 2), "1 error");
}

#[test]
fn update_copies_what_fails_and_only_prune_deletes() {
    let folder = with_changes();
    assert_eq!(summary(&folder, "--update", 0), "1 orphaned, 3 updated, 1 passed");
    for name in ["a.png", "fresh/b.png", "part.obj"] {
        assert_eq!(folder.read(&format!("old/{name}")), folder.read(&format!("new/{name}")));
    }
    assert_eq!(folder.read("old/same.obj"), block(2.0, 1).as_bytes());
    assert_eq!(summary(&folder, "", 1), "1 missing, 4 passed");
    assert_eq!(summary(&folder, "--prune", 0), "1 pruned, 4 passed");
    assert_eq!(folder.list("old"), ["a.png", "fresh", "part.obj", "same.obj"]);

    folder.run("diff first/run new --update", 0);
    assert_eq!(folder.list("first/run"), folder.list("new"));
}

#[test]
fn a_failure_loses_no_file() {
    let folder = with_changes();
    let accepted = folder.read("old/a.png");
    folder.write("new/a.png", "damaged");
    folder.write("old/part.obj", "damaged");
    folder.write("old/fresh", "a file in place of a folder");
    let counts = summary(&folder, "--update --prune", 2);
    assert_eq!(counts, "2 errors, 1 orphaned, 1 updated, 1 passed");
    assert_eq!(folder.read("old/a.png"), accepted);
    assert_eq!(folder.read("old/part.obj"), folder.read("new/part.obj"));
    assert_eq!(folder.list("old/sub"), ["gone.png"]);

    folder.write("empty/notes.txt", "");
    folder.refuses("diff old empty --prune", "would empty `old`");
    folder.refuses("diff old absent --update --prune", "`absent` is not a folder");
    folder.refuses("diff . new --update", "inside the other");
    folder.refuses("diff old/sub old --prune", "inside the other");
}

#[test]
fn a_model_is_updated_with_its_buffer() {
    let folder = Folder::new();
    let gltf = json!({
        "asset": { "version": "2.0" },
        "scenes": [{ "nodes": [0] }],
        "nodes": [{ "mesh": 0 }],
        "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0 } }] }],
        "accessors": [{ "bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3",
                        "min": [0, 0, 0], "max": [2, 2, 0] }],
        "bufferViews": [{ "buffer": 0, "byteLength": 36 }],
        "buffers": [{ "uri": "data/a.bin", "byteLength": 36 }],
    });
    for (side, x) in [("old", 1.0), ("new", 2.0)] {
        folder.write(&format!("{side}/a.gltf"), gltf.to_string());
        let corners = [0.0, 0.0, 0.0, x, 0.0, 0.0, 0.0, 2.0, 0.0];
        folder.write(&format!("{side}/data/a.bin"), corners.map(f32::to_le_bytes).concat());
    }
    assert_eq!(summary(&folder, "--update", 0), "1 updated");
    assert_eq!(summary(&folder, "", 0), "1 passed");
}

#[cfg(unix)]
#[test]
fn no_file_is_changed_through_a_link() {
    let folder = Folder::new();
    for (name, grey) in
        [("elsewhere/a.png", 0), ("elsewhere/b.png", 0), ("new/out/a.png", 9), ("old/kept.png", 0)]
    {
        paint(&folder, name, grey);
    }
    let link = |target: &str, name| std::os::unix::fs::symlink(target, folder.path(name)).unwrap();
    link("../elsewhere", "old/out");
    link("../old/kept.png", "new/renamed.png");
    assert_eq!(summary(&folder, "--prune", 2), "2 errors, 1 changed, 1 new");
    assert_eq!(summary(&folder, "--update", 2), "1 error, 2 orphaned, 1 updated");
    assert_eq!(folder.read("elsewhere/a.png"), folder.read("old/kept.png"));
    assert_eq!(folder.list("elsewhere"), ["a.png", "b.png"]);
}

#[cfg(unix)]
#[test]
fn junit_has_each_case_with_its_name_as_text() {
    let folder = with_changes();
    let name = "<a b=\"c\">&]]>.obj";
    folder.write(&format!("new/{name}"), block(1.0, 1));
    folder.run("diff old new --junit junit.xml", 1);
    let xml = String::from_utf8(folder.read("junit.xml")).unwrap();
    let document = roxmltree::Document::parse(&xml).unwrap();
    let totals = ["tests", "failures", "errors"].map(|key| document.root_element().attribute(key));
    assert_eq!(totals, ["6", "5", "0"].map(Some));
    let message = |name: &str| {
        let case = document.descendants().find(|node| node.attribute("name") == Some(name));
        case.unwrap().first_child().unwrap().attribute("message").unwrap()
    };
    assert!(message(name).starts_with("new: "));
    assert!(message("part.obj").starts_with("changed: the surfaces are up to 0.5 apart"));
}

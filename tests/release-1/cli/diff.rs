//! `kampyle diff`.

use serde_json::json;

use crate::support::{Folder, dotted_image, edge_image, grey_image};

fn images() -> Folder {
    let folder = Folder::new();
    for (name, image) in [
        ("white.png", grey_image(255)),
        ("dot.png", dotted_image(0)),
        ("faint.png", dotted_image(250)),
        ("hard.png", edge_image(255)),
        ("soft.png", edge_image(99)),
        ("51.png", grey_image(51)),
        ("102.png", grey_image(102)),
        ("short.png", image::RgbaImage::from_pixel(10, 8, [255; 4].into())),
    ] {
        folder.write_image(name, &image);
    }
    folder
}

#[test]
fn json_of_two_files() {
    let folder = images();
    let dot = json!({
        "match": false,
        "sizes": [[10, 10], [10, 10]],
        "different_pixels": 1,
        "allowed_pixels": 0,
        "max_delta": 255,
        "psnr": 20.0,
        "bounds": [7, 2, 1, 1],
    });
    let same = json!({ "match": true, "max_delta": 0, "psnr": null, "ssim": 1.0, "bounds": null });
    let short = json!({
        "match": false,
        "sizes": [[10, 10], [10, 8]],
        "different_pixels": 20,
        "psnr": null,
        "ssim": null,
        "bounds": [0, 8, 10, 2],
    });
    let tolerated = json!({ "different_pixels": 0, "allowed_pixels": 7, "max_delta": 5 });
    for (arguments, status, expected) in [
        ("white.png dot.png", 1, dot),
        ("white.png white.png", 0, same),
        ("white.png short.png", 1, short),
        ("51.png 102.png", 1, json!({ "ssim": 0.1601 / 0.2001 })),
        ("white.png faint.png --tolerance 5 --max-pixels 7.5%", 0, tolerated),
    ] {
        folder.assert_json(&format!("diff {arguments} --json"), status, expected);
    }
}

#[test]
fn tolerance_flags_and_exit_statuses() {
    let folder = images();
    for (arguments, status) in [
        ("white.png faint.png", 1),
        ("white.png faint.png --tolerance 5", 0),
        ("white.png faint.png --tolerance 4", 1),
        ("white.png dot.png --tolerance 255", 0),
        ("white.png dot.png --perceptual 1", 0),
        ("white.png dot.png --perceptual 0.99", 1),
        ("hard.png soft.png", 1),
        ("hard.png soft.png --ignore-aa", 0),
        ("white.png dot.png --ignore-aa", 1),
        ("white.png dot.png --ignore 5,2,3,1 --ignore 0,0,1,1", 0),
        ("white.png dot.png --ignore 5,2,2,8", 1),
        ("hard.png soft.png --max-pixels 10", 0),
        ("hard.png soft.png --max-pixels 9", 1),
        ("hard.png soft.png --max-pixels 10%", 0),
        ("hard.png soft.png --max-pixels 9.9%", 1),
        ("white.png short.png --max-pixels 100%", 1),
        ("white.png absent.png", 2),
        ("white.png dot.png --tolerance 256", 2),
    ] {
        folder.run(&format!("diff {arguments}"), status);
    }
}

#[test]
fn reads_every_format() {
    let folder = images();
    for name in ["white.jpg", "white.webp", "white.gif"] {
        image::RgbImage::from_pixel(10, 10, [255; 3].into()).save(folder.path(name)).unwrap();
        folder.run(&format!("diff white.png {name}"), 0);
    }
}

#[test]
fn a_picture_is_written_only_for_a_difference() {
    let folder = images();
    folder.run("diff white.png white.png -o none.png", 0);
    folder.run("diff white.png dot.png -o a.png", 1);
    folder.run("diff white.png dot.png --output b.png", 1);
    assert!(!folder.has("none.png") && folder.read("a.png") == folder.read("b.png"));
    let [red, green, blue, _] = folder.image("a.png")[(7, 2)].0;
    assert!(red > 200 && green < 60 && blue < 60);
}

#[test]
fn folders() {
    let folder = Folder::with_image_pairs();
    let expected = json!({ "match": false, "images": [
        {
            "name": "sub/changed.png",
            "status": "changed",
            "match": false,
            "sizes": [[10, 10], [10, 10]],
            "different_pixels": 1,
            "allowed_pixels": 0,
            "max_delta": 255,
            "psnr": 20.0,
            "bounds": [7, 2, 1, 1],
        },
        { "name": "new.png", "status": "new" },
        { "name": "missing.png", "status": "missing" },
        { "name": "passed.png", "status": "passed" },
    ] });
    let found = folder.assert_json("diff a b --json -o pictures --report report", 1, expected);
    assert!(found["images"][0]["ssim"].as_f64().unwrap() < 1.0);
    assert!(folder.has("pictures/sub/changed.png") && !folder.has("pictures/passed.png"));
    assert!(folder.text("report/index.html").contains("changed.png"));
    folder.assert_json("diff a/sub b/sub --json --max-pixels 1", 0, json!({ "match": true }));

    folder.write("b/sub/changed.png", "not an image");
    let expected =
        json!({ "match": false, "images": [{ "name": "changed.png", "status": "error" }] });
    let found = folder.assert_json("diff a/sub b/sub --json", 2, expected);
    assert!(found["images"][0]["error"].is_string());
}

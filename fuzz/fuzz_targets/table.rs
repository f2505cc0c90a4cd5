//! Files of numbers that a scene names: as points, as heights and as Bezier patches.

#![no_main]

use kampyle_fuzz::{ROOT, load};

const SCENE: &str = r#"object = [
    { type = "line", points = { file = "data" } },
    { type = "points", points = { file = "data", columns = ["y", 1], decimal = "," } },
    { type = "surface", heights = { file = "data" } },
    { type = "patch", file = "data" },
]"#;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    std::fs::write(ROOT.join("data"), bytes).expect("the temporary folder is writable");
    load("scene.toml", SCENE.as_bytes());
});

//! Data files, read as points, as heights and as Bezier patches.

#![no_main]

use kampyle::MemoryResolver;
use kampyle_fuzz::load;

const SCENE: &str = r#"object = [
    { type = "line", points = { file = "data" } },
    { type = "points", points = { file = "data", columns = ["y", 1], decimal = "," } },
    { type = "surface", heights = { file = "data" } },
    { type = "patch", file = "data" },
]"#;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    load("scene.toml", SCENE.as_bytes(), MemoryResolver::new().with_file("data", bytes));
});

//! Scene files in TOML and JSON, with their expressions, TeX markup and path data.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    kampyle_fuzz::load("scene.toml", bytes, kampyle::MemoryResolver::new());
});

//! Model files. Each input goes to every reader, since those for other formats reject it quickly.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for name in ["model.obj", "model.stl", "model.ply", "model.gltf"] {
        kampyle_fuzz::load(name, bytes, kampyle::MemoryResolver::new());
    }
});

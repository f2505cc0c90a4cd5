//! The output does not depend on the SIMD level or the number of threads.

use std::fs;
use std::path::{Path, PathBuf};

use rayon::ThreadPoolBuilder;

use crate::api::{Format, Scene};
use crate::base::testing::simd_levels;
use crate::layout::OutputKind;
use crate::render::raster::{Level, Rasterizer};

/// The pixels rendered at one SIMD level, and the bytes of the SVG.
fn render_outputs(scene: &Scene, level: Level) -> [Vec<u8>; 2] {
    let (display_list, mut svg) = (scene.display_list(0, OutputKind::Raster).unwrap(), Vec::new());
    let pixels = Rasterizer::new(&display_list, level).to_image().into_raw();
    scene.export(Format::Svg).to_writer(&mut svg).unwrap();
    [pixels, svg]
}

fn scene_files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| scene_files(&entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|it| it == "toml" || it == "json") => {
            vec![path.to_owned()]
        }
        Err(_) => Vec::new(),
    }
}

#[test]
fn the_gallery_is_the_same_at_every_level_and_thread_count() {
    let pools = [1, 2, 5].map(|count| ThreadPoolBuilder::new().num_threads(count).build().unwrap());
    let scenes = scene_files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("scenes"));
    assert!(!scenes.is_empty());
    for path in scenes {
        let mut results =
            simd_levels().into_iter().zip(pools.iter().cycle()).map(|(level, pool)| {
                pool.install(|| render_outputs(&Scene::open(&path).unwrap(), level))
            });
        let first = results.next().unwrap();
        assert!(results.all(|result| result == first), "{}", path.display());
    }
}

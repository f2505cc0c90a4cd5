//! One small scene for each feature of the scene format, as in resvg's test suite.
//!
//! `tests/features/scenes/<group>/<name>.toml` shows one type, key or keyword. Its picture is in
//! `baselines/`, and the files that it reads are in `data/`.

mod baselines;
mod coverage;
mod effect;
mod formats;

use std::path::PathBuf;

use kampyle::suite::find_scenes;

use crate::support::repository;

const SCENES: &str = "tests/features/scenes";

struct FeatureScene {
    /// The group and the file's stem: `style/cap-butt`.
    name: String,
    path: PathBuf,
}

fn feature_scenes() -> Vec<FeatureScene> {
    let scenes = find_scenes(repository(SCENES)).unwrap();
    assert!(!scenes.is_empty(), "{SCENES} has no scenes");
    let named = scenes.into_iter().map(|scene| FeatureScene {
        name: scene.relative.with_extension("").to_string_lossy().replace('\\', "/"),
        path: scene.path,
    });
    named.collect()
}

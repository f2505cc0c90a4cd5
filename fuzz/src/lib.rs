//! What the fuzz targets share.

use std::path::PathBuf;
use std::sync::LazyLock;
use std::{env, fs, process};

use kampyle::Loader;

/// The only folder that a fuzzed file can read from. It starts empty.
pub static ROOT: LazyLock<PathBuf> = LazyLock::new(|| {
    let root = env::temp_dir().join("kampyle-fuzz").join(process::id().to_string());
    fs::create_dir_all(&root).expect("the temporary folder is writable");
    root
});

/// Loads `bytes` as the file `name`, and formats whatever a user would be told of it.
pub fn load(name: &str, bytes: &[u8]) {
    match Loader::new().root(&*ROOT).read(ROOT.join(name), bytes) {
        Ok(scene) => {
            assert!(scene.warnings().iter().all(|warning| !warning.to_string().is_empty()));
            std::hint::black_box(scene.objects());
        }
        Err(error) => {
            let report = error.to_string();
            let is_whole = |it: &kampyle::Diagnostic| it.file().is_some() && it.help().is_some();
            assert!(error.diagnostics().iter().all(is_whole), "no file or no remedy in {report}");
        }
    }
}

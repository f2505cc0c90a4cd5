//! The harness that all fuzz targets share.

use kampyle::{Diagnostic, Loader, MemoryResolver, Severity};

/// Loads `bytes` as the file `name`, and checks and formats every error and warning.
///
/// The input can read nothing but `files`.
pub fn load(name: &str, bytes: &[u8], files: MemoryResolver) {
    match Loader::new().resolver(files).read(name, bytes) {
        Ok(scene) => {
            assert!(scene.warnings().iter().all(|warning| !warning.to_string().is_empty()));
            std::hint::black_box(scene.objects());
        }
        Err(error) => {
            let report = error.to_string();
            let is_complete = |it: &Diagnostic| {
                it.severity() == Severity::Error && it.file().is_some() && it.help().is_some()
            };
            assert!(error.diagnostics().iter().all(is_complete), "incomplete error: {report}");
        }
    }
}

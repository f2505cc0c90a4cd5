//! The further files that a model names: materials, buffers and textures.

use std::path::{Path, PathBuf};

use crate::error::Diagnostic;
use crate::input::disk::{Admitted, Disk};

/// Finds the file that `model` calls `name`.
///
/// Exporters write Windows separators, and whole paths on their own machine, so a name that leads
/// nowhere is also tried without its folders.
pub fn find(model: &Path, name: &str, disk: &Disk) -> Result<Admitted, Diagnostic> {
    let name = name.replace('\\', "/");
    let beside = |name: &str| -> PathBuf {
        let name = name.strip_prefix("./").unwrap_or(name);
        model.parent().map_or_else(|| name.into(), |folder| folder.join(name))
    };
    match name.rsplit_once('/') {
        _ if name.contains("://") => disk.admit(Path::new(&name)),
        // On Windows this names another machine, and even asking after it opens a connection.
        Some((_, file)) if name.starts_with("//") => disk.admit(&beside(file)),
        Some((_, file)) => {
            disk.admit(&beside(&name)).or_else(|fault| disk.admit(&beside(file)).or(Err(fault)))
        }
        None => disk.admit(&beside(&name)),
    }
}

pub fn texture_warning() -> Diagnostic {
    Diagnostic::warning("textures are not drawn")
        .with_help("plain colours stand in for them; bake them to vertex colours to see them")
}

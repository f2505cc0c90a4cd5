//! The further files that a model names: materials, buffers and textures.

use std::path::{Path, PathBuf};

use crate::base::error::Diagnostic;
use crate::import::access::{CheckedFile, FileAccess};

/// Finds the file that `model` calls `name`.
///
/// Exporters write Windows separators, and whole paths on their own machine, so a name that leads
/// nowhere is also tried without its folders, and in any letter case.
pub fn find(model: &Path, name: &str, access: &FileAccess) -> Result<CheckedFile, Diagnostic> {
    let name = name.replace("\\ ", " ").replace('\\', "/");
    let beside = |name: &str| -> PathBuf {
        let name = name.strip_prefix("./").unwrap_or(name);
        model.parent().map_or_else(|| name.into(), |folder| folder.join(name))
    };
    let file = name.rsplit('/').next().unwrap_or_default();
    let stated = match name.contains("://") {
        true => return access.check(Path::new(&name)),
        // On Windows this names another machine, and even asking after it opens a connection.
        false if name.starts_with("//") => file,
        false => &name,
    };
    access.check(&beside(stated)).or_else(|error| {
        let in_other_case = || access.check(&beside(&find_ignoring_case(&beside("."), file)?)).ok();
        access.check(&beside(file)).ok().or_else(in_other_case).ok_or(error)
    })
}

/// The name in `folder` that differs from `name` only in letter case: the least, if several do.
fn find_ignoring_case(folder: &Path, name: &str) -> Option<String> {
    let names = folder.read_dir().ok()?.filter_map(|it| it.ok()?.file_name().into_string().ok());
    names.filter(|other| other.eq_ignore_ascii_case(name)).min()
}

pub fn texture_warning() -> Diagnostic {
    Diagnostic::warning("textures are not drawn")
        .with_help("plain colours stand in for them; bake them to vertex colours to see them")
}

//! Finds the files that a model refers to: MTL materials and glTF buffers.

use std::path::{Path, PathBuf};

use crate::base::error::Diagnostic;
use crate::import::access::{CheckedFile, FileAccess};

/// Finds the file that `model` refers to as `name`.
///
/// Exporters write Windows separators, and absolute paths from their own machine. So if `name` is
/// not found, its last component is tried in the model's folder, first exactly and then in any
/// letter case.
pub fn find<'a>(
    model: &Path,
    name: &str,
    access: &'a FileAccess,
) -> Result<CheckedFile<'a>, Diagnostic> {
    let name = name.replace("\\ ", " ").replace('\\', "/");
    let beside = |name: &str| -> PathBuf {
        let name = name.strip_prefix("./").unwrap_or(name);
        model.parent().map_or_else(|| name.into(), |folder| folder.join(name))
    };
    let file = name.rsplit('/').next().unwrap_or_default();
    let stated = match name.contains("://") {
        true => return access.check(Path::new(&name)),
        // On Windows this is a UNC path to another machine, and even checking that it exists opens
        // a network connection.
        false if name.starts_with("//") => file,
        false => &name,
    };
    access.check(&beside(stated)).or_else(|error| {
        let in_other_case = || {
            let name = find_ignoring_case(access.file_names(&beside(".")), file)?;
            access.check(&beside(&name)).ok()
        };
        access.check(&beside(file)).ok().or_else(in_other_case).ok_or(error)
    })
}

/// The one of `names` that equals `name` apart from letter case. If several do, this takes the
/// first in sorted order, so that the result does not depend on the order of the listing.
fn find_ignoring_case(names: Vec<String>, name: &str) -> Option<String> {
    names.into_iter().filter(|other| other.eq_ignore_ascii_case(name)).min()
}

pub fn texture_warning() -> Diagnostic {
    Diagnostic::warning("textures are not drawn").with_help(
        "plain colours are used instead; bake the textures to vertex colours to see them",
    )
}

//! The errors that all parts of the glTF reader share.

use gltf::json::Index;

use crate::base::error::Diagnostic;

/// Makes the error for a malformed file.
pub fn damaged(cause: impl Into<String>) -> Diagnostic {
    Diagnostic::error(cause).with_help("the file is damaged: export or copy it again")
}

/// Returns `list[index]`, or an error that refers to the list as `name`.
pub fn lookup<'a, T>(list: &'a [T], index: Index<T>, name: &str) -> Result<&'a T, Diagnostic> {
    list.get(index.value()).ok_or_else(|| damaged(format!("there is no `{name}[{index}]`")))
}

pub fn version_1_error() -> Diagnostic {
    Diagnostic::error("this is glTF 1, and only glTF 2 is supported")
        .with_help("export it as glTF 2.0")
}

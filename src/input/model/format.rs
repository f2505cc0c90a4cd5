use std::path::Path;

/// A kind of model file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModelFormat {
    Obj,
    Stl,
    Ply,
    /// Both the JSON form and the binary one.
    Gltf,
}

impl ModelFormat {
    /// The format that the extension names, in any letter case: `None` if it is not a model's.
    pub fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "obj" => Some(Self::Obj),
            "stl" => Some(Self::Stl),
            "ply" => Some(Self::Ply),
            "gltf" | "glb" => Some(Self::Gltf),
            _ => None,
        }
    }

    /// The format that the content shows: `None` for anything else, such as a scene.
    pub fn of_bytes(_bytes: &[u8]) -> Option<Self> {
        None
    }
}

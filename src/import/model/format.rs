//! Tells a model's format by its name or by its content.

use std::path::Path;

use super::stl;
use crate::base::error::Diagnostic;
use crate::import::encoding::decode_head;
use crate::import::tokenizer::Tokenizer;

/// How far the first statement is looked for: a whole licence may stand above it.
const HEAD_BYTES: usize = 1 << 16;

/// The extensions of models that are often met, and are not read.
const UNSUPPORTED_EXTENSIONS: [&str; 22] = [
    "3dm", "3ds", "3mf", "amf", "blend", "dae", "dwg", "dxf", "fbx", "iges", "igs", "off", "pcd",
    "skp", "sldprt", "step", "stp", "usd", "usdz", "vtk", "wrl", "x3d",
];

/// Refuses a model that is known by its extension, before some reader takes it for damaged.
pub fn reject_unsupported_format(path: &Path) -> Result<(), Diagnostic> {
    let extension = path.extension().unwrap_or_default();
    let Some(name) = UNSUPPORTED_EXTENSIONS.iter().find(|it| extension.eq_ignore_ascii_case(it))
    else {
        return Ok(());
    };
    let error = Diagnostic::error(format!("{} models are not read", name.to_uppercase()));
    Err(error.with_help(EXPORT_HELP).in_file(path))
}

pub const EXPORT_HELP: &str = "export it as OBJ, STL, PLY, glTF or GLB";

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
    pub fn name(self) -> &'static str {
        match self {
            Self::Obj => "OBJ",
            Self::Stl => "STL",
            Self::Ply => "PLY",
            Self::Gltf => "glTF",
        }
    }

    /// The format that the extension names, in any letter case: `None` if it is not a model's.
    pub fn from_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "obj" => Some(Self::Obj),
            "stl" => Some(Self::Stl),
            "ply" => Some(Self::Ply),
            "gltf" | "glb" => Some(Self::Gltf),
            _ => None,
        }
    }

    /// The format that the content shows: `None` for anything else, such as a scene.
    pub fn sniff(bytes: &[u8]) -> Option<Self> {
        if bytes.starts_with(b"glTF") {
            return Some(Self::Gltf);
        }
        if stl::has_exact_length(bytes, bytes.len() as u64) {
            return Some(Self::Stl);
        }
        let head = decode_head(bytes, HEAD_BYTES);
        let mut words = Tokenizer(&head);
        match (words.next()?.to_ascii_lowercase().as_str(), words.next_or_empty()) {
            (json, _) if json.starts_with('{') => has_asset(bytes).then_some(Self::Gltf),
            (_, toml) if toml.starts_with('=') => None,
            ("ply", _) => Some(Self::Ply),
            ("solid" | "facet", _) => Some(Self::Stl),
            ("v" | "vn" | "vt" | "o" | "g" | "s" | "mtllib" | "usemtl", _) => Some(Self::Obj),
            _ => None,
        }
    }
}

/// Every glTF has an object called `asset`, first or last, and no scene has.
fn has_asset(json: &[u8]) -> bool {
    String::from_utf8_lossy(json).split("\"asset\"").skip(1).any(|after| {
        after
            .trim_start()
            .strip_prefix(':')
            .is_some_and(|value| value.trim_start().starts_with('{'))
    })
}

#[cfg(test)]
mod tests {
    use super::ModelFormat::{self, *};

    #[test]
    fn content_tells_models_from_scenes() {
        let binary_stl = [&[0; 80][..], &[1, 0, 0, 0], &[0; 50]].concat();
        for (bytes, format) in [
            (&b"# made by hand\n\nv 0 0 0"[..], Some(Obj)),
            (b"\xff\xfeg\0 \0a\0", Some(Obj)),
            (b"\xef\xbb\xbfSOLID part\n", Some(Stl)),
            (&binary_stl, Some(Stl)),
            (b"ply\r\nformat ascii 1.0", Some(Ply)),
            (b"glTF\x02\0\0\0", Some(Gltf)),
            (br#"{"nodes": [], "asset" : {"version": "2.0"}}"#, Some(Gltf)),
            (br#"{"vars": {"asset": 1}, "object": [{"id": "asset"}]}"#, None),
            (b"# v 0 0 0\n[[object]]", None),
            (b"v = 1", None),
            (b"", None),
        ] {
            assert_eq!(ModelFormat::sniff(bytes), format, "{}", bytes.escape_ascii());
        }
    }
}

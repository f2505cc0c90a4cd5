//! Detects a model's format from its extension or its content.

use std::path::Path;

use super::stl;
use crate::base::error::Diagnostic;
use crate::import::encoding::decode_head;
use crate::import::tokenizer::Tokenizer;

/// How many bytes are searched for the first statement, which may follow a long licence comment.
const HEAD_BYTES: usize = 1 << 16;

/// The extensions of common model formats that have no reader.
const UNSUPPORTED_EXTENSIONS: [&str; 22] = [
    "3dm", "3ds", "3mf", "amf", "blend", "dae", "dwg", "dxf", "fbx", "iges", "igs", "off", "pcd",
    "skp", "sldprt", "step", "stp", "usd", "usdz", "vtk", "wrl", "x3d",
];

/// Rejects a file with the extension of an unsupported format. Otherwise a reader would report it,
/// misleadingly, as damaged.
pub fn reject_unsupported_format(path: &Path) -> Result<(), Diagnostic> {
    let extension = path.extension().unwrap_or_default();
    let Some(name) = UNSUPPORTED_EXTENSIONS.iter().find(|it| extension.eq_ignore_ascii_case(it))
    else {
        return Ok(());
    };
    let error = Diagnostic::error(format!("{} models are not supported", name.to_uppercase()));
    Err(error.with_help(EXPORT_HELP).in_file(path))
}

pub const EXPORT_HELP: &str = "export it as OBJ, STL, PLY, glTF or GLB";

/// A supported model format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModelFormat {
    Obj,
    Stl,
    Ply,
    /// Both JSON glTF and binary GLB.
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

    /// Returns the format that the extension names, in any letter case.
    pub fn from_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "obj" => Some(Self::Obj),
            "stl" => Some(Self::Stl),
            "ply" => Some(Self::Ply),
            "gltf" | "glb" => Some(Self::Gltf),
            _ => None,
        }
    }

    /// Detects the format from the content. Returns `None` for anything else, such as a scene.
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
            (json, _) if json.starts_with('{') => has_asset_object(bytes).then_some(Self::Gltf),
            (_, toml) if toml.starts_with('=') => None,
            ("ply", _) => Some(Self::Ply),
            ("solid" | "facet", _) => Some(Self::Stl),
            ("v" | "vn" | "vt" | "o" | "g" | "s" | "mtllib" | "usemtl", _) => Some(Self::Obj),
            _ => None,
        }
    }
}

/// Whether JSON has an object called `asset`, as every glTF file does and no scene does. It may be
/// anywhere in the file.
fn has_asset_object(json: &[u8]) -> bool {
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
    fn sniffing_distinguishes_models_from_scenes() {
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

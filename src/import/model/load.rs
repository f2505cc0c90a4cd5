//! Chooses the reader for a model file, and rejects files that hold no model.

use std::io::Read;
use std::path::Path;

use super::content::Model;
use super::format::{EXPORT_HELP, ModelFormat, reject_unsupported_format};
use super::{gltf, obj, ply, stl};
use crate::base::error::Diagnostic;
use crate::import::access::{CheckedFile, FileAccess, read_error};
use crate::import::sniff::reject_wrong_file_type;

/// Reads a model. The format comes from the extension, or else from the content.
pub fn load(file: &CheckedFile, access: &FileAccess) -> Result<Model, Diagnostic> {
    let path = &file.path;
    reject_unsupported_format(path)?;
    let named_format = ModelFormat::from_path(path);
    if named_format == Some(ModelFormat::Stl) {
        // The largest models are binary STL, which is streamed so that the file is never held in
        // memory.
        let (mut reader, mut head) = (file.open()?, Vec::new());
        let read = reader.by_ref().take(stl::HEADER_BYTES as u64).read_to_end(&mut head);
        read.map_err(|cause| read_error(path, &cause))?;
        if stl::has_exact_length(&head, file.length) {
            let model = stl::read_binary(path, head.chain(reader), file.length)?;
            return reject_empty(path, model);
        }
    }
    let bytes = file.read()?;
    let Some(format) = named_format.or_else(|| ModelFormat::sniff(&bytes)) else {
        return Err(Diagnostic::error("this is not a model in a known format")
            .with_help(EXPORT_HELP)
            .in_file(path));
    };
    parse(path, bytes, format, access)
}

/// Parses `bytes` as `format`. If that fails and the content looks like another format, the error
/// says so.
pub fn parse(
    path: &Path,
    bytes: Vec<u8>,
    format: ModelFormat,
    access: &FileAccess,
) -> Result<Model, Diagnostic> {
    if !stl::has_exact_length(&bytes, bytes.len() as u64) {
        reject_wrong_file_type(path, &bytes)?;
    }
    let detected_format = ModelFormat::sniff(&bytes).filter(|&other| other != format);
    let model = match format {
        ModelFormat::Obj => obj::parse(path, bytes, access),
        ModelFormat::Stl => stl::parse(path, bytes),
        ModelFormat::Ply => ply::parse(path, bytes),
        ModelFormat::Gltf => gltf::parse(path, bytes, access),
    };
    model.and_then(|model| reject_empty(path, model)).map_err(|error| {
        let Some(other) = detected_format.map(ModelFormat::name) else { return error };
        Diagnostic::error(format!("this file is {other}, not {}", format.name()))
            .with_help(format!("rename it to end in .{}", other.to_lowercase()))
            .in_file(path)
    })
}

fn reject_empty(path: &Path, model: Model) -> Result<Model, Diagnostic> {
    if model.mesh.triangles.is_empty() && model.lines.is_empty() && model.points.is_empty() {
        return Err(Diagnostic::error("the model has no faces, lines or points to draw")
            .with_help(
                "check that the extension names its format, and that the export holds a mesh",
            )
            .in_file(path));
    }
    Ok(model)
}

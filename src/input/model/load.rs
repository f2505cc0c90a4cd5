//! Picks the reader, and refuses what no reader could use.

use std::io::Read;
use std::path::Path;

use super::content::Model;
use super::format::{EXPORT, ModelFormat, refuse_unread_format};
use super::{gltf, obj, ply, stl};
use crate::error::Diagnostic;
use crate::input::disk::{Admitted, Disk, unreadable};
use crate::input::impostor::refuse_impostor;

pub fn load(file: &Admitted, disk: &Disk) -> Result<Model, Diagnostic> {
    let path = &file.path;
    refuse_unread_format(path)?;
    let named = ModelFormat::of_path(path);
    if named == Some(ModelFormat::Stl) {
        // The largest models come as binary STL, which need never be in memory whole.
        let (mut reader, mut head) = (file.open()?, Vec::new());
        let read = reader.by_ref().take(stl::HEAD_BYTES as u64).read_to_end(&mut head);
        read.map_err(|cause| unreadable(path, &cause))?;
        if stl::has_exact_length(&head, file.length) {
            let model = stl::read_binary(path, head.chain(reader), file.length)?;
            return refuse_empty(path, model);
        }
    }
    let bytes = file.read()?;
    let Some(format) = named.or_else(|| ModelFormat::of_bytes(&bytes)) else {
        return Err(Diagnostic::error("this is not a model in a known format")
            .with_help(EXPORT)
            .in_file(path));
    };
    parse(path, bytes, format, disk)
}

pub fn parse(
    path: &Path,
    bytes: Vec<u8>,
    format: ModelFormat,
    disk: &Disk,
) -> Result<Model, Diagnostic> {
    if !stl::has_exact_length(&bytes, bytes.len() as u64) {
        refuse_impostor(path, &bytes)?;
    }
    let likeness = ModelFormat::of_bytes(&bytes).filter(|&other| other != format);
    let model = match format {
        ModelFormat::Obj => obj::parse(path, bytes, disk),
        ModelFormat::Stl => stl::parse(path, bytes),
        ModelFormat::Ply => ply::parse(path, bytes),
        ModelFormat::Gltf => gltf::parse(path, bytes, disk),
    };
    model.and_then(|model| refuse_empty(path, model)).map_err(|fault| {
        let Some(other) = likeness.map(ModelFormat::name) else { return fault };
        Diagnostic::error(format!("this file is {other}, not {}", format.name()))
            .with_help(format!("rename it to end in .{}", other.to_lowercase()))
            .in_file(path)
    })
}

fn refuse_empty(path: &Path, model: Model) -> Result<Model, Diagnostic> {
    if model.mesh.triangles.is_empty() && model.lines.is_empty() && model.points.is_empty() {
        return Err(Diagnostic::error("the model has no faces, lines or points to draw")
            .with_help(
                "check that the extension names its format, and that the export holds a mesh",
            )
            .in_file(path));
    }
    Ok(model)
}

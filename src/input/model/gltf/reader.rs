//! Flattens a glTF scene into one model.

use std::path::Path;

use gltf::json;

use super::document::Document;
use super::nodes::walk;
use super::primitive::Primitive;
use crate::error::Diagnostic;
use crate::input::disk::Disk;
use crate::input::model::content::{Model, Up};
use crate::input::model::draft::Draft;
use crate::input::model::side_files::texture_warning;
use crate::limits;

pub fn parse(path: &Path, bytes: Vec<u8>, disk: &Disk) -> Result<Model, Diagnostic> {
    let draft = Document::open(path, bytes, disk).and_then(|document| flatten(path, &document));
    let name_file =
        |fault: Diagnostic| if fault.file().is_some() { fault } else { fault.in_file(path) };
    draft.map_err(name_file)?.finish(path, Up::Y)
}

fn flatten(path: &Path, document: &Document) -> Result<Draft, Diagnostic> {
    let root = &document.root;
    // A small file can place a mesh a great many times, so all is counted before any is copied.
    let mut copies = vec![0; root.meshes.len()];
    walk(root, |mesh, _| {
        copies[mesh.value()] += 1;
        Ok(())
    })?;
    let open = |(mesh, &copies): (&json::Mesh, &u64)| {
        let shown = mesh.primitives.iter().filter(|_| copies > 0);
        shown.filter_map(|primitive| Primitive::open(document, primitive).transpose()).collect()
    };
    let meshes: Vec<Vec<_>> =
        root.meshes.iter().zip(&copies).map(open).collect::<Result<_, _>>()?;
    for (k, limit) in [limits::TRIANGLES, limits::POINTS].into_iter().enumerate() {
        let costs = meshes.iter().zip(&copies).flat_map(|(mesh, &copies)| {
            mesh.iter().map(move |primitive| primitive.cost()[k].saturating_mul(copies))
        });
        limit.check(costs.fold(0, u64::saturating_add))?;
    }

    let mut draft = Draft::default();
    walk(root, |mesh, transform| {
        meshes[mesh.value()].iter().try_for_each(|part| part.place(transform, &mut draft))
    })?;
    let is_textured = meshes.iter().flatten().any(|primitive| primitive.is_textured);
    let warnings = is_textured.then(texture_warning).into_iter().chain(omissions(root));
    draft.warnings.extend(warnings.map(|warning| warning.in_file(path)));
    Ok(draft)
}

/// What would change the shape, and is not applied.
fn omissions(root: &json::Root) -> impl Iterator<Item = Diagnostic> {
    let node_weights = root.nodes.iter().map(|node| &node.weights);
    let weights = root.meshes.iter().map(|mesh| &mesh.weights).chain(node_weights);
    let omissions = [
        ("skins", root.nodes.iter().any(|node| node.skin.is_some())),
        ("morph targets", weights.flatten().flatten().any(|&weight| weight != 0.0)),
        ("GPU instances", root.extensions_used.iter().any(|name| name.contains("gpu_instancing"))),
    ];
    omissions.into_iter().filter(|&(_, is_used)| is_used).map(|(what, _)| {
        Diagnostic::warning(format!("{what} are not applied"))
            .with_help("make them part of the mesh before exporting it")
    })
}

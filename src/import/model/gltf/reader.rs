//! Flattens a glTF scene into one model.

use std::path::Path;

use gltf::json;

use super::document::GltfDocument;
use super::nodes::visit_meshes;
use super::primitive::GltfPrimitive;
use crate::base::error::Diagnostic;
use crate::base::limits;
use crate::import::access::FileAccess;
use crate::import::model::builder::MeshBuilder;
use crate::import::model::content::{Model, UpAxis};
use crate::import::model::side_files::texture_warning;

pub fn parse(path: &Path, bytes: Vec<u8>, access: &FileAccess) -> Result<Model, Diagnostic> {
    let builder =
        GltfDocument::open(path, bytes, access).and_then(|document| read_scene(path, &document));
    let name_file =
        |error: Diagnostic| if error.file().is_some() { error } else { error.in_file(path) };
    builder.map_err(name_file)?.finish(path, UpAxis::Y)
}

fn read_scene(path: &Path, document: &GltfDocument) -> Result<MeshBuilder, Diagnostic> {
    let root = &document.root;
    // A small file can instance a mesh very many times, so check the limits before copying any.
    let mut instances = vec![0; root.meshes.len()];
    visit_meshes(root, |mesh, _| {
        instances[mesh.value()] += 1;
        Ok(())
    })?;
    let open = |(mesh, &instances): (&json::Mesh, &u64)| {
        let shown = mesh.primitives.iter().filter(|_| instances > 0);
        shown.filter_map(|primitive| GltfPrimitive::open(document, primitive).transpose()).collect()
    };
    let meshes: Vec<Vec<_>> =
        root.meshes.iter().zip(&instances).map(open).collect::<Result<_, _>>()?;
    for (k, limit) in [limits::TRIANGLES, limits::POINTS].into_iter().enumerate() {
        let counts = meshes.iter().zip(&instances).flat_map(|(mesh, &instances)| {
            mesh.iter()
                .map(move |primitive| primitive.instance_counts()[k].saturating_mul(instances))
        });
        limit.check(counts.fold(0, u64::saturating_add))?;
    }

    let mut builder = MeshBuilder::default();
    visit_meshes(root, |mesh, transform| {
        meshes[mesh.value()].iter().try_for_each(|part| part.add_instance(transform, &mut builder))
    })?;
    let is_textured = meshes.iter().flatten().any(|primitive| primitive.is_textured);
    let warnings = is_textured.then(texture_warning).into_iter().chain(unsupported_features(root));
    builder.warnings.extend(warnings.map(|warning| warning.in_file(path)));
    Ok(builder)
}

/// Returns a warning for each feature in use that would change the shape, but is not applied.
fn unsupported_features(root: &json::Root) -> impl Iterator<Item = Diagnostic> {
    let node_weights = root.nodes.iter().map(|node| &node.weights);
    let weights = root.meshes.iter().map(|mesh| &mesh.weights).chain(node_weights);
    let features = [
        ("skins", root.nodes.iter().any(|node| node.skin.is_some())),
        ("morph targets", weights.flatten().flatten().any(|&weight| weight != 0.0)),
        ("GPU instances", root.extensions_used.iter().any(|name| name.contains("gpu_instancing"))),
    ];
    features.into_iter().filter(|&(_, is_used)| is_used).map(|(what, _)| {
        Diagnostic::warning(format!("{what} are not applied"))
            .with_help("make them part of the mesh before exporting it")
    })
}

//! Flattens a glTF scene into one model.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use glam::DAffine3;
use gltf::json::{self, Index};

use super::document::GltfDocument;
use super::error::lookup;
use super::instances::Instances;
use super::node_properties::VISIBILITY_EXTENSION;
use super::nodes::{visit_scene, world_transforms};
use super::primitive::GltfPrimitive;
use super::skin::Skin;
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

/// A visible node that has a mesh.
struct MeshNode<'a> {
    mesh: usize,
    skin: Option<Index<json::Skin>>,
    instances: Option<Instances<'a>>,
    /// How often the node occurs in the scene.
    visits: u64,
}

impl MeshNode<'_> {
    /// Returns how many times the node draws its mesh in all.
    fn copies(&self) -> u64 {
        self.visits.saturating_mul(self.instances.as_ref().map_or(1, |it| it.count))
    }
}

/// By the index of the node.
type MeshNodes<'a> = BTreeMap<usize, MeshNode<'a>>;

/// By the index of the mesh. A mesh that is not drawn has no primitives.
type Meshes<'a> = Vec<Vec<GltfPrimitive<'a>>>;

fn read_scene(path: &Path, document: &GltfDocument) -> Result<MeshBuilder, Diagnostic> {
    let nodes = find_mesh_nodes(document)?;
    let meshes = open_meshes(document, &nodes)?;
    let skins = open_skins(document, &nodes, &meshes)?;

    let mut builder = MeshBuilder::default();
    visit_scene(document, |index, world| {
        let Some(node) = nodes.get(&index) else { return Ok(()) };
        let skin = node.skin.and_then(|skin| skins.get(&skin));
        let mut add_copy = |instance: DAffine3| {
            let add = |part: &GltfPrimitive| part.add_copy(world, &instance, skin, &mut builder);
            meshes[node.mesh].iter().try_for_each(add)
        };
        match &node.instances {
            Some(instances) => instances.transforms().try_for_each(add_copy),
            None => add_copy(DAffine3::IDENTITY),
        }
    })?;
    let is_textured = meshes.iter().flatten().any(|primitive| primitive.is_textured);
    let warnings = [is_textured.then(texture_warning), morph_target_warning(&document.root)];
    builder.warnings.extend(warnings.into_iter().flatten().map(|warning| warning.in_file(path)));
    Ok(builder)
}

fn find_mesh_nodes(document: &GltfDocument) -> Result<MeshNodes<'_>, Diagnostic> {
    let mut nodes = MeshNodes::new();
    visit_scene(document, |index, _| {
        let json::Node { mesh: Some(mesh), skin, .. } = document.root.nodes[index] else {
            return Ok(());
        };
        match nodes.entry(index) {
            Entry::Occupied(known) => known.into_mut().visits += 1,
            Entry::Vacant(entry) => {
                lookup(&document.root.meshes, mesh, "meshes")?;
                let instances = Instances::open(document, index)?;
                entry.insert(MeshNode { mesh: mesh.value(), skin, instances, visits: 1 });
            }
        }
        Ok(())
    })?;
    if nodes.is_empty() && document.nodes.iter().any(|node| node.is_hidden) {
        return Err(Diagnostic::error("the model has no visible mesh")
            .with_help(format!("show the nodes that `{VISIBILITY_EXTENSION}` hides")));
    }
    Ok(nodes)
}

/// Opens the meshes that are drawn. A small file can instance a mesh very many times, so the limits
/// are checked here, before any is copied.
fn open_meshes<'a>(
    document: &'a GltfDocument,
    nodes: &MeshNodes,
) -> Result<Meshes<'a>, Diagnostic> {
    limits::GLTF_NODES.check(nodes.values().map(MeshNode::copies).fold(0, u64::saturating_add))?;
    let count = document.root.meshes.len();
    let (mut copies, mut is_skinned) = (vec![0; count], vec![false; count]);
    for node in nodes.values() {
        copies[node.mesh] += node.copies();
        is_skinned[node.mesh] |= node.skin.is_some();
    }
    let open_mesh = |mesh: usize| {
        let open = |part| GltfPrimitive::open(document, part, is_skinned[mesh]).transpose();
        let primitives = document.root.meshes[mesh].primitives.iter();
        primitives.filter(|_| copies[mesh] > 0).filter_map(open).collect()
    };
    let meshes: Meshes = (0..count).map(open_mesh).collect::<Result<_, _>>()?;
    for (k, limit) in [limits::TRIANGLES, limits::POINTS].into_iter().enumerate() {
        let counts = meshes.iter().zip(&copies).flat_map(|(mesh, &copies)| {
            mesh.iter().map(move |primitive| primitive.counts()[k].saturating_mul(copies))
        });
        limit.check(counts.fold(0, u64::saturating_add))?;
    }
    Ok(meshes)
}

/// Opens the skins that move some vertex.
fn open_skins(
    document: &GltfDocument,
    nodes: &MeshNodes,
    meshes: &Meshes,
) -> Result<BTreeMap<Index<json::Skin>, Skin>, Diagnostic> {
    let has_joints = |node: &MeshNode| meshes[node.mesh].iter().any(GltfPrimitive::has_joints);
    let used: BTreeSet<_> =
        nodes.values().filter_map(|node| node.skin.filter(|_| has_joints(node))).collect();
    let transforms = if used.is_empty() { Vec::new() } else { world_transforms(document)? };
    used.into_iter().map(|skin| Ok((skin, Skin::open(document, skin, &transforms)?))).collect()
}

fn morph_target_warning(root: &json::Root) -> Option<Diagnostic> {
    let node_weights = root.nodes.iter().map(|node| &node.weights);
    let weights = root.meshes.iter().map(|mesh| &mesh.weights).chain(node_weights);
    weights.flatten().flatten().any(|&weight| weight != 0.0).then(|| {
        Diagnostic::warning("morph targets are not applied")
            .with_help("make them part of the mesh before exporting it")
    })
}

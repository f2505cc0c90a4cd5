//! `EXT_mesh_gpu_instancing`: copies of a node's mesh, each with a transform of its own.

use glam::{DAffine3, DVec4};
use gltf::json::{self, Index};
use serde_json::Value;

use super::accessor::Accessor;
use super::document::GltfDocument;
use super::error::{damaged, lookup};
use super::node_properties::compose_transform;
use crate::base::error::Diagnostic;

/// The copies of one node's mesh.
pub struct Instances<'a> {
    pub count: u64,
    translations: Option<Accessor<'a>>,
    rotations: Option<Accessor<'a>>,
    scales: Option<Accessor<'a>>,
}

impl<'a> Instances<'a> {
    /// Returns `None` if the node has no instance attributes.
    pub fn open(document: &'a GltfDocument, node: usize) -> Result<Option<Self>, Diagnostic> {
        let Some(attributes) = &document.nodes[node].instance_attributes else { return Ok(None) };
        let error = |cause: &str| damaged(format!("the instances of `nodes[{node}]` have {cause}"));
        let index = |value: &Value| -> Result<Index<json::Accessor>, Diagnostic> {
            let index = value.as_u64().and_then(|index| u32::try_from(index).ok());
            index.map(Index::new).ok_or_else(|| error("an attribute that is not an accessor"))
        };
        // An application's own attributes, such as `_ID`, are not read, but they give a count too.
        let mut count = None;
        for value in attributes.values() {
            let own = lookup(&document.root.accessors, index(value)?, "accessors")?.count.0;
            if *count.get_or_insert(own) != own {
                return Err(error("attributes of different lengths"));
            }
        }
        let Some(count) = count else { return Ok(None) };
        let open = |name: &str, components: usize| {
            let open = |value| Accessor::open(document, index(value)?, components);
            attributes.get(name).map(open).transpose()
        };
        Ok(Some(Self {
            count,
            translations: open("TRANSLATION", 3)?,
            rotations: open("ROTATION", 4)?,
            scales: open("SCALE", 3)?,
        }))
    }

    /// Returns the transform of each copy, which applies before that of the node.
    pub fn transforms(&self) -> impl Iterator<Item = DAffine3> {
        (0..self.count as usize).map(|copy| {
            compose_transform(
                self.translations.as_ref().map(|it| it.vector(copy)),
                self.rotations.as_ref().map(|it| DVec4::from(it.item(copy))),
                self.scales.as_ref().map(|it| it.vector(copy)),
            )
        })
    }
}

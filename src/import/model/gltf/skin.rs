//! Linear blend skinning, which puts a mesh in the pose that its joints have in the file.
//!
//! The joints alone place a skinned mesh: the standard ignores the transform of its own node.

use glam::{DAffine3, DMat4, DVec3};
use gltf::json::mesh::Semantic;
use gltf::json::validation::Checked::Valid;
use gltf::json::{self, Index};

use super::accessor::Accessor;
use super::document::GltfDocument;
use super::error::{damaged, lookup};
use crate::base::error::Diagnostic;
use crate::base::limits::Limit;

/// Sets of joints may share their data, so the file's size does not bound the work for a vertex.
const JOINTS_PER_VERTEX: Limit =
    Limit { max: 128, unit: "joints for a vertex", help: "export it with fewer bone influences" };

/// The pose of one skin.
pub struct Skin {
    /// For each joint, the transform from the mesh's coordinates to the world.
    joint_transforms: Vec<DAffine3>,
    /// Whether most of those mirror the mesh.
    pub is_mirrored: bool,
}

impl Skin {
    /// `world_transforms` has an item for each node.
    pub fn open(
        document: &GltfDocument,
        index: Index<json::Skin>,
        world_transforms: &[DAffine3],
    ) -> Result<Self, Diagnostic> {
        let skin = lookup(&document.root.skins, index, "skins")?;
        let matrices = skin.inverse_bind_matrices.map(|it| Accessor::open(document, it, 16));
        let matrices = matrices.transpose()?;
        if matrices.as_ref().is_some_and(|matrices| matrices.count < skin.joints.len()) {
            let cause = format!("`skins[{index}]` has fewer inverse bind matrices than joints");
            return Err(damaged(cause));
        }
        let mut joint_transforms = Vec::with_capacity(skin.joints.len());
        for (joint, &node) in skin.joints.iter().enumerate() {
            lookup(&document.root.nodes, node, "nodes")?;
            let matrix = matrices.as_ref().map(|it| DMat4::from_cols_array(&it.item(joint)));
            let inverse_bind = matrix.map_or(DAffine3::IDENTITY, DAffine3::from_mat4);
            joint_transforms.push(world_transforms[node.value()] * inverse_bind);
        }
        let mirrored = joint_transforms.iter().filter(|it| it.matrix3.determinant() < 0.0).count();
        Ok(Self { is_mirrored: 2 * mirrored > joint_transforms.len(), joint_transforms })
    }

    /// Returns the world position of a `vertex` that the mesh has at `position`.
    pub fn pose(
        &self,
        influences: &JointInfluences,
        vertex: usize,
        position: DVec3,
    ) -> Result<DVec3, Diagnostic> {
        let count = self.joint_transforms.len();
        let moved_by = |joint: f64| match self.joint_transforms.get(joint as usize) {
            Some(transform) => Ok(transform.transform_point3(position)),
            None => Err(damaged(format!("a vertex follows joint {joint} of a skin of {count}"))),
        };
        let (mut sum, mut total_weight) = (DVec3::ZERO, 0.0);
        for [joints, weights] in &influences.sets {
            let pairs = joints.item::<4>(vertex).into_iter().zip(weights.item::<4>(vertex));
            for (joint, weight) in pairs.filter(|&(_, weight)| weight > 0.0) {
                sum += weight * moved_by(joint)?;
                total_weight += weight;
            }
        }
        // Rounded weights do not quite sum to one, which would matter far from the origin. A vertex
        // with no weight at all follows the first joint.
        if total_weight > 0.0 { Ok(sum / total_weight) } else { moved_by(0.0) }
    }
}

/// The joints that move each vertex of a primitive, and their weights, in sets of four.
pub struct JointInfluences<'a> {
    sets: Vec<[Accessor<'a>; 2]>,
}

impl<'a> JointInfluences<'a> {
    /// Returns `None` if the primitive has no joints.
    pub fn open(
        document: &'a GltfDocument,
        primitive: &json::mesh::Primitive,
        vertex_count: usize,
    ) -> Result<Option<Self>, Diagnostic> {
        let attribute = |semantic| primitive.attributes.get(&Valid(semantic)).copied();
        let set = |set| attribute(Semantic::Joints(set)).zip(attribute(Semantic::Weights(set)));
        let indices: Vec<_> = (0..).map_while(set).collect();
        JOINTS_PER_VERTEX.check(4 * indices.len() as u64)?;
        let mut sets = Vec::new();
        for (joints, weights) in indices {
            let set = [Accessor::open(document, joints, 4)?, Accessor::open(document, weights, 4)?];
            if set.iter().any(|accessor| accessor.count < vertex_count) {
                return Err(damaged("a primitive has fewer joints or weights than positions"));
            }
            sets.push(set);
        }
        Ok((!sets.is_empty()).then_some(Self { sets }))
    }
}

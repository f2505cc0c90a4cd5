//! The properties of a node that the `gltf` crate loses: it rounds transforms to single precision,
//! which moves a georeferenced model by decimetres, and drops the extensions that it does not know.

use glam::{DAffine3, DMat4, DQuat, DVec3, DVec4};
use serde_json::{Map, Value};

pub const INSTANCING_EXTENSION: &str = "EXT_mesh_gpu_instancing";
pub const VISIBILITY_EXTENSION: &str = "KHR_node_visibility";

#[derive(Clone, Default)]
pub struct NodeProperties {
    /// From the node's coordinates to its parent's.
    pub transform: DAffine3,
    /// Whether the node and all its descendants are left out.
    pub is_hidden: bool,
    /// The accessor of each attribute of the node's GPU instances, by name.
    pub instance_attributes: Option<Box<Map<String, Value>>>,
}

impl NodeProperties {
    /// A transform of the wrong type is skipped here. The crate reports it, with its line.
    pub fn from_json(node: &Value) -> Self {
        let extensions = &node["extensions"];
        let attributes = extensions[INSTANCING_EXTENSION]["attributes"].as_object();
        let matrix = numbers(&node["matrix"]).map(|columns| DMat4::from_cols_array(&columns));
        let transform = matrix.map(DAffine3::from_mat4).unwrap_or_else(|| {
            compose_transform(
                numbers(&node["translation"]).map(DVec3::from),
                numbers(&node["rotation"]).map(DVec4::from),
                numbers(&node["scale"]).map(DVec3::from),
            )
        });
        Self {
            transform,
            is_hidden: extensions[VISIBILITY_EXTENSION]["visible"] == false,
            instance_attributes: attributes.cloned().map(Box::new),
        }
    }
}

/// Returns the transform that scales, rotates and then translates. The quaternion `rotation` may
/// have any length.
pub fn compose_transform(
    translation: Option<DVec3>,
    rotation: Option<DVec4>,
    scale: Option<DVec3>,
) -> DAffine3 {
    DAffine3::from_scale_rotation_translation(
        scale.unwrap_or(DVec3::ONE),
        DQuat::from_vec4(rotation.and_then(DVec4::try_normalize).unwrap_or(DVec4::W)),
        translation.unwrap_or(DVec3::ZERO),
    )
}

fn numbers<const N: usize>(array: &Value) -> Option<[f64; N]> {
    let numbers: Option<Vec<f64>> = array.as_array()?.iter().map(Value::as_f64).collect();
    numbers?.try_into().ok()
}

//! Traverses the node hierarchy, which places the meshes.

use glam::{DAffine3, DMat4, DQuat, DVec4, Vec3, Vec4};
use gltf::json::{Index, Mesh, Node, Root};

use super::document::{damaged, lookup};
use crate::base::error::Diagnostic;
use crate::base::limits;

/// Calls `visit` with each instance of a mesh in the scene, and its world transform.
///
/// The standard forbids a node with several parents, but such files exist, so the node is visited
/// under each. That can double the visits at every level, so they are counted against a limit.
pub fn visit_meshes(
    root: &Root,
    mut visit: impl FnMut(Index<Mesh>, &DAffine3) -> Result<(), Diagnostic>,
) -> Result<(), Diagnostic> {
    if root.nodes.is_empty() {
        let mut meshes = (0..root.meshes.len() as u32).map(Index::new);
        return meshes.try_for_each(|mesh| visit(mesh, &DAffine3::IDENTITY));
    }
    let roots = root_nodes(root)?;
    let mut is_ancestor = vec![false; root.nodes.len()];
    // Use an explicit stack, because a skeleton can be too deep for recursion.
    let mut ancestors = vec![(None, roots.iter(), DAffine3::IDENTITY)];
    let mut visits = 0;
    while let Some((parent, children, parent_transform)) = ancestors.last_mut() {
        let Some(&index) = children.next() else {
            if let Some(parent) = *parent {
                is_ancestor[parent] = false;
            }
            ancestors.pop();
            continue;
        };
        let node = lookup(&root.nodes, index, "nodes")?;
        if std::mem::replace(&mut is_ancestor[index.value()], true) {
            return Err(damaged(format!("`nodes[{index}]` is its own ancestor, in a cycle")));
        }
        visits += 1;
        limits::GLTF_NODES.check(visits)?;
        let transform = *parent_transform * local_transform(node);
        if let Some(mesh) = node.mesh {
            lookup(&root.meshes, mesh, "meshes")?;
            visit(mesh, &transform)?;
        }
        ancestors.push((Some(index.value()), children_of(node).iter(), transform));
    }
    Ok(())
}

/// Returns the roots of the default scene, or else of the first. With no scenes, returns every node
/// that has no parent.
fn root_nodes(root: &Root) -> Result<Vec<Index<Node>>, Diagnostic> {
    if !root.scenes.is_empty() {
        let scene = root.scene.unwrap_or(Index::new(0));
        return Ok(lookup(&root.scenes, scene, "scenes")?.nodes.clone());
    }
    let mut children: Vec<_> = root.nodes.iter().flat_map(children_of).collect();
    children.sort_unstable();
    let nodes = (0..root.nodes.len() as u32).map(Index::new);
    Ok(nodes.filter(|node| children.binary_search(&node).is_err()).collect())
}

fn children_of(node: &Node) -> &[Index<Node>] {
    node.children.as_deref().unwrap_or_default()
}

fn local_transform(node: &Node) -> DAffine3 {
    if let Some(matrix) = node.matrix {
        return DAffine3::from_mat4(DMat4::from_cols_array(&matrix.map(f64::from)));
    }
    let vector = |given: Option<[f32; 3]>, default| given.map_or(default, Vec3::from).as_dvec3();
    let rotation = node.rotation.map_or(Vec4::W, |rotation| Vec4::from(rotation.0)).as_dvec4();
    DAffine3::from_scale_rotation_translation(
        vector(node.scale, Vec3::ONE),
        DQuat::from_vec4(rotation.normalize_or(DVec4::W)),
        vector(node.translation, Vec3::ZERO),
    )
}

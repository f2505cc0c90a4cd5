//! Traverses the node hierarchy, which places the meshes and the joints.

use glam::DAffine3;
use gltf::json::{Index, Node, Root};

use super::document::GltfDocument;
use super::error::{damaged, lookup};
use crate::base::error::Diagnostic;
use crate::base::limits;

/// Calls `visit` with the index and the world transform of each visible node of the default scene,
/// or else of the first. With no scenes, all nodes count.
pub fn visit_scene(
    document: &GltfDocument,
    visit: impl FnMut(usize, &DAffine3) -> Result<(), Diagnostic>,
) -> Result<(), Diagnostic> {
    let root = &document.root;
    let roots = match &root.scenes[..] {
        [] => &parentless_nodes(root),
        scenes => &lookup(scenes, root.scene.unwrap_or(Index::new(0)), "scenes")?.nodes,
    };
    traverse(document, roots, |node| !document.nodes[node].is_hidden, visit)
}

/// Returns the world transform of every node, visible or not.
pub fn world_transforms(document: &GltfDocument) -> Result<Vec<DAffine3>, Diagnostic> {
    let mut transforms: Vec<_> = document.nodes.iter().map(|node| node.transform).collect();
    let record = |node: usize, transform: &DAffine3| {
        transforms[node] = *transform;
        Ok(())
    };
    traverse(document, &parentless_nodes(&document.root), |_| true, record)?;
    Ok(transforms)
}

/// Visits `roots` and their descendants, depth first, skipping each subtree that is not included.
///
/// The standard forbids a node with several parents, but such files exist, so the node is visited
/// under each. That can double the visits at every level, so they are counted against a limit.
fn traverse(
    document: &GltfDocument,
    roots: &[Index<Node>],
    is_included: impl Fn(usize) -> bool,
    mut visit: impl FnMut(usize, &DAffine3) -> Result<(), Diagnostic>,
) -> Result<(), Diagnostic> {
    let mut is_ancestor = vec![false; document.nodes.len()];
    // Use an explicit stack, because a skeleton can be too deep for recursion.
    let mut ancestors = vec![(None, roots.iter(), DAffine3::IDENTITY)];
    let mut visits = 0;
    while let Some((parent, children, parent_transform)) = ancestors.last_mut() {
        let Some(&child) = children.next() else {
            if let Some(parent) = *parent {
                is_ancestor[parent] = false;
            }
            ancestors.pop();
            continue;
        };
        let (node, index) = (lookup(&document.root.nodes, child, "nodes")?, child.value());
        visits += 1;
        limits::GLTF_NODES.check(visits)?;
        if !is_included(index) {
            continue;
        }
        if std::mem::replace(&mut is_ancestor[index], true) {
            return Err(damaged(format!("`nodes[{index}]` is its own ancestor, in a cycle")));
        }
        let transform = *parent_transform * document.nodes[index].transform;
        visit(index, &transform)?;
        ancestors.push((Some(index), children_of(node).iter(), transform));
    }
    Ok(())
}

fn parentless_nodes(root: &Root) -> Vec<Index<Node>> {
    let mut children: Vec<_> = root.nodes.iter().flat_map(children_of).collect();
    children.sort_unstable();
    let nodes = (0..root.nodes.len() as u32).map(Index::new);
    nodes.filter(|node| children.binary_search(&node).is_err()).collect()
}

fn children_of(node: &Node) -> &[Index<Node>] {
    node.children.as_deref().unwrap_or_default()
}

//! The search for primitives whose boxes overlap another box.

use std::ops::ControlFlow;

use super::build::{MAX_DEPTH, NodeKind};
use super::tree::Bvh;
use crate::base::Bounds;

impl Bvh {
    /// Returns the primitives of every leaf that overlaps or touches `bounds`, in increasing order.
    pub fn overlapping(&self, bounds: Bounds) -> Vec<usize> {
        let mut found = Vec::new();
        let _ = self.visit_leaves(bounds, |leaf| {
            found.extend(leaf.iter().map(|&index| index as usize));
            ControlFlow::Continue(())
        });
        found.sort_unstable();
        found
    }

    /// Whether any leaf overlaps or touches `bounds`.
    pub fn overlaps(&self, bounds: Bounds) -> bool {
        self.visit_leaves(bounds, |_| ControlFlow::Break(())).is_break()
    }

    fn visit_leaves(
        &self,
        bounds: Bounds,
        mut visit: impl FnMut(&[u32]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (mut stack, mut height) = ([0; MAX_DEPTH + 1], self.nodes.len().min(1));
        while height > 0 {
            height -= 1;
            let node = stack[height];
            if self.nodes[node].bounds.intersection(bounds).is_empty() {
                continue;
            }
            match self.nodes[node].kind {
                NodeKind::Inner { second_offset } => {
                    (stack[height], stack[height + 1]) = (node + second_offset as usize, node + 1);
                    height += 2;
                }
                NodeKind::Leaf { start, count } => {
                    visit(&self.indices[start as usize..][..count as usize])?;
                }
            }
        }
        ControlFlow::Continue(())
    }
}
